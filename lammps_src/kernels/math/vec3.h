// Three-vectors of scalars or of SIMD packs.
#pragma once

#include "kernels/math/inline.h"

namespace pyclathrin {

template <class T> struct Vec3 {
  T x, y, z;
};

template <class T> PYCLATHRIN_INLINE Vec3<T> operator+(const Vec3<T> &a, const Vec3<T> &b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

template <class T> PYCLATHRIN_INLINE Vec3<T> operator-(const Vec3<T> &a, const Vec3<T> &b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

template <class T> PYCLATHRIN_INLINE Vec3<T> operator-(const Vec3<T> &a) {
  return {-a.x, -a.y, -a.z};
}

template <class S, class T> PYCLATHRIN_INLINE Vec3<T> operator*(const S &scale, const Vec3<T> &a) {
  return {scale * a.x, scale * a.y, scale * a.z};
}

template <class T> PYCLATHRIN_INLINE T dot(const Vec3<T> &a, const Vec3<T> &b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class T> PYCLATHRIN_INLINE Vec3<T> cross(const Vec3<T> &a, const Vec3<T> &b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

// Component by component.
template <class T> PYCLATHRIN_INLINE Vec3<T> times(const Vec3<T> &a, const Vec3<T> &b) {
  return {a.x * b.x, a.y * b.y, a.z * b.z};
}

// The part of `a` perpendicular to the unit vector `axis`.
template <class T> PYCLATHRIN_INLINE Vec3<T> reject(const Vec3<T> &a, const Vec3<T> &axis) {
  return a - dot(a, axis) * axis;
}

PYCLATHRIN_INLINE double norm(const Vec3<double> &a) { return __builtin_sqrt(dot(a, a)); }

PYCLATHRIN_INLINE Vec3<double> unit(const Vec3<double> &a) { return (1 / norm(a)) * a; }

PYCLATHRIN_INLINE Vec3<double> load3(const double *from) { return {from[0], from[1], from[2]}; }

PYCLATHRIN_INLINE void store3(double *to, const Vec3<double> &a) {
  to[0] = a.x;
  to[1] = a.y;
  to[2] = a.z;
}

PYCLATHRIN_INLINE void add3(double *to, const Vec3<double> &a) { store3(to, load3(to) + a); }

} // namespace pyclathrin
