// What an energy law may ask of its number type T, so that it is written once for forces, samplers
// and other back ends. T is float, double or a pack of them, in which arithmetic, comparisons and
// `?:` act lane by lane. So a law takes its constants through `splat`, chooses with `?:`, and joins
// conditions with `&`, `|` and `!`. It returns slopes too; inlining drops what a caller ignores.
//
// The elementary functions here take one number. A back end specialises them for its packs, as
// simd.h and simd_math.h do in kernels/cpu; those say over what range theirs hold.
#pragma once

#include "kernels/math/vec3.h"

#include <type_traits>

namespace pyclathrin {

constexpr double ln2 = 0.693147180559945309;
constexpr double pi = 3.14159265358979323846;
constexpr double infinity = __builtin_inf(), not_a_number = __builtin_nan("");

template <class T, class = void> struct LaneOf {
  using type = T;
};
template <class T> struct LaneOf<T, std::void_t<decltype(T{}[0])>> {
  using type = std::decay_t<decltype(T{}[0])>;
};

// The type of one lane of a pack, or of a plain number itself.
template <class T> using Lane = typename LaneOf<T>::type;

template <class T> PYCLATHRIN_INLINE T splat(double value) {
  return static_cast<Lane<T>>(value) - T{};
}

template <class T> PYCLATHRIN_INLINE Vec3<T> splat(const Vec3<double> &a) {
  return {splat<T>(a.x), splat<T>(a.y), splat<T>(a.z)};
}

// Guards an early return that only saves time. Packs never take it, as their lanes may disagree.
template <class Condition> PYCLATHRIN_INLINE bool shortcut([[maybe_unused]] Condition condition) {
  if constexpr (std::is_arithmetic_v<Condition>) return condition;
  else return false;
}

template <class T> struct ValueAndSlope {
  T value, slope;
};

template <class T> struct SineCosine {
  T sine, cosine;
};

template <class T> struct Angle {
  T radians, sine;
};

template <class T> PYCLATHRIN_INLINE T max(T a, T b) { return a > b ? a : b; }

template <class T> PYCLATHRIN_INLINE T sqrt(T x) {
  static_assert(std::is_floating_point_v<T>);
  if constexpr (std::is_same_v<T, float>) return __builtin_sqrtf(x);
  else return __builtin_sqrt(x);
}

template <class T> PYCLATHRIN_INLINE T exp(T x) {
  static_assert(std::is_floating_point_v<T>);
  if constexpr (std::is_same_v<T, float>) return __builtin_expf(x);
  else return __builtin_exp(x);
}

template <class T> PYCLATHRIN_INLINE T log(T x) {
  static_assert(std::is_floating_point_v<T>);
  if constexpr (std::is_same_v<T, float>) return __builtin_logf(x);
  else return __builtin_log(x);
}

// For |x| <= pi / 2.
template <class T> PYCLATHRIN_INLINE SineCosine<T> sine_cosine(T x) {
  static_assert(std::is_floating_point_v<T>);
  if constexpr (std::is_same_v<T, float>) return {__builtin_sinf(x), __builtin_cosf(x)};
  else return {__builtin_sin(x), __builtin_cos(x)};
}

// The angle in [0, pi]. Rounding may have taken the cosine a little beyond 1 or -1.
template <class T> PYCLATHRIN_INLINE Angle<T> angle_from_cosine(T cosine) {
  static_assert(std::is_floating_point_v<T>);
  const T c = cosine > 1 ? 1 : cosine < -1 ? -1 : cosine, sine = sqrt((1 - c) * (1 + c));
  if constexpr (std::is_same_v<T, float>) return {__builtin_acosf(c), sine};
  else return {__builtin_acos(c), sine};
}

} // namespace pyclathrin
