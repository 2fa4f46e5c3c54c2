// What goes into and comes out of a kernel for pairs of oriented particles.
#pragma once

#include "kernels/cpu/isa.h"
#include "kernels/oriented/pair_law.h"

namespace pyclathrin {

struct IndexPair {
  int i, j;
};

struct Particles {
  const double *position;   // three per particle
  const double *quaternion; // four per particle
  double *force, *torque;   // three per particle, added to
  int receivers;            // only particles below this index receive forces and torques
};

struct PairResult {
  int i, j;
  double energy[max_energy_terms];
  Vec3<double> force; // on i
};

// A kernel evaluates the pairs within its cutoff and returns how many there were.
struct PairTask {
  const IndexPair *pairs;
  int count;
  Particles particles;
  Precision precision;
  PairResult *results; // one per evaluated pair, unless null
};

} // namespace pyclathrin
