// The energies of the spin meshless membrane: Noguchi (2016), Eqs. 1 to 4.
#pragma once

#include "kernels/math/real.h"
#include "kernels/meshless/constants.h"

namespace pyclathrin::meshless {

// In single precision a weight ends where it has fallen to exp(-20), which is far below rounding.
template <class T> constexpr double density_reach = sizeof(Lane<T>) == 4 ? 2.36 : density_range;
template <class T>
constexpr double alignment_reach = sizeof(Lane<T>) == 4 ? 2.855 : alignment_range;

// A weight w that falls smoothly to zero. Beyond its range, `value` is positive but means nothing.
template <class T> struct Logarithm {
  T value, log_slope; // ln w and r w' / w
};

template <class T> PYCLATHRIN_INLINE T weight_of(T logarithm) {
  return logarithm > 0 ? T{} : exp(logarithm);
}

// The excluded volume, and r times its force.
template <class T> struct Repulsion {
  T energy, push;
};

template <class T> PYCLATHRIN_INLINE Repulsion<T> repulsion_at(T r) {
  const T decay = splat<T>(repulsion_decay);
  const T energy = r < splat<T>(density_range) ? exp(decay - decay * r) : T{};
  return {energy, decay * r * energy};
}

// Eq. 2, without its factor epsilon.
template <class T> PYCLATHRIN_INLINE T attraction_energy(T density) {
  const T alone = splat<T>(__builtin_log1p(__builtin_exp(4 * saturation)));
  return (log(1 + exp(-4 * (density - splat<T>(saturation)))) - alone) / 4;
}

// Minus its slope, where the density is `excess` above `saturation`.
template <class T> PYCLATHRIN_INLINE T attraction_pull(T excess) {
  return 1 / (1 + exp(-max(-4 * excess, splat<T>(-60))));
}

// Eq. 3
template <class T> PYCLATHRIN_INLINE Logarithm<T> density_logarithm(T r2) {
  const T sixth = r2 * r2 * (r2 * splat<T>(1 / cube(density_range * density_range)));
  constexpr double last = cube(density_reach<T> / density_range);
  const T pole = 1 / (sixth < splat<T>(last * last) ? sixth - 1 : sixth);
  const T exponent = splat<T>(density_steepness) * sixth * pole;
  return {exponent, -6 * exponent * pole};
}

// Eq. 4
template <class T> PYCLATHRIN_INLINE Logarithm<T> alignment_logarithm(T r2) {
  constexpr double range2 = alignment_range * alignment_range;
  const T fourth = r2 * r2 * splat<T>(1 / (range2 * range2));
  constexpr double last = alignment_reach<T> * alignment_reach<T> / range2;
  const T pole = 1 / (fourth < splat<T>(last * last) ? fourth - 1 : fourth);
  const T exponent = r2 * splat<T>(1 / (gaussian_width * gaussian_width)) * pole;
  return {exponent, exponent * (2 - 4 * fourth * pole)};
}

// With e pointing from j to i and unit directors, tilt + bend per unit of stiffness and weight is
//     [(u_i.e - C)^2 + (u_j.e + C)^2 - C^2] / 2 + 1 - u_i.u_j
// Its gradients are lean_i e - u_j for u_i (less a part along u_i), and lean_i u_i + lean_j u_j for
// e.
template <class T> struct Alignment {
  T tilt, energy;
  T lean_i, lean_j;
  T radial; // the gradient for e, along e
};

template <bool curved, class T>
PYCLATHRIN_INLINE Alignment<T> align(T i_along_e, T j_along_e, T i_along_j, T curvature) {
  const T half = splat<T>(0.5);
  const T squares = i_along_e * i_along_e + j_along_e * j_along_e;
  Alignment<T> found{half * squares, half * squares + (1 - i_along_j), i_along_e, j_along_e,
                     squares};
  if constexpr (curved) {
    const T splay = i_along_e - j_along_e;
    found.energy += curvature * (half * curvature - splay);
    found.lean_i -= curvature;
    found.lean_j += curvature;
    found.radial -= curvature * splay;
  }
  return found;
}

} // namespace pyclathrin::meshless
