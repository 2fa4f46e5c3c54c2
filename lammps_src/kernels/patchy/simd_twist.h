// The angle between two vectors, seen along the line that joins their beads.
#pragma once

#include "kernels/cpu/simd.h"

namespace pyclathrin {
inline namespace PYCLATHRIN_ISA {

template <class P> struct Twist {
  P versine;                            // 1 - cos(psi), free of cancellation
  Vec3<P> by_first, by_second, by_axis; // gradients of cos(psi)
};

template <class P>
PYCLATHRIN_INLINE Twist<P> twist_about(const Vec3<P> &axis, const Vec3<P> &first,
                                       const Vec3<P> &second) {
  // A vector along the axis has no angle. The floor keeps such a lane finite, so that a closed
  // patch cone can multiply it by zero.
  const P floor = splat<P>(1e-12);
  const Vec3<P> first_across = reject(first, axis);
  const Vec3<P> second_across = reject(second, axis);
  const P first_scale = 1 / sqrt(max(dot(first_across, first_across), floor));
  const P second_scale = 1 / sqrt(max(dot(second_across, second_across), floor));
  const Vec3<P> a = first_scale * first_across;
  const Vec3<P> b = second_scale * second_across;
  const P versine = splat<P>(0.5) * dot(a - b, a - b);
  const P cosine = 1 - versine;
  const Vec3<P> by_first = first_scale * (b - cosine * a);
  const Vec3<P> by_second = second_scale * (a - cosine * b);
  return {versine, by_first, by_second,
          -dot(first, axis) * by_first - dot(second, axis) * by_second};
}

} // namespace PYCLATHRIN_ISA
} // namespace pyclathrin
