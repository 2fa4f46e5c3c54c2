#include "kernels/patchy/oriented_bond.h"

#include "kernels/oriented/simd_pair_loop.h"

namespace pyclathrin::patchy {

template <>
int oriented_bonds<compiled_isa>(const BondCoefficients &coefficients, const PairTask &task) {
  return evaluate_pairs(OrientedBond{coefficients}, task);
}

} // namespace pyclathrin::patchy
