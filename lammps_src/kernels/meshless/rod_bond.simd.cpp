#include "kernels/meshless/rod_bond.h"

#include "kernels/oriented/simd_pair_loop.h"

namespace pyclathrin::meshless {

template <> int rod_bonds<compiled_isa>(const RodCoefficients &coefficients, const PairTask &task) {
  return evaluate_pairs(RodBond{coefficients}, task);
}

} // namespace pyclathrin::meshless
