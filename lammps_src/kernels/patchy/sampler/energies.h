// The energy of one pair or one bond, without forces: what a Monte Carlo move needs.
#pragma once

#include "kernels/math/pose.h"
#include "kernels/patchy/oriented_bond.h"
#include "kernels/patchy/patch_pair.h"

namespace pyclathrin::patchy {

inline double bond_energy(const BondCoefficients &c, const Pose &i, const Pose &j) {
  const auto found = OrientedBond{c}(geometry_of(j.position - i.position, i.turn, j.turn));
  return found.energy[stretch] + found.energy[bend] + found.energy[twist];
}

struct ContactLaw : CoreAndPatches {
  ContactLaw() : CoreAndPatches(PairCoefficients{}) {}
  explicit ContactLaw(const PairCoefficients &c) : CoreAndPatches(c) {
    cone.enable_shortcuts();
    twist_factor.enable_shortcuts();
  }

  // For beads turned by `i` and `j`, with the separation `d` from i to j.
  double energy(const Vec3<double> &d, const Quaternion<double> &i,
                const Quaternion<double> &j) const {
    if (dot(d, d) >= cutoff() * cutoff()) return 0;
    if (!c.has_patches) return Core{c}(geometry_of(d)).energy[repulsion];
    const auto found = (*this)(geometry_of(d, i, j));
    return found.energy[repulsion] + found.energy[attraction];
  }
};

} // namespace pyclathrin::patchy
