// Where a body is and how it is turned; also a rigid motion, which takes the origin there.
#pragma once

#include "kernels/math/quaternion.h"

namespace pyclathrin {

struct Pose {
  Vec3<double> position;
  Quaternion<double> turn;
};

// The pose `inner`, given in the frame `outer`, in the lab; or `inner` after the motion `outer`.
PYCLATHRIN_INLINE Pose operator*(const Pose &outer, const Pose &inner) {
  return {outer.position + rotate(outer.turn, inner.position),
          renormalised(outer.turn * inner.turn)};
}

PYCLATHRIN_INLINE Pose inverse(const Pose &pose) {
  return {-rotate(inverse(pose.turn), pose.position), inverse(pose.turn)};
}

// The motion that turns about `centre` and then shifts.
PYCLATHRIN_INLINE Pose motion_about(const Vec3<double> &centre, const Quaternion<double> &turn,
                                    const Vec3<double> &shift) {
  return {centre + shift - rotate(turn, centre), turn};
}

} // namespace pyclathrin
