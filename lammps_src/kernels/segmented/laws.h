// The energies of triskelia with each other and with the membrane: Giani et al. (2017).
#pragma once

#include "kernels/math/real.h"
#include "kernels/segmented/triskelion.h"

namespace pyclathrin::segmented {

template <class T> struct Segment {
  Vec3<T> half, polarity; // as in a Shape, but in the lab frame
};

template <class T> struct SegmentResponse {
  T energy;
  Vec3<T> force;                    // on `own`
  Vec3<T> own_torque, other_torque; // each about that segment's middle
};

// Eqs. 1 to 7. Two segments can be in range one way round only, so they make one row of Table I.
// `apart` runs from the middle of `own` to that of `other`. They are `alike` if both are proximal
// or both distal.
template <class T, class Condition>
PYCLATHRIN_INLINE SegmentResponse<T> segment_pair(double eps, const Vec3<T> &apart,
                                                  const Segment<T> &own, const Segment<T> &other,
                                                  Condition alike) {
  const auto parallel = dot(own.half, other.half) > (alike ? splat<T>(-0.125) : T{});
  const auto repel = alike & parallel;
  const T way = parallel ? splat<T>(1) : splat<T>(-1);
  const Vec3<T> other_half = way * other.half;

  const Vec3<T> heads = apart + (other_half - own.half), tails = apart - (other_half - own.half);
  const T tiny = splat<T>(1e-30); // ends that coincide pull in no direction
  const T head_gap = sqrt(dot(heads, heads) + tiny), tail_gap = sqrt(dot(tails, tails) + tiny);
  const T distance = 0.5F * (head_gap + tail_gap);

  const auto pick = [&](double repulsive, double attractive) {
    return repel ? splat<T>(repulsive) : splat<T>(attractive);
  };
  const T range = pick(repulsion_range, attraction_range);
  const T steepness = pick(repulsion_steepness, attraction_steepness);
  const T scale = pick(0.5 / __builtin_tanh(repulsion_steepness * repulsion_range / 2),
                       0.5 / __builtin_tanh(attraction_steepness * attraction_range / 2));
  const T tangent = 1 - 2 / (exp(steepness * (2 * distance - range)) + 1);
  const T f = 0.5F - scale * tangent, f_slope = scale * steepness * (tangent * tangent - 1);
  const T facing = way * dot(own.polarity, other.polarity);
  const T g = repel ? splat<T>(1) : max(facing, T{});
  T strength = alike ? pick(repulsion_strength * eps, -eps) : splat<T>(-eps / 2);
  strength = distance < range ? strength : T{};

  const T pull = 0.5F * strength * f_slope * g;
  const Vec3<T> at_heads = (pull / head_gap) * heads, at_tails = (pull / tail_gap) * tails;
  const Vec3<T> force = at_heads + at_tails, couple = at_heads - at_tails;
  const T twisting = ((facing > 0) & (!repel)) ? strength * f * way : T{};
  const Vec3<T> twist = twisting * cross(own.polarity, other.polarity);
  return {strength * f * g, force, cross(own.half, couple) - twist,
          twist - cross(other_half, couple)};
}

template <class T> struct WallOverlap {
  T value, by_above, by_aside;
};

// F G of Eqs. 29 and 30, for a point that is `above` a triangle's plane, and `aside` from the
// normal through its centroid.
template <class T>
PYCLATHRIN_INLINE WallOverlap<T> wall_overlap_at(T height, T width, T above, T aside) {
  if (shortcut(aside >= width)) return {T{}, T{}, T{}};
  const T spread = max(width - aside, T{});
  const T depth = max(height - above, T{}), behind = max(-above, T{});
  const T f = depth * depth - behind * behind;
  return {f * spread * spread, -2 * (depth - behind) * spread * spread, -2 * f * spread};
}

} // namespace pyclathrin::segmented
