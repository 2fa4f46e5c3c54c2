// The tilt and bend energy of two directors: Noguchi (2016), Eqs. 1 and 4.
#pragma once

#include "kernels/cpu/simd_math.h"
#include "kernels/meshless/constants.h"

namespace pyclathrin::meshless {
inline namespace PYCLATHRIN_ISA {

// A weight w that falls smoothly to zero. Beyond its range, `value` is positive but means nothing.
template <class P> struct Logarithm {
  P value, log_slope; // ln w and r w' / w
};

template <class P> PYCLATHRIN_INLINE P weight_of(P logarithm) {
  return logarithm > 0 ? P{} : exp(logarithm);
}

template <class P> PYCLATHRIN_INLINE Logarithm<P> alignment_logarithm(P r2) {
  constexpr double range2 = alignment_range * alignment_range;
  const P fourth = r2 * r2 * splat<P>(1 / (range2 * range2));
  const P pole = 1 / (fourth < 1 ? fourth - 1 : fourth);
  const P exponent = r2 * splat<P>(1 / (gaussian_width * gaussian_width)) * pole;
  return {exponent, exponent * (2 - 4 * fourth * pole)};
}

// With e pointing from j to i and unit directors, tilt + bend per unit of stiffness and weight is
//     [(u_i.e - C)^2 + (u_j.e + C)^2 - C^2] / 2 + 1 - u_i.u_j
// Its gradients are lean_i e - u_j for u_i (less a part along u_i), and lean_i u_i + lean_j u_j for
// e.
template <class P> struct Alignment {
  P tilt, energy;
  P lean_i, lean_j;
  P radial; // the gradient for e, along e
};

template <bool curved, class P>
PYCLATHRIN_INLINE Alignment<P> align(P i_along_e, P j_along_e, P i_along_j, P curvature) {
  const P half = splat<P>(0.5);
  const P squares = i_along_e * i_along_e + j_along_e * j_along_e;
  Alignment<P> found{half * squares, half * squares + (1 - i_along_j), i_along_e, j_along_e,
                     squares};
  if constexpr (curved) {
    const P splay = i_along_e - j_along_e;
    found.energy += curvature * (half * curvature - splay);
    found.lean_i -= curvature;
    found.lean_j += curvature;
    found.radial -= curvature * splay;
  }
  return found;
}

} // namespace PYCLATHRIN_ISA
} // namespace pyclathrin::meshless
