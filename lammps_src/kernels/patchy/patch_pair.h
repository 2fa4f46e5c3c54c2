// The interaction of two patchy beads: Matthews and Likos (2013), Eqs. 1 and 2.
#pragma once

#include "kernels/math/well.h"
#include "kernels/oriented/pairs.h"

namespace pyclathrin::patchy {

enum PairTerm : std::uint8_t { repulsion, attraction };

// An angular factor that is 1 up to `plateau` and falls to 0 over a further `ramp`.
struct Window {
  double plateau, ramp;
};

struct Patch {
  Vec3<double> direction, twist; // unit vectors in the body frame
};

struct PairCoefficients {
  double epsilon, sigma;
  double attraction; // gamma_att
  Window cone, twist;
  bool has_patches;
  Patch patch_i, patch_j;

  PYCLATHRIN_INLINE double cutoff() const {
    return sigma * (has_patches ? well::range : well::core_range);
  }
};

template <Isa isa> int patch_pairs(const PairCoefficients &coefficients, const PairTask &task);

} // namespace pyclathrin::patchy
