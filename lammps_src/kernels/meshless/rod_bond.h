// The bond between two beads of a protein rod: Noguchi (2016), Sec. II B.
#pragma once

#include "kernels/oriented/pairs.h"

namespace pyclathrin::meshless {

enum RodTerm : std::uint8_t { stretch, extra_tilt, extra_bend };

struct PairAlignment {
  double stiffness, curvature; // k and C_bd
};

// The bond takes the pair style's tilt and bend off its two beads, and puts its own in their place.
struct RodCoefficients {
  double k, length;
  PairAlignment own, replaced;
};

template <Isa isa> int rod_bonds(const RodCoefficients &coefficients, const PairTask &task);

} // namespace pyclathrin::meshless
