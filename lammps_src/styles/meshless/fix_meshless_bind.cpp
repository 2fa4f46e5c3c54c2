// fix meshless/bind: inclusions bind and unbind at a fixed chemical potential.
#include "styles/base/registry.h"
#include "styles/meshless/fix_sites.h"

#include <tuple>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

class FixMeshlessBind : public FixSites {
public:
  FixMeshlessBind(LAMMPS *lmp, int narg, char **arg) : FixSites(lmp, narg, arg) {
    while (!args.done())
      if (!read_common(args.keyword({"types", "mu", "temp", "seed"}))) potential = Ramped(args);
    args.require({"types", "mu", "temp", "seed"});
    scalar_flag = 1;
    extscalar = 0;
  }

  void init() override {
    FixSites::init();
    potential.init(lmp, command);
  }

  // The share of the sites that are bound.
  double compute_scalar() override {
    double counts[2] = {};
    for (int i = 0; i < atom->nlocal; ++i) {
      counts[0] += is_site(i) && atom->type[i] == types.bound;
      counts[1] += is_site(i);
    }
    MPI_Allreduce(MPI_IN_PLACE, counts, 2, MPI_DOUBLE, MPI_SUM, world);
    return counts[1] > 0 ? counts[0] / counts[1] : 0;
  }

private:
  // Redraws each site, one after another in a random order.
  void sweep(LatticeGas &gas, const std::vector<tagint> &tags, RandomStream &rng) override {
    const double mu = potential.value(lmp);
    if (std::isnan(mu)) fail(fmt::format("'mu' is not a number at step {}", update->ntimestep));
    const auto word = [&] { return static_cast<std::uint32_t>(rng.uniform() * 0x1p32); };
    const RandomKey of_sweep{word(), word(), word()};
    std::vector<std::tuple<std::uint32_t, int, double>> turns;
    for (int site = 0; site < gas.size(); ++site) {
      const auto drawn = random_words(of_sweep, 0, static_cast<std::uint32_t>(tags[site]), 0);
      const double uniform = (drawn.word[1] + 0.5) * 0x1p-32;
      // The heat bath: it binds with probability 1 / (1 + exp((energy - mu) / kT)).
      turns.emplace_back(drawn.word[0], site, mu + rng.thermal_energy * std::log(1 / uniform - 1));
    }
    std::sort(turns.begin(), turns.end());
    for (const auto &[turn, site, threshold] : turns)
      if (state.moves[0].count((gas.filling_energy(site) < threshold) != gas.is_filled(site)))
        gas.flip(site);
  }

  Ramped potential;
};

const Registration<FixMeshlessBind> registration{"fix", "meshless/bind"};

} // namespace
} // namespace pyclathrin
