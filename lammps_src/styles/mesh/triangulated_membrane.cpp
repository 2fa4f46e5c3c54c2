#include "styles/mesh/triangulated_membrane.h"

#include "kernels/cpu/threads.h"
#include "styles/base/support.h"

#include "domain.h"
#include "neighbor.h"

#include <algorithm>
#include <numeric>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

constexpr int vertices_per_thread = 600;

} // namespace

TriangulatedMembrane::TriangulatedMembrane(LAMMPS *lmp, int angle_type,
                                           std::vector<mesh::Triangle> triangles,
                                           MeshCoefficients given)
    : Triangles(lmp, angle_type, std::move(triangles)), coefficients(std::move(given)), lmp(lmp) {
  coefficients.init(lmp);
  choose_volume_axis();
}

// Edges wrap only where the box does: elsewhere the period is too long for them to notice.
Vec3<double> TriangulatedMembrane::period() const {
  const Domain &box = *lmp->domain;
  const auto along = [&](int c) {
    return box.periodicity[c] ? box.prd[c] : 4 * std::max(box.prd[c], longest_edge(terms().tether));
  };
  return {along(0), along(1), along(2)};
}

PYCLATHRIN_INLINE double TriangulatedMembrane::height_of(int i) const {
  const Domain &box = *lmp->domain;
  const imageint image = (lmp->atom->image[i] >> (IMGBITS * axis) & IMGMASK) - IMGMAX;
  return lmp->atom->x[i][axis] + (image - 0.5) * box.prd[axis] - box.boxlo[axis];
}

void TriangulatedMembrane::take_snapshot() {
  Atom &atom = *lmp->atom;
  snapshot.period = period();
  snapshot.axis = axis;
  snapshot.vertices.resize(ids.size());
  const double *const x = flat(atom.x);
  for (std::size_t v = 0; v < ids.size(); ++v) {
    const int i = atom.map(ids[v]);
    snapshot.vertices[v] =
        i < 0 || i >= atom.nlocal
            ? mesh::Vertex{}
            : mesh::Vertex{load3(x + 3L * i), height_of(i), coefficients.curvatures[atom.type[i]]};
  }
  sum_on_first_rank(snapshot.vertices.data(), ids.size() * sizeof(mesh::Vertex) / sizeof(double));
}

void TriangulatedMembrane::sum_on_first_rank(void *doubles, std::size_t count) const {
  if (lmp->comm->nprocs > 1)
    MPI_Reduce(lmp->comm->me == 0 ? MPI_IN_PLACE : doubles, doubles, static_cast<int>(count),
               MPI_DOUBLE, MPI_SUM, 0, lmp->world);
}

void TriangulatedMembrane::take_exposures() {
  if (exposers.empty()) return;
  snapshot.exposures.assign(ids.size(), 0);
  for (const auto &add_exposures : exposers) add_exposures(snapshot.exposures);
  sum_on_first_rank(snapshot.exposures.data(), ids.size());
}

// The volume is the integral of a coordinate over the area that faces its axis. That takes an axis
// along which the unwrapped surface is whole, and no period that a sheet could span instead.
void TriangulatedMembrane::choose_volume_axis() {
  int whole_axes = 0, chosen = 0;
  for (axis = 0; axis < 3; ++axis) {
    take_snapshot();
    int whole = 1;
    for (int t = 0; t < surface.triangle_count() && lmp->comm->me == 0; ++t)
      for (int h = 4 * t; h < 4 * t + 3; ++h) {
        const double rise = snapshot.vertices[surface.target(h)].height -
                            snapshot.vertices[surface.origin(h)].height;
        if (lmp->domain->periodicity[axis] && 2 * std::abs(rise) > lmp->domain->prd[axis])
          whole = 0;
      }
    MPI_Bcast(&whole, 1, MPI_INT, 0, lmp->world);
    whole_axes += whole;
    if (whole) chosen = axis;
  }
  axis = chosen;
  has_volume = surface.border_count() == 0 && whole_axes >= 2;
  if (coefficients.needs_volume && !has_volume)
    lmp->error->all(FLERR, Error::NOLASTLINE,
                    "angle_style mesh: 'volume' and 'pressure' need a closed surface or a periodic "
                    "tube, but that of angle type {} {}",
                    angle_type,
                    surface.border_count()
                        ? "has a border, as delete_atoms or delete_bonds may leave"
                        : "spans the box as a sheet, or has wrong image flags");
}

