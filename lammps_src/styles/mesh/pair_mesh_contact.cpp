// pair_style mesh/contact: beads against a mesh's vertices, weighted by the vertices' areas.
#include "kernels/mesh/contacts.h"
#include "styles/base/law_table.h"
#include "styles/base/registry.h"
#include "styles/base/special_pairs.h"
#include "styles/mesh/angle_mesh.h"

#include "domain.h"
#include "force.h"
#include "neigh_list.h"
#include "neighbor.h"
#include "pair.h"

#include <algorithm>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

constexpr int record_version = 1;
constexpr const char *command = "pair_style mesh/contact";

class PairMeshContact : public LawTable<Pair, mesh::ContactLaw> {
public:
  explicit PairMeshContact(LAMMPS *lmp) : LawTable(lmp) {
    single_enable = 0;
    manybody_flag = no_virial_fdotr_compute = 1;
    centroidstressflag = CENTROID_NOTAVAIL;
  }

  void settings(int narg, char ** /*arg*/) override {
    if (narg != 0) error->all(FLERR, "{} takes no arguments", command);
  }

  void coeff(int narg, char **arg) override {
    allocate();
    Arguments args(lmp, "pair_coeff for mesh/contact", narg, arg, 2);
    mesh::ContactLaw given{0, 1, 1, std::sqrt(3.0) / 4, Sides::neither};
    while (!args.done()) {
      const auto &key = args.keyword({"epsilon", "sigma", "attraction", "area", "side"});
      if (key == "epsilon") given.epsilon = args.non_negative();
      else if (key == "sigma") given.sigma = args.positive();
      else if (key == "attraction") given.attraction = args.non_negative();
      else if (key == "area") given.area = args.positive();
      else given.sides = read_sides(args);
    }
    args.require({"epsilon"});
    int first[2] = {}, last[2] = {};
    for (int k = 0; k < 2; ++k)
      utils::bounds(FLERR, arg[k], 1, atom->ntypes, first[k], last[k], error);
    for (int i = first[0]; i <= last[0]; ++i)
      for (int j = first[1]; j <= last[1]; ++j) store(i, j, given);
  }

  void init_style() override {
    if (!force->newton_pair) fail("it needs newton on");
    if (utils::strmatch(force->pair_style, "^hybrid/scaled"))
      fail("flips would not know the factor of hybrid/scaled. Use fix adapt");
    longest_edge = AngleMesh::of(lmp, command).longest_edge();
    sheets.clear(); // the angle style is about to make new membranes
    // A bead must see all its vertices. One rank owns them all, so the cheaper half list will do.
    neighbor->add_request(this, comm->nprocs > 1 ? NeighConst::REQ_FULL : NeighConst::REQ_DEFAULT);
  }

  // The closest point may be on a triangle none of whose corners is in range.
  double init_one(int i, int j) override {
    if (!setflag[i][j]) fail(fmt::format("it needs pair_coeff {} {}", i, j));
    const mesh::ContactLaw law = between(i, j);
    return std::hypot(law.cutoff(), law.is_one_sided() ? longest_edge / std::sqrt(3.0) : 0);
  }

  void compute(int eflag, int vflag) override {
    ev_init(eflag, vflag);
    if (sheets.empty()) adopt_membranes();
    for (Sheet &sheet : sheets)
      with_touches(sheet, [&](const mesh::Placement &placement) {
        sheet.contacts.push(
            placement, flat(atom->f),
            [&](const auto &pair, double energy, const Vec3<double> &d, const Vec3<double> &f) {
              if (evflag)
                ev_tally_xyz(pair.bead, pair.atom, atom->nlocal, 1, energy, 0, f.x, f.y, f.z, d.x,
                             d.y, d.z);
            },
            [&](int t, double tension) {
              if (vflag_either) tally_triangle(placement, t, tension);
            });
      });
  }

  void write_restart(FILE *file) override {
    write_values(file, record_version);
    for (int k = 0; k < law_count(); ++k) write_law(file, k);
  }

  void read_restart(FILE *file) override {
    int version = 0;
    read_values(lmp, file, version);
    require_format(lmp, command, version, record_version);
    allocate();
    for (int k = 0; k < law_count(); ++k) read_law(file, k);
  }

  double memory_usage() override {
    double bytes = Pair::memory_usage();
    for (const Sheet &sheet : sheets) bytes += static_cast<double>(sheet.contacts.bytes());
    return bytes;
  }

private:
  struct Sheet {
    std::shared_ptr<TriangulatedMembrane> membrane;
    std::vector<int> atoms; // of each vertex
    mesh::Contacts contacts;
  };

  [[noreturn]] void fail(const std::string &cause) const {
    error->all(FLERR, Error::NOLASTLINE, "{}: {}", command, cause);
  }

