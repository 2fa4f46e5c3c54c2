// Turns a part of the long neighbour list into slices of the pairs that are close now.
#pragma once

#include "kernels/meshless/passes.h"

namespace pyclathrin::meshless {

// A particle with up to `Slice::longest` of its listed neighbours.
struct Column {
  long start; // of its candidates, which may be read on to the end of a pack
  Offset particle;
  int length;
};

// Columns of one length share a slice with little padding, and make loops easy to predict. They are
// sorted only among so many, whose neighbours still fit the first-level cache.
constexpr int window = 128;

struct Window {
  const Column *columns;
  int count;
  const Offset *candidates;
};

// Where the next slice goes.
struct SliceEnd {
  // The most that one window writes.
  static constexpr int most_slices = window / float_lanes(Isa::portable);
  static constexpr int most_entries = window * (Slice::longest + 1) + 4 * widest_pack;

  Slice *slice;
  Offset *rows;
  long near_entries;
};

template <Isa isa, class Real> struct Pruning {
  // Keeps the pairs within reach plus `skin`. Returns a particle that is at one place with
  // another, or -1.
  static int add_slices(const Window &listed, const Real *particles, double skin, SliceEnd &end);
};

} // namespace pyclathrin::meshless
