// Time steps of spheres with orientations. With isotropic inertia, free rotation is exact in the
// lab frame, so velocity Verlet and BAOAB (Leimkuhler and Matthews 2013) carry over unchanged.
#pragma once

#include "kernels/cpu/isa.h"
#include "kernels/cpu/threads.h"
#include "kernels/math/random.h"
#include "kernels/oriented/sphere_step.h"

namespace pyclathrin::oriented {

struct Spheres {
  double *position, *velocity, *force; // three per particle
  double *angular_momentum, *torque;   // three per particle
  double *quaternion;                  // four per particle
  const double *inverse_mass;          // zero for a particle that is left alone
  const double *inverse_inertia;       // zero for a particle that does not turn
  const int *id;
  bool rotate; // false: none turns, and there need be no quaternions
};

struct Bath {
  double thermal_energy; // in mass * velocity^2
  double damping_time;
  bool spin; // false: no angular momentum about the director
  RandomKey key;
  std::uint64_t step;
};

// Half a kick and a whole drift, with the bath, if any, acting in the middle of the drift.
// Returns the number of spheres that turn by more than `max_turn` or hold a NaN.
template <Isa isa>
int kick_and_drift(const Spheres &spheres, Range range, const Step &step, const Bath *bath);

template <Isa isa> void half_kick(const Spheres &spheres, Range range, const Step &step);

// Friction and noise as forces and torques, for another integrator to apply.
template <Isa isa>
void add_bath_forces(const Spheres &spheres, Range range, const Step &step, const Bath &bath);

} // namespace pyclathrin::oriented
