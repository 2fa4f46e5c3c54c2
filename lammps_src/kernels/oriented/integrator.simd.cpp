// The loops here are scalar code that the compiler vectorises across particles.
#include "kernels/oriented/integrator.h"

#include "kernels/cpu/simd_random.h"

#include <cmath>

namespace pyclathrin::oriented {
namespace {

constexpr int block = 128;

// Thermal velocities and angular momenta, times `scale`, for a block of particles.
struct Noise {
  alignas(pack_bytes) float rows[6][block];

  void draw(const Spheres &s, long first, int count, const Bath &bath, double scale) {
    six_normals(bath.key, bath.step, s.id + first, count, rows, s.rotate ? 3 : 2);
    const auto amplitude = static_cast<float>(scale * std::sqrt(bath.thermal_energy));
#pragma omp simd
    for (int k = 0; k < count; ++k) {
      const auto inverse_inertia = static_cast<float>(s.inverse_inertia[first + k]);
      const float speed =
          amplitude * __builtin_sqrtf(static_cast<float>(s.inverse_mass[first + k]));
      const float spin = inverse_inertia > 0 ? amplitude / __builtin_sqrtf(inverse_inertia) : 0;
      for (int c = 0; c < 3; ++c) {
        rows[c][k] *= speed;
        rows[3 + c][k] *= spin;
      }
    }
  }

  PYCLATHRIN_INLINE Vec3<double> velocity(int k) const {
    return {rows[0][k], rows[1][k], rows[2][k]};
  }
  PYCLATHRIN_INLINE Vec3<double> angular_momentum(int k) const {
    return {rows[3][k], rows[4][k], rows[5][k]};
  }
};

PYCLATHRIN_INLINE int block_size(long first, Range range) {
  return range.end - first < block ? static_cast<int>(range.end - first) : block;
}

int translate(const Spheres s, long first, int count, const Step step, double loss,
              const Noise &noise) {
  long failures = 0;
#pragma GCC ivdep
  for (int k = 0; k < count; ++k) {
    const long i = first + k;
    const Translation moved = translation(load3(s.velocity + 3 * i), load3(s.force + 3 * i),
                                          s.inverse_mass[i], step, loss, noise.velocity(k));
    store3(s.velocity + 3 * i, moved.velocity);
    add3(s.position + 3 * i, moved.shift);
    failures += moved.runs_away;
  }
  return static_cast<int>(failures);
}

template <bool spin>
int turn(const Spheres s, long first, int count, const Step step, double loss, const Noise &noise) {
  long failures = 0;
#pragma GCC ivdep
  for (int k = 0; k < count; ++k) {
    const long i = first + k;
    const Rotation turned = rotation<spin>(
        load3(s.angular_momentum + 3 * i), load3(s.torque + 3 * i), load4(s.quaternion + 4 * i),
        s.inverse_inertia[i], step, loss, noise.angular_momentum(k));
    store3(s.angular_momentum + 3 * i, turned.angular_momentum);
    store4(s.quaternion + 4 * i, turned.quaternion);
    failures += turned.runs_away;
  }
  return static_cast<int>(failures);
}

} // namespace

template <>
int kick_and_drift<compiled_isa>(const Spheres &spheres, Range range, const Step &step,
                                 const Bath *bath) {
  const double loss = bath ? -std::expm1(-step.dt / bath->damping_time) : 0;
  Noise noise{};
  int failures = 0;
  for (long first = range.begin; first < range.end; first += block) {
    const int count = block_size(first, range);
    if (bath) noise.draw(spheres, first, count, *bath, std::sqrt(loss * (2 - loss)));
    failures += translate(spheres, first, count, step, loss, noise);
    if (!spheres.rotate) continue;
    failures +=
        (bath && !bath->spin ? turn<false> : turn<true>)(spheres, first, count, step, loss, noise);
  }
  return failures;
}

template <> void half_kick<compiled_isa>(const Spheres &spheres, Range range, const Step &step) {
  const Spheres s = spheres;
  const double kick = 0.5 * step.dt * step.force_unit;
#pragma GCC ivdep
  for (long i = range.begin; i < range.end; ++i)
    add3(s.velocity + 3 * i, (kick * s.inverse_mass[i]) * load3(s.force + 3 * i));
  if (!s.rotate) return;
#pragma GCC ivdep
  for (long i = range.begin; i < range.end; ++i)
    add3(s.angular_momentum + 3 * i,
         (kick * one_if_positive(s.inverse_inertia[i])) * load3(s.torque + 3 * i));
}

template <>
void add_bath_forces<compiled_isa>(const Spheres &spheres, Range range, const Step &step,
                                   const Bath &bath) {
  const Spheres s = spheres;
  const double loss = step.dt / bath.damping_time;
  const double per_momentum = 1 / (step.dt * step.force_unit);
  Noise noise{};
  for (long first = range.begin; first < range.end; first += block) {
    const int count = block_size(first, range);
    noise.draw(s, first, count, bath, std::sqrt(2 * loss));
#pragma GCC ivdep
    for (int k = 0; k < count; ++k) {
      const long i = first + k;
      const double per_velocity = s.inverse_mass[i] > 0 ? per_momentum / s.inverse_mass[i] : 0;
      add3(s.force + 3 * i, per_velocity * (noise.velocity(k) - loss * load3(s.velocity + 3 * i)));
      add3(s.torque + 3 * i,
           (per_momentum * one_if_positive(s.inverse_inertia[i])) *
               (noise.angular_momentum(k) - loss * load3(s.angular_momentum + 3 * i)));
    }
  }
}

} // namespace pyclathrin::oriented