void TriangulatedMembrane::cut_patches() {
  Atom &atom = *lmp->atom;
  const bool new_atoms = cut_build != lmp->neighbor->ncalls || lmp->update->setupflag;
  if (!new_atoms && cut_revision == revision) return;
  const std::vector<int> before = new_atoms ? std::move(owned) : std::vector<int>();
  if (new_atoms) {
    owned.clear();
    for (int v = 0; v < surface.vertex_count(); ++v)
      if (const int i = atom.map(ids[v]); i >= 0 && i < atom.nlocal) owned.push_back(v);
  }
  const bool same_cut = cut_revision == revision && owned == before;
  const auto count = static_cast<int>(owned.size());
  const int threads = useful_threads(lmp->comm->nthreads, count, vertices_per_thread);
  patches.resize(threads);
  in_parallel(threads, [&](int thread) {
    mesh::Patch &patch = patches[thread];
    const Range range = share_of(count, thread, threads);
    if (!same_cut) patch.cut(surface, owned.data() + range.begin, range.end - range.begin);
    patch.axis = axis;
    for (std::size_t k = 0; k < patch.vertices.size(); ++k)
      patch.atoms[k] = atom.map(ids[patch.vertices[k]]);
  });
  cut_revision = revision;
  cut_build = lmp->neighbor->ncalls;
  for (const mesh::Patch &patch : patches)
    for (std::size_t k = patch.owned; k < patch.vertices.size(); ++k)
      if (patch.atoms[k] < 0)
        lmp->error->one(FLERR, Error::NOLASTLINE,
                        "angle_style mesh: atom {} is out of its neighbours' reach at step {}. "
                        "Shorten the time step, or raise comm_modify cutoff",
                        ids[patch.vertices[k]], lmp->update->ntimestep);
}

bool TriangulatedMembrane::evaluate(Precision precision, bool tally) {
  const Atom &atom = *lmp->atom;
  coefficients.evaluate(lmp, surface.triangle_count());
  cut_patches();
  const mesh::Positions positions{flat(atom.x), period()};
  const auto threads = static_cast<int>(patches.size());
  std::vector<mesh::Totals> shares(threads);
  in_parallel(threads, [&](int thread) {
    mesh::Patch &patch = patches[thread];
    if (tally || terms().has_volume())
      for (int k = 0; k < patch.owned; ++k) patch.heights[k] = height_of(patch.atoms[k]);
    if (terms().bending == mesh::BendingKind::helfrich)
      for (int k = 0; k < patch.owned; ++k)
        patch.curvatures[k] = coefficients.curvatures[atom.type[patch.atoms[k]]];
    shares[thread] = patch.measure(positions, terms(), precision, tally);
  });
  mesh::Totals own = std::accumulate(shares.begin(), shares.end(), mesh::Totals{});
  MPI_Allreduce(&own, &totals, sizeof own / sizeof(double), MPI_DOUBLE, MPI_SUM, lmp->world);
  totals.triangles = surface.triangle_count();

  const mesh::Global slopes = global_slopes(terms(), totals);
  std::vector<char> sound(threads);
  in_parallel(threads, [&](int thread) {
    mesh::Patch &patch = patches[thread];
    sound[thread] = static_cast<char>(patch.push(positions, terms(), slopes));
    for (int k = 0; k < patch.owned; ++k) add3(atom.f[patch.atoms[k]], load3(patch.force(k)));
  });
  for (const mesh::Patch &patch : patches)
    for (auto k = patch.owned; k < static_cast<int>(patch.atoms.size()); ++k)
      add3(atom.f[patch.atoms[k]], load3(patch.force(k)));
  return std::count(sound.begin(), sound.end(), 0) == 0;
}

void TriangulatedMembrane::report_break() const {
  const mesh::Snapshot box{{}, period(), axis, {}};
  const auto fail = [&](const std::string &cause) {
    lmp->error->one(FLERR, Error::NOLASTLINE, "angle_style mesh: at step {}, {}",
                    lmp->update->ntimestep, cause);
  };
  const auto place = [&](int v) { return load3(lmp->atom->x[lmp->atom->map(ids[v])]); };
  const auto edge = [&](int h) {
    return box.between(place(surface.origin(h)), place(surface.target(h)));
  };
  const char *remedy = lmp->update->setupflag
                           ? "Start from a mesh with even edges in that range. To replicate a "
                             "periodic mesh, add the keyword bond/periodic"
                           : "Shorten the time step, or lower any tension or pull";
  for (const int v : owned)
    surface.around(v, [&](int first) {
      for (const int h : {first, mesh::Surface::next(first), mesh::Surface::previous(first)}) {
        const double length = std::sqrt(dot(edge(h), edge(h)));
        // A little inside the limit, since the kernel may have rounded to single precision.
        if (!(tether_energy(terms().tether, length * (1 + 1e-6)) < HUGE_VAL) ||
            !(tether_energy(terms().tether, length * (1 - 1e-6)) < HUGE_VAL))
          fail(fmt::format("the tether between atoms {} is broken: its length is {:.4g}, and must "
                           "be below {:.4g}. {}",
                           ids_of({surface.origin(h), surface.target(h)}), length,
                           longest_edge(terms().tether), remedy));
      }
    });
  for (const int v : owned) {
    double cell = 0;
    surface.around(v, [&](int h) {
      const mesh::Facet<double> facet(edge(h), edge(mesh::Surface::next(h)),
                                      edge(mesh::Surface::previous(h)));
      cell += share_of_corner(facet, 0).cell;
    });
    const bool needs_cell = terms().bending == mesh::BendingKind::helfrich && !surface.on_border(v);
    if (!std::isfinite(cell) || (needs_cell && cell <= 0))
      fail(fmt::format("the triangles at atom {} have collapsed. Keep vertices apart with a pair "
                       "style, or shorten the time step",
                       ids[v]));
  }
  lmp->error->one(FLERR, Error::NOLASTLINE,
                  "angle_style mesh: at step {}, the forces of angle type {} are not finite. Check "
                  "the coefficients and their variables",
                  lmp->update->ntimestep, angle_type);
}

} // namespace pyclathrin
