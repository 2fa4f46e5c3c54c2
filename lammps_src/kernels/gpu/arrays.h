// What the meshless membrane keeps in a GPU's memory, and what one launch is told.
#pragma once

#include "kernels/math/random.h"
#include "kernels/meshless/rod_bond.h"
#include "kernels/oriented/sphere_step.h"

#include <cstdint>

namespace pyclathrin::gpu {

// The state is a table of doubles with a column for each particle. These are the first rows.
enum Row : std::uint8_t {
  position_row = 0,
  velocity_row = 3,
  momentum_row = 6,
  force_row = 9,
  torque_row = 12,
  quaternion_row = 15,
  state_rows = 19,
};

// The sums of a tally. Each virial has six components in the order xx, yy, zz, xy, xz, yz.
enum Term : std::uint8_t {
  repulsion_term = 0,
  attraction_term = 1,
  tilt_term = 2,
  bend_term = 3,
  rod_terms = 4, // three, in the order of RodTerm
  angle_term = 7,
  pair_virial = 8,
  bond_virial = 14,
  angle_virial = 20,
  term_count = 26,
};

constexpr int partial_sums = 256; // of each term, which the host adds up

// A position in fixed point. The box is 2^32 long, so a difference is that of the nearest images.
struct alignas(16) Place {
  std::uint32_t x, y, z;
  int label; // the particle's type; in the table that is sorted by cell, its index
};

struct alignas(16) Heading {
  Vec3<float> director;
  float slope; // dU/d(density)
};

struct Constants {
  double inverse_mass, inverse_inertia; // zero for a particle that does not move, or turn
  int id, type;
};

struct alignas(8) Span {
  int begin, end;
};

struct alignas(8) BondEnd {
  int partner, type;
};

struct alignas(16) Bend {
  int first, middle, last, type;
};

struct alignas(16) BeadCoefficients {
  float half_stiffness, curvature, epsilon;
};

// Of the energy k (cos(theta) - cosine)^2.
struct alignas(8) BendCoefficients {
  float k, cosine;
};

enum class Fault : std::uint8_t { crowded, broken_bond, runaway };

struct Status {
  static constexpr unsigned long long no_failure = ~0ULL;

  // The first one: the step of the launch in the highest 24 bits, then the Fault, then the
  // particle.
  unsigned long long failure = no_failure;
  std::int64_t stale_at = -1; // the last step that has needed new lists
  int sorted = 0;             // the particles that have a place in the table sorted by cell
  int builds = 0;
};

struct Box {
  Vec3<double> origin, per_length; // per_length converts to fixed point
  Vec3<float> unit;                // and this back
  Vec3<int> cells;
};

// A particle has a team of threads, and each member has a `slot` with a share of its neighbours.
// Entry k of a slot's list is at [k * slots() + slot], so that a warp reads adjacent entries.
struct Arrays {
  int count, team, list_rows;
  Box box;
  float skin;

  double *state, *densities;
  Constants *constants;
  Place *places;     // one table for even steps and one for odd ones, so that a particle may move
  Heading *headings; // while others still read where it was

  Place *anchors, *sorted; // the places at the last build of the lists
  int *last_in_cell, *previous_in_cell, *ranks;
  Span *cell_spans;
  int *listed, *listed_counts; // within the range and the skin
  int *near, *near_counts;     // within the range at this step

  Span *bond_spans, *bend_spans;
  BondEnd *bonds;
  Bend *bends;

  double *shares, *partial; // of a tally
  Status *status;

  PYCLATHRIN_INLINE int slots() const { return count * team; }
};

// What may differ from one step to the next.
struct Moment {
  double loss;            // of momentum to the bath; zero without one
  float noise;            // the speed that the bath gives a unit mass
  int beads, rods, bends; // where the step's coefficients start in their tables
};

// The steps of one launch.
struct Stretch {
  std::int64_t first_step;
  int steps;
  oriented::Step step;
  bool spin;
  RandomKey key;

  Moment *moments;
  BeadCoefficients *beads;
  meshless::RodCoefficients *rods;
  BendCoefficients *bends;
};

} // namespace pyclathrin::gpu
