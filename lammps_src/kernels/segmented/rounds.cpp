#include "kernels/segmented/rounds.h"

#include <algorithm>

namespace pyclathrin::segmented {

void Rounds::update(const std::vector<Adaptor> &adaptors, int triskelia) {
  found.clear();
  for (const Adaptor &adaptor : adaptors) {
    const auto [low, high] =
        std::minmax(adaptor.beads[beta1].partner, adaptor.beads[beta2].partner);
    if (low != unbound && low / click_sites != high / click_sites)
      found.emplace_back(high / click_sites, low / click_sites);
  }
  if (found == bridges && triskelia == count) return;
  bridges = found;
  count = triskelia;

  // Each takes the first round that none of its partners has. It has at most `click_sites`.
  std::sort(found.begin(), found.end());
  std::vector<unsigned> round_of(count);
  rounds.clear();
  auto bridge = found.begin();
  for (int t = 0; t < count; ++t) {
    unsigned taken = 0;
    for (; bridge != found.end() && bridge->first == t; ++bridge)
      taken |= 1U << round_of[bridge->second];
    round_of[t] = __builtin_ctz(~taken);
    if (round_of[t] == rounds.size()) rounds.emplace_back();
    rounds[round_of[t]].push_back(t);
  }
}

} // namespace pyclathrin::segmented
