// fix mesh/flip: bond flips, which make a mesh fluid.
#include "styles/base/registry.h"
#include "styles/mesh/fix_mesh_moves.h"

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

class FixMeshFlip : public FixMeshMoves {
public:
  FixMeshFlip(LAMMPS *lmp, int narg, char **arg) : FixMeshMoves(lmp, narg, arg) {
    while (!args.done()) {
      const std::string name = args.keyword({"temp", "seed", "attempts", "fewest"});
      if (read_shared(name)) continue;
      if (name == "attempts") attempts_per_edge = args.non_negative();
      else fewest_edges = args.small_integer(3);
    }
    args.require({"temp", "seed"});
  }

  void init() override {
    FixMeshMoves::init();
    for (const auto &membrane : membranes) membrane->make_editable(command);
  }

private:
  void make_moves(RandomStream &rng) override {
    for (const auto &membrane : membranes)
      sample(*membrane, rng, [&](const mesh::Sampling &sampling) {
        const auto attempts = rng.rounded(attempts_per_edge * sampling.surface.inner_edge_count());
        try_flips(sampling, attempts, fewest_edges, state.moves[0]);
      });
  }

  double attempts_per_edge = 1;
  int fewest_edges = 3;
};

const Registration<FixMeshFlip> registration{"fix", "mesh/flip"};

} // namespace
} // namespace pyclathrin
