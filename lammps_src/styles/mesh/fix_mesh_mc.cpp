// fix mesh/mc: Metropolis moves of single vertices.
#include "styles/base/bonded_atoms.h"
#include "styles/base/other_fixes.h"
#include "styles/base/pins.h"
#include "styles/base/registry.h"
#include "styles/base/watching_forces.h"
#include "styles/mesh/fix_mesh_moves.h"

#include "domain.h"
#include "neigh_list.h"
#include "neighbor.h"
#include "pair.h"

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

class FixMeshMc : public WatchingForces<FixMeshMoves> {
public:
  FixMeshMc(LAMMPS *lmp, int narg, char **arg) : WatchingForces(lmp, narg, arg) {
    while (!args.done())
      if (!read_shared(args.keyword({"temp", "seed", "step"}))) step = args.positive();
    args.require({"temp", "seed", "step"});
    force_reneighbor = 1;
  }

  void init() override {
    FixMeshMoves::init();
    if (comm->nprocs > 1) fail("it moves one vertex after another, so it runs on one rank only");
    if (force->kspace) fail("its moves know only of mesh and pair energies, not of kspace_style");
    check_vertices();
    check_fixes();
    if (force->pair && (!force->pair->single_enable || force->pair->manybody_flag))
      fail("the pair style must give the energy of a single pair, as mesh/wall and lj/cut do");
    if (force->pair && 2 * step > neighbor->skin)
      fail(fmt::format("'step' must be at most half the neighbour skin, {}", neighbor->skin / 2));
    for (int c = 0; c < 3 && force->pair; ++c)
      if (domain->periodicity[c] && domain->prd[c] <= 2 * (force->pair->cutforce + neighbor->skin))
        fail("the box must be more than twice as wide as the pair cutoff plus the skin");
    if (force->pair) neighbor->add_request(this, NeighConst::REQ_FULL);
  }

  void init_list(int /*id*/, NeighList *given) override { list = given; }

private:
  void check_vertices() {
    surface_types.clear();
    for (const auto &membrane : membranes) {
      surface_types.resize(std::max<std::size_t>(surface_types.size(), membrane->ids.back() + 1));
      for (const tagint vertex : membrane->ids) surface_types[vertex] = membrane->angle_type;
    }
    for_bonded_atoms(*atom, [&](std::string_view kind, int type, tagint member) {
      const int own = surface_type_of(member);
      if (own != 0 && (kind != "angle" || type != own))
        fail(fmt::format("its moves know only of mesh and pair energies, but vertex {} is in {} "
                         "type {}. Use fix langevin/oriented, which feels every {}_style",
                         member, kind, type, kind));
    });
  }

  int surface_type_of(tagint atom_id) const {
    return atom_id < static_cast<tagint>(surface_types.size()) ? surface_types[atom_id] : 0;
  }

  bool is_vertex(int i) const { return surface_type_of(atom->tag[i]) != 0; }

  void check_fixes() {
    const auto vertices = [this](int i) { return is_vertex(i); };
    mirrors.clear();
    for (Fix *fix : modify->get_fix_list()) {
      const std::string kind = style_of(*fix);
      if (kind == "wall/reflect") mirrors.push_back(fix);
      if ((fix->rigid_flag || kind == "move") && acts_on(lmp, *fix, vertices))
        fail("its moves would ignore " + name_of(*fix) + ". Pin vertices with fix setforce");
    }
    pins = Pins(lmp, command, vertices);
    freedoms.clear();
    watch = ForceWatch(
        lmp, *this,
        [this](Fix & /*fix*/, int i, const Vec3<double> &push) {
          return is_vertex(i) && norm(pins.empty() ? push : freedoms[i](push)) > negligible_force;
        },
        "Move the mesh with fix langevin/oriented instead");
  }

  // A reflection after a move would escape its Metropolis test.
  void check_mirrors() const {
    for (Fix *mirror : mirrors) {
      const std::vector<double> before(flat(atom->x), flat(atom->x) + 3L * atom->nlocal);
      mirror->post_integrate();
      for (int i = 0; i < atom->nlocal; ++i)
        if (norm(load3(atom->x[i]) - load3(&before[3L * i])) > 0 && is_vertex(i))
          fail(fmt::format("its moves would ignore {}, which atom {} has crossed at step {}. Move "
                           "the mesh with fix langevin/oriented instead",
                           name_of(*mirror), atom->tag[i], update->ntimestep));
    }
  }

  void make_moves(RandomStream &rng) override {
    if (!pins.empty()) freedoms = pins.lasting_freedoms();
    for (const auto &membrane : membranes)
      sample(*membrane, rng, [&](const mesh::Sampling &sampling) {
        for (int v = 0; v < sampling.surface.vertex_count(); ++v)
          if (pins.empty() || freedoms[atom->map(membrane->ids[v])].moves())
            state.moves[0].count(try_vertex(*membrane, sampling, v));
      });
    check_mirrors();
    comm->forward_comm();
  }

  bool try_vertex(const TriangulatedMembrane &membrane, const mesh::Sampling &sampling, int v) {
    RandomStream &rng = sampling.rng;
    Vec3<double> shift = rng.in_ball(step);
    const int i = atom->map(membrane.ids[v]);
    if (!pins.empty()) shift = freedoms[i](shift);
    const Vec3<double> from = load3(atom->x[i]), to = from + shift;
    const double after = outside_energy(membrane, v, i, to);
    if (!(after < HUGE_VAL)) return false;
    const double threshold =
        rng.metropolis_threshold() - after + outside_energy(membrane, v, i, from);
    if (!try_shift(sampling, v, shift, threshold)) return false;
    store3(atom->x[i], to);
    return true;
  }

  // Of vertex `v`, which is atom `i`, with other atoms and the frame.
  double outside_energy(const TriangulatedMembrane &membrane, int v, int i,
                        const Vec3<double> &place) const {
    double energy =
        membrane.frame && membrane.surface.on_border(v) ? membrane.frame->wall_at(place) : 0;
    Pair *pair = force->pair;
    for (int k = 0; pair && k < list->numneigh[i]; ++k) {
      int j = list->firstneigh[i][k] & NEIGHMASK;
      if (j >= atom->nlocal) j = atom->map(atom->tag[j]); // ghosts lag behind their atoms
      const Vec3<double> d = membrane.snapshot.between(place, load3(atom->x[j]));
      const int own = atom->type[i], other = atom->type[j];
      double force_over_r = 0;
      if (dot(d, d) < pair->cutsq[own][other])
        energy += pair->single(i, j, own, other, dot(d, d), 1, 1, force_over_r);
    }
    return energy;
  }

  double step = 0;
  NeighList *list = nullptr;
  std::vector<int> surface_types; // the angle type of each vertex, by atom ID
  std::vector<Fix *> mirrors;
  Pins pins;
  std::vector<Freedom> freedoms; // of the owned atoms, if there are pins
};

const Registration<FixMeshMc> registration{"fix", "mesh/mc"};

} // namespace
} // namespace pyclathrin
