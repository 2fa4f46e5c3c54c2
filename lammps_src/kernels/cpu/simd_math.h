// The elementary functions of kernels/math/real.h for packs: Taylor series on reduced ranges, to
// the precision of the lane.
#pragma once

#include "kernels/cpu/simd.h"

namespace pyclathrin {
inline namespace PYCLATHRIN_ISA {

// Each series is the sum of c_k t^k with c_0 = 1 and c_k = ratio(k) c_(k-1).
struct SineSeries { // sin(x) / x in t = x^2, |x| <= pi / 2
  static constexpr int float_terms = 7, double_terms = 11;
  static constexpr double ratio(double k) { return -1 / (2 * k * (2 * k + 1)); }
};
struct CosineSeries { // cos(x) in t = x^2, |x| <= pi / 2
  static constexpr int float_terms = 7, double_terms = 12;
  static constexpr double ratio(double k) { return -1 / (2 * k * (2 * k - 1)); }
};
struct ArcsineSeries { // asin(x) / x in t = x^2, |x| <= sin(pi / 8)
  static constexpr int float_terms = 7, double_terms = 17;
  static constexpr double ratio(double k) {
    return (2 * k - 1) * (2 * k - 1) / (2 * k * (2 * k + 1));
  }
};
struct AreaTangentSeries { // atanh(x) / x in t = x^2, |x| <= 0.172
  static constexpr int float_terms = 5, double_terms = 11;
  static constexpr double ratio(double k) { return (2 * k - 1) / (2 * k + 1); }
};

struct PowerOfTwoSeries { // 2^t, |t| <= 1/2
  static constexpr int float_terms = 7, double_terms = 14;
  static constexpr double ratio(double k) { return ln2 / k; }
};

template <class Series> constexpr double coefficient(int k) {
  return k == 0 ? 1 : Series::ratio(k) * coefficient<Series>(k - 1);
}

// Terms k, k + 2, k + 4 and so on, over t^k.
template <class Series, int k, class P> PYCLATHRIN_INLINE P every_other_term(P square) {
  constexpr int terms = sizeof(Lane<P>) == 4 ? Series::float_terms : Series::double_terms;
  constexpr double c = coefficient<Series>(k);
  if constexpr (k + 2 >= terms) return splat<P>(c);
  else return splat<P>(c) + square * every_other_term<Series, k + 2>(square);
}

// Two short chains of operations take less time than Horner's one.
template <class Series, class P> PYCLATHRIN_INLINE P sum_series(P t) {
  const P square = t * t;
  return 1 + t * (every_other_term<Series, 1>(square) + t * every_other_term<Series, 2>(square));
}

template <class P> PYCLATHRIN_INLINE SineCosine<P> series_sine_cosine(P x) {
  return {x * sum_series<SineSeries>(x * x), sum_series<CosineSeries>(x * x)};
}

// The angle is halved three times to bring it into the arcsine's range.
template <class P> PYCLATHRIN_INLINE Angle<P> series_angle_from_cosine(P cosine) {
  const P half = splat<P>(0.5);
  const P sine2 = sqrt(max(half - half * cosine, P{}));
  const P cosine2 = sqrt(max(half + half * cosine, P{}));
  const P cosine4 = sqrt(half + half * cosine2);
  const P cosine8 = sqrt(half + half * cosine4);
  const P sine8 = sine2 / (4 * cosine4 * cosine8);
  return {8 * sine8 * sum_series<ArcsineSeries>(sine8 * sine8), 2 * sine2 * cosine2};
}

// For x up to 80. Arguments below -60 count as -60, so that products of results stay normal
// numbers.
template <class P> PYCLATHRIN_INLINE P series_exp(P x) {
  using Bits = decltype(P{} < P{});
  constexpr bool single = sizeof(Lane<P>) == 4;
  constexpr int mantissa_bits = single ? 23 : 52;
  // Adding this leaves the nearest whole number in the lowest bits.
  const P rounder = splat<P>(single ? 0x1.8p23 : 0x1.8p52);
  const P doublings = max(x, splat<P>(-60)) * splat<P>(1 / ln2);
  const P rounded = doublings + rounder;
  const P reduced = sum_series<PowerOfTwoSeries>(doublings - (rounded - rounder));
  return same_bits<P>(same_bits<Bits>(reduced) + (same_bits<Bits>(rounded) << mantissa_bits));
}

} // namespace PYCLATHRIN_ISA

template <> PYCLATHRIN_INLINE SineCosine<Floats> sine_cosine(Floats x) {
  return series_sine_cosine(x);
}
template <> PYCLATHRIN_INLINE SineCosine<Doubles> sine_cosine(Doubles x) {
  return series_sine_cosine(x);
}

template <> PYCLATHRIN_INLINE Angle<Floats> angle_from_cosine(Floats cosine) {
  return series_angle_from_cosine(cosine);
}
template <> PYCLATHRIN_INLINE Angle<Doubles> angle_from_cosine(Doubles cosine) {
  return series_angle_from_cosine(cosine);
}

template <> PYCLATHRIN_INLINE Floats exp(Floats x) { return series_exp(x); }
template <> PYCLATHRIN_INLINE Doubles exp(Doubles x) { return series_exp(x); }

// For positive normal numbers, written as m 2^e with m between 1/sqrt(2) and sqrt(2).
template <> PYCLATHRIN_INLINE Floats log(Floats x) {
  constexpr std::int32_t bits_of_root_half = 0x3f3504f3;
  constexpr int mantissa_bits = 23;
  const Ints bits = same_bits<Ints>(x);
  const Ints exponent = (bits - bits_of_root_half) >> mantissa_bits;
  const auto m = same_bits<Floats>(bits - exponent * (1 << mantissa_bits));
  const Floats s = (m - 1) / (m + 1);
  return splat<Floats>(ln2) * __builtin_convertvector(exponent, Floats) +
         2 * s * sum_series<AreaTangentSeries>(s * s);
}

} // namespace pyclathrin
