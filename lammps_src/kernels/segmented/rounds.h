// Triskelia that share no adaptor can step at the same time. Those of one round are such.
#pragma once

#include "kernels/segmented/adaptor.h"

#include <utility>
#include <vector>

namespace pyclathrin::segmented {

class Rounds {
public:
  // The result depends on the present clicks alone, so a restart takes the same steps.
  void update(const std::vector<Adaptor> &adaptors, int triskelia);
  const std::vector<std::vector<int>> &all() const { return rounds; }

private:
  std::vector<std::vector<int>> rounds;
  std::vector<std::pair<int, int>> bridges, found; // the higher triskelion first
  int count = 0;
};

} // namespace pyclathrin::segmented
