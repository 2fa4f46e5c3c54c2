// The Markov chain that all moves advance. It samples exp(-U / kT + w(U_contact)).
#pragma once

#include "kernels/patchy/sampler/molecules.h"
#include "kernels/sampling/monte_carlo.h"

#include <vector>

namespace pyclathrin::patchy {

// Multicanonical weights: linear between evenly spaced values, and constant beyond the ends.
struct Weights {
  double first = 0, spacing = 1;
  std::vector<double> values;

  double at(double coordinate) const {
    if (values.empty()) return 0;
    const auto last = static_cast<double>(values.size() - 1);
    const double place = std::clamp((coordinate - first) / spacing, 0.0, last);
    const auto below = static_cast<std::size_t>(std::min(place, last - 1));
    const double fraction = place - static_cast<double>(below);
    return (1 - fraction) * values[below] + fraction * values[below + 1];
  }
};

class Chain {
public:
  // The weights are a function of the contact energy in units of `epsilon`.
  Chain(Molecules &molecules, RandomStream &rng, const Weights &weights, double epsilon)
      : molecules(molecules), rng(rng), contact_energy(molecules.total_contact_energy()),
        weights(weights), epsilon(epsilon) {}

  // The Metropolis-Hastings rule. `odds` is the density of the reverse proposal over this one's.
  bool accept(double contact_change, double other_change = 0, double odds = 1) {
    const double change = contact_change + other_change;
    if (!(change < HUGE_VAL && odds > 0)) return false;
    const double after = contact_energy + contact_change;
    const double gain = weights.at(after / epsilon) - weights.at(contact_energy / epsilon);
    if (!(change - rng.thermal_energy * gain < rng.metropolis_threshold(odds))) return false;
    contact_energy = after;
    return true;
  }

  // Whether a pin forbids a move of these beads together. Such an attempt says nothing of its size.
  bool meets_pin(Range beads) { return met_pin = molecules.has_pin(beads); }

  // Tries a rigid motion of a molecule whose contact energy is `energy`, which it keeps up to date.
  // odds(new energy) is only asked for if the molecule fits.
  template <class Odds>
  bool try_motion(int molecule, const Pose &motion, double &energy, Odds odds) {
    if (meets_pin(molecules.ranges[molecule])) return false;
    const double after = molecules.energy_after(molecule, motion, energy, trial);
    if (!(after < HUGE_VAL) || !accept(after - energy, 0, odds(after))) return false;
    molecules.place(molecules.ranges[molecule], trial.data());
    energy = after;
    return true;
  }

  bool try_motion(int molecule, const Pose &motion, double odds = 1) {
    double energy = molecules.contact_energy(molecules.ranges[molecule]);
    return try_motion(molecule, motion, energy, [=](double) { return odds; });
  }

  Molecules &molecules;
  RandomStream &rng;
  double contact_energy;
  std::vector<Pose> trial; // scratch space
  bool met_pin = false;

private:
  const Weights &weights;
  double epsilon;
};

} // namespace pyclathrin::patchy
