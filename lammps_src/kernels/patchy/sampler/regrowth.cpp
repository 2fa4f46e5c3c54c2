#include "kernels/patchy/sampler/moves.h"

namespace pyclathrin::patchy {
namespace {

// A unit vector with the density exp(stiffness * cos(angle to `mean`)).
Vec3<double> direction_near(RandomStream &rng, const Vec3<double> &mean, double stiffness) {
  const double versine = -std::log1p(rng.uniform() * std::expm1(-2 * stiffness)) / stiffness;
  const double sine = std::sqrt(std::max(versine * (2 - versine), 0.0));
  return (1 - versine) * mean + sine * unit(reject(rng.normals(), mean));
}

// An angle with the density exp(stiffness * cos(angle)), under the envelope that follows from
// 1 - cos(a) >= 2 (a / pi)^2.
double angle_near_zero(RandomStream &rng, double stiffness) {
  for (;;) {
    const double normal = rng.normal(), angle = normal * M_PI / (2 * std::sqrt(stiffness));
    const double ratio = std::exp(normal * normal / 2 - stiffness * (1 - std::cos(angle)));
    if (std::abs(angle) < M_PI && rng.uniform() < ratio) return angle;
  }
}

// A length with the density r^2 exp(-k (r - rest)^2 / 2), under the envelope that follows from
// x <= exp(x - 1).
double length_near(RandomStream &rng, double rest, double k) {
  for (;;) {
    const double x = 1 + (2 / (k * rest) + rng.normal() / std::sqrt(k)) / rest;
    if (x > 0 && rng.uniform() < x * x * std::exp(2 - 2 * x)) return x * rest;
  }
}

// An exact draw from a bond's Boltzmann distribution. The measure of the child's pose is a product
// of those of the length, of the bond's direction in each of the two frames, and of the twist.
Pose child_of(RandomStream &rng, const Pose &parent, const BondCoefficients &c) {
  const double beta = 1 / rng.thermal_energy;
  const Vec3<double> in_parent = direction_near(rng, c.end_i.bend, beta * c.bend);
  const Vec3<double> in_child = direction_near(rng, -c.end_j.bend, beta * c.bend);
  const double half_twist = angle_near_zero(rng, beta * c.twist) / 2;
  const Quaternion<double> twist{std::cos(half_twist), {std::sin(half_twist), 0, 0}};
  const Quaternion<double> turn =
      frame_of(in_parent, c.end_i.twist) * twist * inverse(frame_of(in_child, c.end_j.twist));
  return parent * Pose{length_near(rng, c.length, beta * c.k) * in_parent, turn};
}

struct Growth {
  double log_weight = 0; // Rosenbluth's
  double energy = 0;
};

// Fills `poses` with a new branch; or, if it `retraces`, weighs the one that is there.
Growth grow(const Chain &chain, Range branch, int trials, bool retraces, Pose *poses) {
  const Molecules &all = chain.molecules;
  RandomStream &rng = chain.rng;
  Growth growth;
  for (int bead = branch.begin; bead < branch.end; ++bead) {
    const int parent = all.beads[bead].parent;
    const Pose from = retraces || bead == branch.begin ? all[parent] : poses[parent - branch.begin];
    // Weights are relative to the lowest energy so far, so that they cannot all underflow.
    double sum = 0, lowest = HUGE_VAL, chosen = 0;
    for (int trial = 0; trial < trials; ++trial) {
      const bool is_old = retraces && trial == 0;
      const Pose pose = is_old ? all[bead] : child_of(rng, from, all.bonds[all.beads[bead].bond]);
      const double energy = all.contact_energy(bead, pose);
      if (energy < lowest) sum *= std::exp((energy - lowest) / rng.thermal_energy);
      lowest = std::min(lowest, energy);
      const double weight = std::exp((lowest - energy) / rng.thermal_energy);
      sum += weight;
      if (retraces ? !is_old : rng.uniform() * sum >= weight) continue;
      chosen = energy;
      if (!retraces) poses[bead - branch.begin] = pose;
    }
    growth.log_weight += std::log(sum) - lowest / rng.thermal_energy;
    growth.energy += chosen;
  }
  return growth;
}

} // namespace

bool regrow_branch(Chain &chain, int trials) {
  Molecules &all = chain.molecules;
  const auto [root, end] = all.ranges[chain.rng.below(all.count())];
  if (end - root < 2) return false;
  const int first = root + 1 + chain.rng.below(end - root - 1);
  const Range branch{first, all.beads[first].branch_end};
  if (chain.meets_pin(branch)) return false;
  chain.trial.resize(branch.end - branch.begin);
  const Growth fresh = grow(chain, branch, trials, false, chain.trial.data());
  const Growth old = grow(chain, branch, trials, true, nullptr);
  // The Rosenbluth weights take the place of the Boltzmann factor.
  const double change = fresh.energy - old.energy;
  const double cost = chain.rng.thermal_energy * (old.log_weight - fresh.log_weight);
  if (!chain.accept(change, cost - change)) return false;
  all.place(branch, chain.trial.data());
  return true;
}

} // namespace pyclathrin::patchy
