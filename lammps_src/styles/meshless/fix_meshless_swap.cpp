// fix meshless/swap: inclusions trade places with other particles, at a fixed number of each.
#include "styles/base/registry.h"
#include "styles/meshless/fix_sites.h"

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

class FixMeshlessSwap : public FixSites {
public:
  FixMeshlessSwap(LAMMPS *lmp, int narg, char **arg) : FixSites(lmp, narg, arg) {
    while (!args.done())
      if (!read_common(args.keyword({"types", "temp", "seed", "attempts"})))
        attempts = args.positive();
    args.require({"types", "temp", "seed"});
    if (attempts > most_attempts)
      args.fail(fmt::format("'attempts' counts for each site, and is at most {}", most_attempts));
  }

private:
  static constexpr double most_attempts = 10'000;

  void sweep(LatticeGas &gas, const std::vector<tagint> & /*tags*/, RandomStream &rng) override {
    gas.hop(rng.rounded(attempts * gas.size()), rng, state.moves[0]);
  }

  double attempts = 2; // for each site
};

const Registration<FixMeshlessSwap> registration{"fix", "meshless/swap"};

} // namespace
} // namespace pyclathrin
