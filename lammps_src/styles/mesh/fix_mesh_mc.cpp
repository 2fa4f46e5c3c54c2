// fix mesh/mc: Metropolis moves of single vertices.
#include "styles/base/registry.h"
#include "styles/mesh/fix_mesh_moves.h"

#include "domain.h"
#include "neigh_list.h"
#include "neighbor.h"
#include "pair.h"

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

class FixMeshMc : public FixMeshMoves {
public:
  FixMeshMc(LAMMPS *lmp, int narg, char **arg) : FixMeshMoves(lmp, narg, arg) {
    while (!args.done())
      if (!read_shared(args.keyword({"temp", "seed", "step"}))) step = args.positive();
    args.require({"temp", "seed", "step"});
    force_reneighbor = 1;
  }

  void init() override {
    FixMeshMoves::init();
    if (comm->nprocs > 1) fail("it moves one vertex after another, so it runs on one rank only");
    if (force->kspace || atom->nbonds + atom->ndihedrals + atom->nimpropers > 0)
      fail("its moves know only of mesh and pair energies, but the system has others");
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
  void make_moves(RandomStream &rng) override {
    for (const auto &membrane : membranes)
      sample(*membrane, rng, [&](const mesh::Sampling &sampling) {
        for (int v = 0; v < sampling.surface.vertex_count(); ++v)
          state.moves[0].count(try_vertex(*membrane, sampling, v));
      });
    comm->forward_comm();
  }

  bool try_vertex(const TriangulatedMembrane &membrane, const mesh::Sampling &sampling, int v) {
    RandomStream &rng = sampling.rng;
    const Vec3<double> shift = rng.in_ball(step);
    const int i = atom->map(membrane.ids[v]);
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
};

const Registration<FixMeshMc> registration{"fix", "mesh/mc"};

} // namespace
} // namespace pyclathrin
