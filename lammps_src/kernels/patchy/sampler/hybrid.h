// Hybrid Monte Carlo (Duane et al. 1987) of the whole system, with the force kernels of the
// dynamics. A body is a bead, or a molecule held in its present shape. Masses do not change what is
// sampled, so every body turns like a sphere, with an inertia that lets it take the longest step.
#pragma once

#include "kernels/patchy/sampler/chain.h"
#include "kernels/patchy/sampler/neighbour_list.h"

namespace pyclathrin::patchy {

class Hybrid {
public:
  explicit Hybrid(bool rigid) : rigid(rigid) {}

  bool attempt(Chain &chain, double time_step, int steps);

  // A little beyond the limit of stability, for molecules that are packed into a cage.
  double longest_step(const Molecules &all, double epsilon) const;

private:
  void start(Chain &chain);
  void place_beads(const Molecules &all);
  bool find_forces(const Molecules &all); // false if the trajectory has blown up
  // Takes from a vector and an axial vector of each body what its pins forbid.
  void pin(const Molecules &all, std::vector<double> &along, std::vector<double> &about) const;
  double kinetic_energy() const;

  bool rigid; // the bodies are molecules
  // Of the bodies.
  std::vector<double> position, quaternion, velocity, angular_momentum, force, torque;
  std::vector<double> inverse_mass, inverse_inertia;
  // Of the beads, and then of their images.
  std::vector<double> bead_position, bead_quaternion, bead_force, bead_torque;
  std::vector<Pose> in_body, before;
  NeighbourList list;
  PairBatches bonds;
};

} // namespace pyclathrin::patchy
