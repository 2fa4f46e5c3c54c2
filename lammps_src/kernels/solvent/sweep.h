// The passes over the solvent's particles.
#pragma once

#include "kernels/solvent/cells.h"
#include "kernels/solvent/grid.h"

namespace pyclathrin::solvent {

// The particles from `begin` to `end` of `total`, with a column for each word of `Particle`. A pass
// works in whole packs, so a range that ends inside one must be the last, with `padding` behind it.
struct Columns {
  static constexpr int padding = widest_pack;

  std::uint32_t *position[3], *velocity[3];
  int begin, end, total;
};

// The motion between two collisions.
struct Flight {
  float ticks_per_speed[3];
  float half_kick[3];   // the change of velocity in half an interval, by the uniform force
  float half_sine_kick; // the same along x, times sin(2 pi z / Lz)
  float speed_limit;    // beyond which the count of ticks may overflow
};

// The stages of one pass, in their order. A null pointer skips a stage.
struct Stages {
  const Grid *turn_in;  // apply the cells' turns
  const Flight *flight; // move
  const Grid *sum_in;   // add to the cells' sums
};

struct Outcome {
  int leavers;  // particles outside the cells, and in no sum
  bool runaway; // some speed is over the limit, or no number
};

// Writes the indices of the leavers, in rising order, into `leavers`.
template <Isa isa>
Outcome sweep(const Columns &particles, const Cells &cells, const Stages &stages, int *leavers);

// Sums over particles, with s = sin(2 pi z / Lz).
struct Totals {
  double count, velocity[3], speed_squared, sine, sine_flow; // the last is of s vx
};

template <Isa isa> void add_totals(const Columns &particles, Totals &totals);

} // namespace pyclathrin::solvent
