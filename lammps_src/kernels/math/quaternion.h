// Unit quaternions (w, x, y, z) that turn body vectors into lab vectors.
#pragma once

#include "kernels/math/vec3.h"

namespace pyclathrin {

template <class T> struct Quaternion {
  T w;
  Vec3<T> v;
};

template <class T>
PYCLATHRIN_INLINE Quaternion<T> operator*(const Quaternion<T> &a, const Quaternion<T> &b) {
  return {a.w * b.w - dot(a.v, b.v), a.w * b.v + b.w * a.v + cross(a.v, b.v)};
}

template <class T> PYCLATHRIN_INLINE Vec3<T> rotate(const Quaternion<T> &q, const Vec3<T> &body) {
  const Vec3<T> t = cross(q.v + q.v, body);
  return body + q.w * t + cross(q.v, t);
}

template <class T> PYCLATHRIN_INLINE Quaternion<T> inverse(const Quaternion<T> &q) {
  return {q.w, -q.v};
}

PYCLATHRIN_INLINE Quaternion<double> normalised(const Quaternion<double> &q) {
  const double scale = 1 / __builtin_sqrt(q.w * q.w + dot(q.v, q.v));
  return {scale * q.w, scale * q.v};
}

// The turn that takes the body's x axis along `first`, and its y axis towards `second`.
PYCLATHRIN_INLINE Quaternion<double> frame_of(const Vec3<double> &first,
                                              const Vec3<double> &second) {
  const Vec3<double> x = unit(first), y = unit(reject(second, x)), z = cross(x, y);
  // Four multiples of the answer, of which the longest is free of cancellation.
  const Quaternion<double> rows[] = {{1 + x.x + y.y + z.z, {y.z - z.y, z.x - x.z, x.y - y.x}},
                                     {y.z - z.y, {1 + x.x - y.y - z.z, x.y + y.x, z.x + x.z}},
                                     {z.x - x.z, {x.y + y.x, 1 - x.x + y.y - z.z, y.z + z.y}},
                                     {x.y - y.x, {z.x + x.z, y.z + z.y, 1 - x.x - y.y + z.z}}};
  return normalised(rows[rows[0].w >= 1 ? 0 : rows[1].v.x >= 1 ? 1 : rows[2].v.y >= 1 ? 2 : 3]);
}

// The body x axis in the lab frame: the director of a particle with cylindrical symmetry.
template <class T> PYCLATHRIN_INLINE Vec3<T> director(const Quaternion<T> &q) {
  const Vec3<T> &v = q.v;
  return {1 - 2 * (v.y * v.y + v.z * v.z), 2 * (v.x * v.y + q.w * v.z),
          2 * (v.x * v.z - q.w * v.y)};
}

// The rotation by |angle| about angle / |angle|, exact to rounding up to half a radian.
PYCLATHRIN_INLINE Quaternion<double> small_rotation(const Vec3<double> &angle) {
  const double h = 0.25 * dot(angle, angle); // the half angle, squared
  const double cosine =
      1 + h * (-1. / 2 + h * (1. / 24 + h * (-1. / 720 + h * (1. / 40320 - h * (1. / 3628800)))));
  const double sinc =
      1 + h * (-1. / 6 + h * (1. / 120 + h * (-1. / 5040 + h * (1. / 362880 - h * 2.50521e-8))));
  return {cosine, (0.5 * sinc) * angle};
}

// One Newton step towards unit norm: enough to keep rounding errors from adding up.
PYCLATHRIN_INLINE Quaternion<double> renormalised(const Quaternion<double> &q) {
  const double scale = 1.5 - 0.5 * (q.w * q.w + dot(q.v, q.v));
  return {scale * q.w, scale * q.v};
}

PYCLATHRIN_INLINE Quaternion<double> load4(const double *from) {
  return {from[0], load3(from + 1)};
}

PYCLATHRIN_INLINE void store4(double *to, const Quaternion<double> &q) {
  to[0] = q.w;
  store3(to + 1, q.v);
}

} // namespace pyclathrin
