#include "kernels/meshless/contact.h"

#include "kernels/oriented/simd_pair_loop.h"

namespace pyclathrin::meshless {

template <> int contacts<compiled_isa>(const ContactLaw &law, const PairTask &task) {
  if (is_one_side(law.sides)) return evaluate_pairs(Contact<true>{law}, task);
  return evaluate_pairs(Contact<false>{law}, task);
}

} // namespace pyclathrin::meshless
