// The angle between two vectors, seen along the line that joins their beads.
#pragma once

#include "kernels/math/real.h"

namespace pyclathrin::patchy {

template <class T> struct Twist {
  T versine;                            // 1 - cos(psi), free of cancellation
  Vec3<T> by_first, by_second, by_axis; // gradients of cos(psi)
};

template <class T>
PYCLATHRIN_INLINE Twist<T> twist_about(const Vec3<T> &axis, const Vec3<T> &first,
                                       const Vec3<T> &second) {
  // A vector along the axis has no angle. The floor keeps such a lane finite, so that a closed
  // patch cone can multiply it by zero.
  const T floor = splat<T>(1e-12);
  const Vec3<T> first_across = reject(first, axis);
  const Vec3<T> second_across = reject(second, axis);
  const T first_scale = 1 / sqrt(max(dot(first_across, first_across), floor));
  const T second_scale = 1 / sqrt(max(dot(second_across, second_across), floor));
  const Vec3<T> a = first_scale * first_across;
  const Vec3<T> b = second_scale * second_across;
  const T versine = splat<T>(0.5) * dot(a - b, a - b);
  const T cosine = 1 - versine;
  const Vec3<T> by_first = first_scale * (b - cosine * a);
  const Vec3<T> by_second = second_scale * (a - cosine * b);
  return {versine, by_first, by_second,
          -dot(first, axis) * by_first - dot(second, axis) * by_second};
}

} // namespace pyclathrin::patchy
