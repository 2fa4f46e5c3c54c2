// Solvent particles and the grid of collision cells.
#pragma once

#include "kernels/cpu/isa.h"

#include <cstdint>

namespace pyclathrin::solvent {

// A position counts 2^32 ticks along each edge of the box, so it wraps around by itself and is
// equally fine everywhere.
constexpr double ticks_per_box = 0x1p32;

struct Particle {
  std::uint32_t position[3];
  float velocity[3];
};

// The cells are numbered along x first, then y, then z.
struct Grid {
  int cells[3];
  std::uint32_t shift[3];

  PYCLATHRIN_INLINE int size() const { return cells[0] * cells[1] * cells[2]; }

  // A float holds the top 24 bits of a position exactly, and their product with this factor never
  // rounds up to the number of cells.
  static constexpr int dropped_bits = 8;
  PYCLATHRIN_INLINE float factor(int axis) const {
    return static_cast<float>(cells[axis]) * 0x1p-24F;
  }

  PYCLATHRIN_INLINE int cell_of(const std::uint32_t *position) const {
    int cell = 0;
    for (int axis = 2; axis >= 0; --axis) {
      const auto top = static_cast<int>((position[axis] + shift[axis]) >> dropped_bits);
      cell = cell * cells[axis] + static_cast<int>(static_cast<float>(top) * factor(axis));
    }
    return cell;
  }
};

} // namespace pyclathrin::solvent
