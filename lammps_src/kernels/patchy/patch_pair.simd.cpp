#include "kernels/patchy/patch_pair.h"

#include "kernels/oriented/simd_pair_loop.h"

namespace pyclathrin::patchy {

template <>
int patch_pairs<compiled_isa>(const PairCoefficients &coefficients, const PairTask &task) {
  if (coefficients.has_patches) return evaluate_pairs(CoreAndPatches(coefficients), task);
  return evaluate_pairs(Core{coefficients}, task);
}

} // namespace pyclathrin::patchy
