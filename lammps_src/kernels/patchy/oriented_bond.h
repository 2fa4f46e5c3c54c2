// A spring that also holds the orientations of its two beads: Matthews and Likos (2013), Sec. A.2.
#pragma once

#include "kernels/oriented/pairs.h"

namespace pyclathrin::patchy {

enum BondTerm : std::uint8_t { stretch, bend, twist };

// Unit vectors in the body frame of one end. At rest `bend` points at the other end.
struct BondEnd {
  Vec3<double> bend, twist;
};

struct BondCoefficients {
  double k, length, bend, twist;
  BondEnd end_i, end_j;
};

template <Isa isa> int oriented_bonds(const BondCoefficients &coefficients, const PairTask &task);

} // namespace pyclathrin::patchy
