#include "kernels/subunit/splitting.h"

namespace pyclathrin::subunit {

// A level that passes on P' of the P walkers that reach it adds 1/P' - 1/P to the relative
// variance, so its copies should go as the root of that over its work. Levels are pooled until
// the copies rise.
std::vector<double> best_copies(const Traffic &traffic, double successes) {
  constexpr double steepest = 4; // from one level to the next; it tames the first, noisy counts
  struct Pool {
    double variance, work;
    int levels;
  };
  const int levels = static_cast<int>(traffic.work.size());
  std::vector<Pool> pools;
  double before = 0;
  for (int level = 0; level < levels; ++level) {
    const double next = level + 1 < levels ? traffic.arrivals[level + 1] : successes;
    if (next <= 0) break;
    Pool pool{std::max(1 / next - before, 0.0), traffic.work[level], 1};
    before = std::max(before, 1 / next);
    while (!pools.empty() &&
           (pool.work == 0 || pools.back().work == 0 ||
            pool.variance * pools.back().work <= pools.back().variance * pool.work)) {
      pool = {pool.variance + pools.back().variance, pool.work + pools.back().work,
              pool.levels + pools.back().levels};
      pools.pop_back();
    }
    pools.push_back(pool);
  }
  std::vector<double> copies;
  for (const Pool &pool : pools) {
    const double wanted =
        std::sqrt(pool.variance * pools.front().work / (pool.work * pools.front().variance));
    for (int k = 0; k < pool.levels; ++k)
      copies.push_back(copies.empty() ? 1 : std::min(wanted, steepest * copies.back()));
  }
  // Where no walker has been, a few more copies lead the way.
  for (int unseen = 0; static_cast<int>(copies.size()) < levels; ++unseen)
    copies.push_back(copies.empty() ? 1 : copies.back() * (unseen < 3 ? 2 : 1));
  return copies;
}

} // namespace pyclathrin::subunit
