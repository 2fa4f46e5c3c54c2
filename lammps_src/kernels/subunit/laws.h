// The attraction of a point of the subunit to its target.
#pragma once

#include "kernels/math/real.h"

#include <cstdint>

namespace pyclathrin::subunit {

enum class Potential : std::uint8_t { harmonic, lennard_jones };

// `depth` is the energy at zero distance; `width` is where the parabola ends, or r_m.
template <class T>
PYCLATHRIN_INLINE T zone_energy(Potential potential, double depth, double width,
                                T distance_squared) {
  if (potential == Potential::harmonic) {
    const T parabola = splat<T>(depth) * (1 - distance_squared / splat<T>(width * width));
    return parabola > 0 ? T{} : parabola;
  }
  const T s = splat<T>(width) / (splat<T>(width) + sqrt(distance_squared)); // Eq. S26
  const T cube = s * s * s;
  return splat<T>(depth) * cube * cube * (2 - cube * cube);
}

} // namespace pyclathrin::subunit
