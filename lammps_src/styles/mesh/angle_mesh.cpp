#include "styles/mesh/angle_mesh.h"

#include "styles/base/registry.h"

#include "domain.h"
#include "force.h"
#include "neighbor.h"
#include "pair.h"

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

const Registration<AngleMesh> registration{"angle", "mesh"};

constexpr int record_version = 1;

} // namespace

AngleMesh::AngleMesh(LAMMPS *lmp) : ForceStyle(lmp, "angle_style mesh", record_version) {
  writedata = 0;
  reinitflag = 0;
  centroidstressflag = CENTROID_NOTAVAIL;
}

AngleMesh::~AngleMesh() {
  if (allocated) memory->destroy(setflag);
}

const AngleMesh &AngleMesh::of(LAMMPS *lmp, const std::string &command) {
  const auto *style =
      dynamic_cast<AngleMesh *>(lmp->force->angle ? lmp->force->angle_match("mesh") : nullptr);
  if (!style) lmp->error->all(FLERR, Error::NOLASTLINE, "{} needs angle_style mesh", command);
  return *style;
}

double AngleMesh::longest_edge() const {
  double longest = 0;
  for (const auto &[type, given] : coefficients)
    longest = std::max(longest, mesh::longest_edge(given.terms.tether));
  return longest;
}

Membranes AngleMesh::in_group(LAMMPS *lmp, int groupbit, const std::string &command) {
  Membranes found;
  for (const auto &membrane : of(lmp, command).membranes) {
    int own = 0, members = 0;
    for (const tagint id : membrane->ids) {
      const int i = lmp->atom->map(id);
      own += i >= 0 && i < lmp->atom->nlocal && (lmp->atom->mask[i] & groupbit);
    }
    MPI_Allreduce(&own, &members, 1, MPI_INT, MPI_SUM, lmp->world);
    if (members == 0) continue;
    if (members < membrane->surface.vertex_count())
      lmp->error->all(FLERR, Error::NOLASTLINE,
                      "{}: its group has only {} of the {} vertices of angle type {}", command,
                      members, membrane->ids.size(), membrane->angle_type);
    found.push_back(membrane);
  }
  if (found.empty())
    lmp->error->all(FLERR, Error::NOLASTLINE, "{}: its group holds no mesh", command);
  return found;
}

void AngleMesh::store(int type, const std::vector<std::string> &words) {
  if (!allocated)
    std::fill_n(memory->create(setflag, atom->nangletypes + 1, "angle:setflag"),
                atom->nangletypes + 1, 0);
  allocated = 1;
  if (words.empty()) return;
  coefficients.insert_or_assign(type, MeshCoefficients(lmp, words));
  setflag[type] = 1;
}

void AngleMesh::coeff(int narg, char **arg) {
  if (narg < 2)
    error->all(FLERR, "angle_coeff for mesh: 'tether/wall' or 'tether/fene' is required");
  int first = 0, last = 0;
  utils::bounds(FLERR, arg[0], 1, atom->nangletypes, first, last, error);
  for (int type = first; type <= last; ++type) store(type, {arg + 1, arg + narg});
}

void AngleMesh::init_style() {
  if (!force->newton_bond)
    error->all(FLERR, Error::NOLASTLINE, "{} needs newton on for bonds", command);
  if (domain->triclinic || domain->dimension != 3)
    error->all(FLERR, Error::NOLASTLINE,
               "{} needs an orthogonal box in three dimensions, not a triclinic one", command);
  if (atom->molecular != Atom::MOLECULAR)
    error->all(FLERR, Error::NOLASTLINE, "{} cannot use atom_style template", command);
  membranes.clear();
  for (const auto &[type, given] : coefficients) {
    check_reach(mesh::longest_edge(given.terms.tether));
    auto surfaces = Triangles::surfaces_of(lmp, type);
    if (surfaces.size() > 1 && given.has_total_target && comm->me == 0)
      error->warning(
          FLERR,
          "{}: angle type {} has {} separate molecules, and each gets the whole target of "
          "'area', 'volume' or 'area_difference'. To share it, give them one molecule ID",
          command, type, surfaces.size());
    for (auto &triangles : surfaces)
      membranes.push_back(
          std::make_shared<TriangulatedMembrane>(lmp, type, std::move(triangles), given));
  }
}

