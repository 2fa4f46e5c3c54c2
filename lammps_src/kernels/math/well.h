// The radial law of Matthews and Likos (2013), Eq. 1: a Lennard-Jones well whose tail is a cubic.
#pragma once

#include "kernels/math/real.h"

namespace pyclathrin::well {

// In units of sigma: the end of the core, the inflection of the well, the cutoff.
constexpr double core_range = 1.122462048309373;   // 2^(1/6)
constexpr double spline_start = 1.244455060259808; // (26/7)^(1/6)
constexpr double range = 67.0 / 48.0 * spline_start;

// The tail is a s^2 + b s^3, in units of epsilon, with s = r - range.
constexpr double tail_a = -24192.0 / 3211.0 / (spline_start * spline_start);
constexpr double tail_b = -387072.0 / 61009.0 / (spline_start * spline_start * spline_start);

template <class T>
PYCLATHRIN_INLINE ValueAndSlope<T> lennard_jones(double epsilon, double sigma, T inverse_distance) {
  const T ratio = splat<T>(sigma) * inverse_distance;
  const T cube = ratio * ratio * ratio;
  const T sixth = cube * cube;
  return {splat<T>(4 * epsilon) * sixth * (sixth - 1),
          splat<T>(24 * epsilon) * sixth * (1 - 2 * sixth) * inverse_distance};
}

// U_WCA, for a distance within the core's range.
template <class T>
PYCLATHRIN_INLINE ValueAndSlope<T> repulsion(double epsilon, double sigma, T inverse_distance) {
  const auto plain = lennard_jones(epsilon, sigma, inverse_distance);
  return {plain.value + splat<T>(epsilon), plain.slope};
}

template <class T> struct CoreAndWell {
  ValueAndSlope<T> core, well; // U_WCA and U_att

  // `depth` scales the attraction; zero leaves the WCA core.
  PYCLATHRIN_INLINE ValueAndSlope<T> sum(T depth) const {
    return {core.value + depth * well.value, core.slope + depth * well.slope};
  }
};

// For a distance within the range.
template <class T>
PYCLATHRIN_INLINE CoreAndWell<T> core_and_well(double epsilon, double sigma, T distance,
                                               T inverse_distance) {
  const auto plain = lennard_jones(epsilon, sigma, inverse_distance);
  const auto core = repulsion(epsilon, sigma, inverse_distance);
  const auto in_core = distance < splat<T>(sigma * core_range);
  const auto in_tail = distance >= splat<T>(sigma * spline_start);
  if (shortcut(in_core)) return {core, {splat<T>(-epsilon), T{}}};
  if (shortcut(!in_tail)) return {{T{}, T{}}, plain};
  const T a = splat<T>(tail_a * epsilon / (sigma * sigma));
  const T b = splat<T>(tail_b * epsilon / (sigma * sigma * sigma));
  const T s = distance - splat<T>(sigma * range);
  const T value = in_tail ? s * s * (a + b * s) : plain.value;
  const T slope = in_tail ? s * (2 * a + 3 * b * s) : plain.slope;
  return {{in_core ? core.value : T{}, in_core ? core.slope : T{}},
          {in_core ? splat<T>(-epsilon) : value, in_core ? T{} : slope}};
}

// The sum of the two, in units of epsilon and sigma.
template <class T> PYCLATHRIN_INLINE ValueAndSlope<T> at(T distance, T depth) {
  return core_and_well(1, 1, distance, 1 / distance).sum(depth);
}

} // namespace pyclathrin::well
