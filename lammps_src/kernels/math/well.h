// The radial law of Matthews and Likos (2013), Eq. 1: a Lennard-Jones well whose tail is a cubic.
#pragma once

#include "kernels/math/inline.h"

namespace pyclathrin::well {

// In units of sigma: the end of the core, the inflection of the well, the cutoff.
constexpr double core_range = 1.122462048309373;   // 2^(1/6)
constexpr double spline_start = 1.244455060259808; // (26/7)^(1/6)
constexpr double range = 67.0 / 48.0 * spline_start;

// The tail is a s^2 + b s^3, in units of epsilon, with s = r - range.
constexpr double tail_a = -24192.0 / 3211.0 / (spline_start * spline_start);
constexpr double tail_b = -387072.0 / 61009.0 / (spline_start * spline_start * spline_start);

struct Value {
  double energy, slope;
};

// In units of epsilon and sigma. `depth` scales the attraction; zero leaves the WCA core.
PYCLATHRIN_INLINE Value at(double distance, double depth) {
  const double inverse = 1 / distance, cube = inverse * inverse * inverse, sixth = cube * cube;
  const Value plain{4 * sixth * (sixth - 1), 24 * sixth * (1 - 2 * sixth) * inverse};
  if (distance < core_range) return {plain.energy + 1 - depth, plain.slope};
  if (distance < spline_start) return {depth * plain.energy, depth * plain.slope};
  const double s = distance < range ? distance - range : 0;
  return {depth * s * s * (tail_a + tail_b * s), depth * s * (2 * tail_a + 3 * tail_b * s)};
}

} // namespace pyclathrin::well
