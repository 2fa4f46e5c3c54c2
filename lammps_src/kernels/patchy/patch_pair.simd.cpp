#include "kernels/patchy/patch_pair.h"

#include "kernels/oriented/simd_pair_loop.h"

namespace pyclathrin::patchy {

template <> int patch_pairs<compiled_isa>(const PairLaw &law, const PairTask &task) {
  if (law.binding_count > 0) return evaluate_pairs(CoreAndBindings{law}, task);
  if (law.has_patches) return evaluate_pairs(CoreAndPatches(law), task);
  return evaluate_pairs(Core{law}, task);
}

} // namespace pyclathrin::patchy
