#include "kernels/subunit/normals.h"

#include "kernels/simd_random.h"

namespace pyclathrin::subunit {

template <>
void draw_normals<compiled_isa>(const RandomKey &key, std::uint64_t block, float *normals) {
  constexpr long row = normals_in_block / 4;
  Words number{};
  for (int lane = 0; lane < lanes<float>; ++lane) number[lane] = lane;
  for (int k = 0; k < row; k += lanes<float>, number += lanes<float>) {
    const auto words = random_words(key, block, number, 0);
    for (long pair = 0; pair < 2; ++pair) {
      const auto two = normal_pair(words.word[2 * pair], words.word[2 * pair + 1]);
      store(normals + 2 * pair * row + k, two.sine);
      store(normals + (2 * pair + 1) * row + k, two.cosine);
    }
  }
}

} // namespace pyclathrin::subunit
