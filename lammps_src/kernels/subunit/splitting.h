// Splitting towards a rare event, by the RESTART method in the form of Dean and Dupuis (Ann. Oper.
// Res. 189, 63, 2011). A walker that climbs to a level with more copies is cloned, and a clone dies
// when it falls below where it was born. Each walker counts 1 / copies, so means are unchanged
// whatever the numbers of copies; the first walker never dies, and is a plain trajectory.
#pragma once

#include "kernels/sampling/monte_carlo.h"

#include <optional>
#include <vector>

namespace pyclathrin::subunit {

// Weighted counts at each level, from which to choose the copies.
struct Traffic {
  std::vector<double> arrivals; // the first since the walker was last at level 0
  std::vector<double> work;
};

// The numbers of copies that give the least variance for the work, as far as `traffic` tells.
std::vector<double> best_copies(const Traffic &traffic, double successes);

// One level more than `thresholds`, which rise.
struct Ladder {
  int level_of(double progress, int guess) const {
    while (guess < static_cast<int>(thresholds.size()) && progress >= thresholds[guess]) ++guess;
    while (guess > 0 && progress < thresholds[guess - 1]) --guess;
    return guess;
  }

  std::vector<double> thresholds, copies;
};

// Follows `start` and all its clones, depth first. advance(state, weight) takes one step and
// returns the new progress, or nothing if that walker has finished.
template <class State, class Advance>
void split(const Ladder &ladder, const State &start, RandomStream &rng, Traffic &traffic,
           Advance advance) {
  struct Branch {
    State state;
    int level, highest;
    double floor; // it lives while there are more copies than this
  };
  traffic.arrivals.assign(ladder.copies.size(), 0);
  traffic.work.assign(ladder.copies.size(), 0);
  std::vector<Branch> waiting{{start, 0, 0, 0}};
  while (!waiting.empty()) {
    Branch branch = waiting.back();
    waiting.pop_back();
    for (double copies = ladder.copies[branch.level]; copies > branch.floor;) {
      const double weight = 1 / copies;
      traffic.work[branch.level] += weight;
      const std::optional<double> progress = advance(branch.state, weight);
      if (!progress) break;
      const int level = ladder.level_of(*progress, branch.level);
      if (level == 0) branch.highest = 0;
      while (branch.highest < level) traffic.arrivals[++branch.highest] += weight;
      // Lagging by one level on the way down spares clones that would die at once.
      branch.level = level < branch.level && level > 0 ? level + 1 : level;
      const double before = copies;
      copies = ladder.copies[branch.level];
      if (copies <= before) continue;
      for (auto clones = rng.rounded(copies / before - 1); clones > 0; --clones)
        waiting.push_back({branch.state, branch.level, branch.highest,
                           before + rng.uniform() * (copies - before)});
    }
  }
}

} // namespace pyclathrin::subunit