void AngleMesh::check_reach(double edge) const {
  for (int c = 0; c < 3; ++c)
    if (domain->periodicity[c] && domain->prd[c] <= 2 * edge)
      error->all(FLERR, Error::NOLASTLINE,
                 "{}: the box must be more than {:.4g} long in {}, twice the longest tether",
                 command, 2 * edge, "xyz"[c]);
  const double pairs = force->pair ? force->pair->cutforce + neighbor->skin : 0;
  const double needed = edge + neighbor->skin;
  if (comm->nprocs > 1 && std::max(pairs, comm->cutghostuser) < needed * (1 - 1e-12))
    error->all(FLERR, Error::NOLASTLINE,
               "{}: ghost atoms must reach the longest tether plus the skin. Add 'comm_modify "
               "cutoff {:.6g}'",
               command, needed + 1e-4);
}

void AngleMesh::compute(int eflag, int vflag) {
  ev_init(eflag, vflag);
  for (const auto &membrane : membranes) {
    const bool sound = membrane->evaluate(precision_now(), evflag != 0);
    if (!sound && !Trial::is_on(*update)) membrane->report_break();
    if (evflag) tally(*membrane);
    if (!sound) energy = HUGE_VAL;
  }
}

// The terms of the whole surface are spread evenly over its vertices.
void AngleMesh::tally(TriangulatedMembrane &membrane) {
  const double vertices = membrane.surface.vertex_count();
  const double global = global_energies(membrane.terms(), membrane.totals).sum() / vertices;
  const double pressed =
      -global_slopes(membrane.terms(), membrane.totals).volume * membrane.totals.volume / vertices;
  const double global_virial[6] = {pressed, pressed, pressed};
  membrane.energies[0] = membrane.energies[1] = 0;
  membrane.tallied_at = update->ntimestep;
  for (const mesh::Patch &patch : membrane.patches)
    for (int k = 0; k < static_cast<int>(patch.atoms.size()); ++k) {
      const double *own = patch.tallies_of(k);
      membrane.energies[0] += own[mesh::tether_tally];
      membrane.energies[1] += own[mesh::bending_tally];
      tally_atom(patch.atoms[k], own[mesh::tether_tally] + own[mesh::bending_tally],
                 own + mesh::virial_tally);
      if (k < patch.owned) tally_atom(patch.atoms[k], global, global_virial);
    }
  for (mesh::Patch &patch : membrane.patches) patch.drop_tallies();
}

void AngleMesh::tally_atom(int i, double own_energy, const double *own_virial) {
  if (eflag_global) energy += own_energy;
  if (eflag_atom) eatom[i] += own_energy;
  for (int c = 0; c < 6; ++c) {
    if (vflag_global) virial[c] += own_virial[c];
    if (vflag_atom) vatom[i][c] += own_virial[c];
  }
}

double AngleMesh::single(int /*type*/, int /*first*/, int /*middle*/, int /*last*/) {
  error->one(FLERR, Error::NOLASTLINE, "{}: one triangle has no energy of its own", command);
}

void AngleMesh::write_restart(FILE *file) {
  write_restart_settings(file);
  for (int type = 1; type <= atom->nangletypes; ++type) {
    std::string text;
    if (const auto found = coefficients.find(type); found != coefficients.end())
      for (const std::string &word : found->second.words) text += word + " ";
    write_values(file, static_cast<int>(text.size()));
    std::fwrite(text.data(), 1, text.size(), file);
  }
}

void AngleMesh::read_restart(FILE *file) {
  read_restart_settings(file);
  for (int type = 1; type <= atom->nangletypes; ++type) {
    int length = 0;
    read_values(lmp, file, length);
    std::string text(length, ' ');
    for (char &letter : text) read_values(lmp, file, letter);
    store(type, utils::split_words(text));
  }
}

double AngleMesh::memory_usage() {
  double bytes = Angle::memory_usage();
  for (const auto &membrane : membranes)
    for (const mesh::Patch &patch : membrane->patches) bytes += static_cast<double>(patch.bytes());
  return bytes;
}

} // namespace pyclathrin
