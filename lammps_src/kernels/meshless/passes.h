// The vectorised passes of the membrane's force calculation. Each lane is one particle, which sums
// over all its neighbours: every pair is met twice, but nothing is scattered and threads never
// meet.
#pragma once

#include "kernels/isa.h"
#include "kernels/threads.h"

namespace pyclathrin::meshless {

constexpr int slice_width = 16;

// Rows of `slice_width` particle indices. The first row holds the members, and below each member
// stand its neighbours, the near ones first, padded with its own index.
struct Slice {
  long start;        // in the array of rows
  long slopes_start; // in the array of density slopes, which has only the near rows
  int members;
  int near_rows; // no later row has a neighbour within the density's range
  int rows;      // not counting the first
};

struct Slices {
  const Slice *slices;
  int count;
  const int *rows;
  void *density_slopes; // r f'(r) as a Real for each near entry, from one pass for the next
};

// A full neighbour list, as LAMMPS keeps it.
struct LongList {
  int count;
  const int *members;
  const int *lengths;           // by particle
  const int *const *neighbours; // by particle
  int index_mask;
};

struct TypeCoefficients {
  double epsilon, stiffness, curvature;
};

// Four numbers per particle in each table. Single-precision positions are 32-bit fixed-point
// numbers that wrap round, so that a separation is as exact in a large box as in a small one.
template <class Real> struct Tables {
  Real *places;     // position; half the stiffness
  Real *directors;  // director; dU/d(density)
  Real *curvatures; // zeros; the curvature. Null if all are zero.
};

struct Inputs {
  const double *position, *quaternion;
  const int *type;
  const TypeCoefficients *coefficients; // by type
};

// One particle's half of each of its pairs.
struct Share {
  double repulsion, tilt, bend;
  double virial[6];
};

struct Outputs {
  double *force, *torque; // added to
  Share *shares;          // by particle, unless null
};

template <Isa isa, class Real> struct Passes {
  // Fills the tables, and returns whether a particle is further than `leash` from its anchor.
  static bool load(const Inputs &inputs, Range range, const Tables<Real> &tables,
                   const double *anchors, double leash);
  // Writes the rows of the `slice.members` members from `first` on, with the neighbours that are
  // within the ranges plus `skin`. Returns a member that is at one place with another, or -1.
  static int prune(const LongList &list, int first, const Real *places, double skin, Slice &slice,
                   int *rows);
  // Sets each member's density, and dU/d(density).
  static void densities(const Slices &slices, const Inputs &inputs, const Tables<Real> &tables,
                        double *density, double *slope);
  static void forces(const Slices &slices, const Tables<Real> &tables, const Outputs &outputs);
};

} // namespace pyclathrin::meshless
