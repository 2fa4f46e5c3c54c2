// Normal random numbers for a pack of particles.
#pragma once

#include "kernels/random.h"
#include "kernels/simd_math.h"

namespace pyclathrin {
inline namespace PYCLATHRIN_ISA {

// Box-Muller: two independent normal numbers, out to 6.6 standard deviations.
PYCLATHRIN_INLINE SineCosine<Floats> normal_pair(Words radial, Words angular) {
  constexpr float scale = 0x1p-31F;
  const Floats uniform =
      scale * (__builtin_convertvector(same_bits<Ints>(radial >> 1), Floats) + 0.5F);
  const Floats radius = sqrt(max(-2 * log(uniform), Floats{}));
  // Half the angle lies in [-pi/2, pi/2], where the series hold.
  const auto half = sine_cosine(static_cast<float>(pi / 2 * scale) *
                                __builtin_convertvector(same_bits<Ints>(angular), Floats));
  return {radius * 2 * half.sine * half.cosine,
          radius * (half.cosine * half.cosine - half.sine * half.sine)};
}

// Fills the first two or three pairs of rows with normal numbers for each of the particles `ids`.
template <int capacity>
PYCLATHRIN_INLINE void six_normals(const RandomKey &key, std::uint64_t step, const int *ids,
                                   int count, float (&rows)[6][capacity], int pairs = 3) {
  std::uint32_t padded[capacity] = {};
  for (int k = 0; k < count; ++k) padded[k] = static_cast<std::uint32_t>(ids[k]);
  for (int k = 0; k < count; k += lanes<float>) {
    Words particle;
    std::memcpy(&particle, padded + k, sizeof particle);
    const auto keep = [&](long pair, const SineCosine<Floats> &normals) {
      store(rows[2 * pair] + k, normals.sine);
      store(rows[2 * pair + 1] + k, normals.cosine);
    };
    const auto first = random_words(key, step, particle, 0);
    keep(0, normal_pair(first.word[0], first.word[1]));
    keep(1, normal_pair(first.word[2], first.word[3]));
    if (pairs < 3) continue;
    const auto second = random_words(key, step, particle, 1);
    keep(2, normal_pair(second.word[0], second.word[1]));
  }
}

} // namespace PYCLATHRIN_ISA
} // namespace pyclathrin
