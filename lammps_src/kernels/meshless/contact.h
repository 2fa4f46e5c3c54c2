// A bead against a particle of a meshless membrane, whose director tells the two sides apart.
#pragma once

#include "kernels/math/sides.h"
#include "kernels/math/well.h"
#include "kernels/oriented/pairs.h"

namespace pyclathrin::meshless {

struct ContactLaw {
  double epsilon, sigma;
  double attraction; // gamma_att
  double onset;      // the cosine between director and bead from which the well is whole
  Sides sides;       // that attract
  bool bead_is_first;

  PYCLATHRIN_INLINE double cutoff() const {
    return sigma * (sides == Sides::neither ? well::core_range : well::range);
  }
};

template <Isa isa> int contacts(const ContactLaw &law, const PairTask &task);

} // namespace pyclathrin::meshless
