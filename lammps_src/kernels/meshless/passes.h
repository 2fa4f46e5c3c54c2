// The vectorised passes of the membrane's force calculation. Each pair is met once. A lane follows
// one particle down its neighbours, keeps that particle's sums, and adds to each neighbour's.
#pragma once

#include "kernels/cpu/isa.h"
#include "kernels/cpu/threads.h"

namespace pyclathrin::meshless {

// The numbers that a table holds for each particle.
constexpr int record_size = 8;

// A particle's index times `record_size`, with which one instruction reaches its record or its
// sums.
using Offset = std::uint32_t;

// Rows of offsets, a column for each lane. The first row holds the columns' particles, and below
// each stand its neighbours, the near ones first, padded with its own offset.
struct Slice {
  static constexpr int longest = 64;

  int near_rows; // no later row has a neighbour within the density's range
  int rows;      // not counting the first
};

struct Slices {
  const Slice *slices;
  int count;
  const Offset *rows;
  void *density_slopes; // r f'(r) as a Real for each near entry, from one pass for the next
};

struct TypeCoefficients {
  double epsilon, stiffness, curvature;
};

// Single-precision positions are 32-bit fixed-point numbers that wrap round, so that a separation
// is as exact in a large box as in a small one.
template <class Real> struct Tables {
  Real *particles;  // position, half the stiffness, director, dU/d(density)
  Real *curvatures; // the first number of each record. Null if all are zero.
};

struct Inputs {
  const double *position, *quaternion;
  const int *type;
  const TypeCoefficients *coefficients; // by type
};

// What a particle's pairs add up to. Each vector has a spare fourth number.
struct alignas(64) Pull {
  double force[4];
  double by_director[4]; // dU/du, less a part along u
};

// One particle's half of each of its pairs.
struct alignas(32) Share {
  double energy[4]; // repulsion, tilt, bend, and a spare
  double virial[8]; // xx, yy, zz, a spare, xy, xz, yz, a spare
};

template <Isa isa, class Real> struct Passes {
  // Fills the tables, and returns whether a particle is further than `half_skin` from its anchor.
  static bool load(const Inputs &inputs, Range range, const Tables<Real> &tables,
                   const double *anchors, double half_skin);
  // Returns whether a particle is further than `distance` from its anchor.
  static bool has_strays(const double *position, int count, const double *anchors, double distance);
  static void add_densities(const Slices &slices, const Real *table, double *densities);
  // Sets dU/d(density), in `slopes` and in the tables.
  static void saturate(const Inputs &inputs, Range range, const double *densities, double *slopes,
                       const Tables<Real> &tables);
  // `shares` may be null.
  static void add_pulls(const Slices &slices, const Tables<Real> &tables, Pull *pulls,
                        Share *shares);
  // Adds the pulls to the forces and torques, and clears them.
  static void apply(Range range, const Real *particles, Pull *pulls, double *force, double *torque);
};

} // namespace pyclathrin::meshless
