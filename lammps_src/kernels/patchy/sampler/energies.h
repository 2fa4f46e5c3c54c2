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

struct ContactLaw {
  PairLaw c;
  CoreAndPatches single{c};

  explicit ContactLaw(const PairLaw &law = {}) : c(law) {
    single.cone.enable_shortcuts();
    single.twist_factor.enable_shortcuts();
  }

  // For beads turned by `i` and `j`, with the separation `d` from i to j.
  double energy(const Vec3<double> &d, const Quaternion<double> &i,
                const Quaternion<double> &j) const {
    if (dot(d, d) >= c.cutoff() * c.cutoff()) return 0;
    if (!c.has_patches) return Core{c}(geometry_of(d)).energy[repulsion];
    const PairGeometry<double> pair = geometry_of(d, i, j);
    const auto found = c.binding_count > 0 ? CoreAndBindings{c}(pair) : single(pair);
    return found.energy[repulsion] + found.energy[attraction];
  }
};

} // namespace pyclathrin::patchy
