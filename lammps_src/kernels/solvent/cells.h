// The collision rule: from the sums over a cell's members to the map of their velocities.
// Masses are in units of the solvent's.
#pragma once

#include "kernels/cpu/isa.h"
#include "kernels/math/random.h"
#include "kernels/math/vec3.h"

namespace pyclathrin::solvent {

// Doubles add up floats all but exactly, so the order of the particles does not matter: any number
// of ranks and threads gives the same trajectory.
struct alignas(32) CellSums {
  double momentum[3];
  double twice_energy;
};

struct alignas(32) Turn {
  float mean[3];
  float scale;
  float axis[3]; // of length sqrt(2) sin(angle / 2)
  float cosine;  // sqrt(2) cos(angle / 2)
};

// The velocity after a collision, for scalars and for packs.
template <class T>
PYCLATHRIN_INLINE Vec3<T> turned(const Vec3<T> &velocity, const Vec3<T> &mean, const T &scale,
                                 const Vec3<T> &axis, const T &cosine) {
  const Vec3<T> relative = velocity - mean;
  const Vec3<T> across = cross(axis, relative);
  return mean + scale * (relative + cosine * across + cross(axis, across));
}

// The cells numbered from `first`. The arrays are padded to whole blocks, with at least one spare
// cell, at index `count`, that takes whatever belongs to none of the others.
struct Cells {
  static constexpr int block = 64;

  int first, count;
  CellSums *sums;
  int *members;
  double *excess_mass; // the mass of a cell less its number of members
  Turn *turns;
};

struct Rule {
  double degrees;
  bool thermostat;
  double thermal_speed; // sqrt(kT / m)
  RandomKey key;
  std::uint64_t collision;
};

// Draws the turn of every cell, and clears its sums.
template <Isa isa> void draw_turns(const Cells &cells, const Rule &rule);

} // namespace pyclathrin::solvent
