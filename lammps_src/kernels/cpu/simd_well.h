// The radial law of kernels/math/well.h, on packs.
#pragma once

#include "kernels/cpu/simd.h"
#include "kernels/math/well.h"

namespace pyclathrin {
inline namespace PYCLATHRIN_ISA {

template <class P> struct ValueAndSlope {
  P value, slope;
};

template <class P>
PYCLATHRIN_INLINE ValueAndSlope<P> lennard_jones(double epsilon, double sigma, P inverse_distance) {
  const P ratio = splat<P>(sigma) * inverse_distance;
  const P cube = ratio * ratio * ratio;
  const P sixth = cube * cube;
  return {splat<P>(4 * epsilon) * sixth * (sixth - 1),
          splat<P>(24 * epsilon) * sixth * (1 - 2 * sixth) * inverse_distance};
}

template <class P> struct CoreAndWell {
  ValueAndSlope<P> core, well; // U_WCA and U_att
};

template <class P>
PYCLATHRIN_INLINE CoreAndWell<P> core_and_well(double epsilon, double sigma, P distance,
                                               P inverse_distance) {
  const auto plain = lennard_jones(epsilon, sigma, inverse_distance);
  const P a = splat<P>(well::tail_a * epsilon / (sigma * sigma));
  const P b = splat<P>(well::tail_b * epsilon / (sigma * sigma * sigma));
  const P s = distance - splat<P>(sigma * well::range);
  const auto in_core = distance < splat<P>(sigma * well::core_range);
  const auto in_tail = distance >= splat<P>(sigma * well::spline_start);
  const P value = in_tail ? s * s * (a + b * s) : plain.value;
  const P slope = in_tail ? s * (2 * a + 3 * b * s) : plain.slope;
  return {{in_core ? plain.value + splat<P>(epsilon) : P{}, in_core ? plain.slope : P{}},
          {in_core ? splat<P>(-epsilon) : value, in_core ? P{} : slope}};
}

} // namespace PYCLATHRIN_ISA
} // namespace pyclathrin