  void adopt_membranes() {
    for (const auto &membrane : AngleMesh::of(lmp, command).all())
      sheets.push_back({membrane, {}, {}});
    if (sheets.empty()) fail("the system has no mesh");
    for (Sheet &sheet : sheets)
      sheet.membrane->exposers.emplace_back([this, &sheet](std::vector<double> &exposures) {
        with_touches(sheet, [&](const auto &) { sheet.contacts.add_exposures(exposures); });
      });
    listed_at = -1;
    check_reach();
  }

  // A bead needs the whole of every triangle at the vertices near it.
  void check_reach() {
    double needed = 0;
    for (int i = 1; i <= atom->ntypes; ++i)
      for (int j = i; j <= atom->ntypes; ++j)
        if (setflag[i][j]) needed = std::max(needed, init_one(i, j) + longest_edge);
    const double ghosts = std::max(force->pair->cutforce + neighbor->skin, comm->cutghostuser);
    if (comm->nprocs > 1 && ghosts < needed + neighbor->skin)
      fail(fmt::format("on several ranks, ghost atoms must reach the triangles near each bead. Add "
                       "'comm_modify cutoff {:.4g}'",
                       needed + neighbor->skin + 0.001));
  }

  void list_pairs() {
    listed_at = neighbor->ncalls;
    vertex_of.assign(atom->nlocal + atom->nghost, {nullptr, 0});
    for (Sheet &sheet : sheets) {
      sheet.contacts.clear(neighbor->skin, longest_edge);
      sheet.atoms.clear();
      for (const tagint id : sheet.membrane->ids) {
        const auto v = static_cast<int>(sheet.atoms.size());
        sheet.atoms.push_back(atom->map(id));
        for (int i = sheet.atoms[v]; i >= 0; i = atom->sametag[i]) vertex_of[i] = {&sheet, v};
      }
    }
    for (int row = 0; row < list->inum; ++row)
      for (int i = list->ilist[row], k = 0; k < list->numneigh[i]; ++k) {
        if (is_switched_off(lmp, command, i, list->firstneigh[i][k])) continue;
        const int j = list->firstneigh[i][k] & NEIGHMASK;
        if (!vertex_of[j].first == !vertex_of[i].first)
          error->one(FLERR, Error::NOLASTLINE,
                     "{}: of atoms {} and {}, one must be a vertex of a mesh and the other not. "
                     "Give their types another style under pair_style hybrid",
                     command, atom->tag[i], atom->tag[j]);
        if (vertex_of[j].first) {
          add_pair(i, j);
        } else if (comm->nprocs == 1) {
          const int bead = atom->map(atom->tag[j]);
          add_pair(bead, bead == j ? i : domain->closest_image(bead, atom->map(atom->tag[i])));
        }
      }
    for (Sheet &sheet : sheets) sheet.contacts.group_by_bead(atom->nlocal);
  }

  void add_pair(int bead, int vertex) {
    const auto [sheet, v] = vertex_of[vertex];
    sheet->contacts.add({bead, vertex, v, index_of(atom->type[bead], atom->type[vertex])});
  }

  template <class Work> void with_touches(Sheet &sheet, Work work) {
    if (listed_at != neighbor->ncalls || update->setupflag) list_pairs();
    laws_now.resize(law_count());
    for (int k = 0; k < law_count(); ++k) laws_now[k] = law_at(k);
    const TriangulatedMembrane &membrane = *sheet.membrane;
    const mesh::Placement placement{membrane.surface, flat(atom->x), sheet.atoms.data(),
                                    membrane.period()};
    try {
      sheet.contacts.touch(placement, laws_now.data(), membrane.revision);
      work(placement);
    } catch (const mesh::OutOfReach &missing) {
      error->one(FLERR, Error::NOLASTLINE,
                 "{}: atom {} is out of a bead's reach at step {}. Shorten the time step, or raise "
                 "comm_modify cutoff",
                 command, membrane.ids[missing.vertex], update->ntimestep);
    }
  }

  void tally_triangle(const mesh::Placement &placement, int t, double tension) {
    const mesh::Facet<double> facet = placement.facet(t);
    const auto &[x, y, z] = facet.unit;
    const double in_plane[] = {1 - x * x, 1 - y * y, 1 - z * z, -x * y, -x * z, -y * z};
    for (int c = 0; c < 6; ++c) {
      const double own = -tension * facet.twice_area / 2 * in_plane[c];
      if (vflag_global) virial[c] += own;
      if (vflag_atom)
        for (const int v : placement.surface.triangle(t)) vatom[placement.atoms[v]][c] += own / 3;
    }
  }

  std::vector<mesh::ContactLaw> laws_now;
  double longest_edge = 0;
  std::vector<Sheet> sheets;
  std::vector<std::pair<Sheet *, int>> vertex_of; // each atom
  bigint listed_at = -1;
};

const Registration<PairMeshContact> registration{"pair", "mesh/contact"};

} // namespace
} // namespace pyclathrin
