// Half a kick and a whole drift of one sphere, with the bath in the middle of the drift (BAOAB).
// `loss` is the fraction of momentum that the bath takes in a step, and `noise` what it gives.
#pragma once

#include "kernels/math/quaternion.h"
#include "kernels/math/real.h"

namespace pyclathrin::oriented {

// The most that a sphere may turn in one step, in radians.
constexpr double max_turn = 1.0;

struct Step {
  double dt;
  double force_unit; // converts force * time to mass * velocity
};

PYCLATHRIN_INLINE double one_if_positive(double value) { return value > 0 ? 1 : 0; }

struct Translation {
  Vec3<double> velocity, shift;
  bool runs_away;
};

PYCLATHRIN_INLINE Translation translation(const Vec3<double> &velocity, const Vec3<double> &force,
                                          double inverse_mass, const Step &step, double loss,
                                          const Vec3<double> &noise) {
  const double moves = one_if_positive(inverse_mass);
  const double kick = 0.5 * step.dt * step.force_unit * inverse_mass;
  const Vec3<double> before = velocity + kick * force;
  const Vec3<double> after = (1 - moves * loss) * before + noise;
  return {after, (0.5 * step.dt * moves) * (before + after), !(dot(before, before) < infinity)};
}

struct Rotation {
  Vec3<double> angular_momentum;
  Quaternion<double> quaternion;
  bool runs_away;
};

// Without `spin`, the sphere keeps no angular momentum about its director.
template <bool spin>
PYCLATHRIN_INLINE Rotation rotation(const Vec3<double> &angular_momentum,
                                    const Vec3<double> &torque, const Quaternion<double> &q,
                                    double inverse_inertia, const Step &step, double loss,
                                    const Vec3<double> &noise) {
  const double turns = one_if_positive(inverse_inertia);
  const double kick = 0.5 * step.dt * step.force_unit * turns;
  const double half_drift = 0.5 * step.dt * inverse_inertia;
  const Vec3<double> before = angular_momentum + kick * torque;
  const Quaternion<double> midway = small_rotation(half_drift * before) * q;
  Vec3<double> after = (1 - turns * loss) * before + noise;
  if constexpr (!spin) after = reject(after, turns * director(midway));
  const Vec3<double> second_turn = half_drift * after;
  return {after, renormalised(small_rotation(second_turn) * midway),
          !(dot(second_turn, second_turn) <= 0.25 * max_turn * max_turn)};
}

} // namespace pyclathrin::oriented
