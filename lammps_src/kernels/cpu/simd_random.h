// Normal random numbers for a pack of particles.
#pragma once

#include "kernels/cpu/simd_words.h"
#include "kernels/math/random.h"

namespace pyclathrin {
inline namespace PYCLATHRIN_ISA {

// Exponentially distributed, out to 22.
PYCLATHRIN_INLINE Floats exponential(Words word) {
  return -log(0x1p-31F * (signed_value(word >> 1) + 0.5F));
}

PYCLATHRIN_INLINE Floats normal_radius(Words word) {
  return sqrt(max(2 * exponential(word), Floats{}));
}

PYCLATHRIN_INLINE SineCosine<Floats> at_angle(Floats radius, Words angle) {
  const SineCosine<Floats> unit = on_circle(angle);
  return {radius * unit.sine, radius * unit.cosine};
}

// Box-Muller: two independent normal numbers, out to 6.6 standard deviations.
PYCLATHRIN_INLINE SineCosine<Floats> normal_pair(Words radial, Words angular) {
  return at_angle(normal_radius(radial), angular);
}

// Fills the first two or three pairs of rows with normal numbers for each of the particles `ids`.
template <int capacity>
PYCLATHRIN_INLINE void six_normals(const RandomKey &key, std::uint64_t step, const int *ids,
                                   int count, float (&rows)[6][capacity], int pairs = 3) {
  std::uint32_t padded[capacity] = {};
  for (int k = 0; k < count; ++k) padded[k] = static_cast<std::uint32_t>(ids[k]);
  // Each loop is one long chain of dependent steps; apart, the chains of several packs overlap.
  Words words[6][capacity / lanes<float>];
  const int packs = (count + lanes<float> - 1) / lanes<float>;
  for (long k = 0; k < packs; ++k) {
    Words particle;
    std::memcpy(&particle, padded + k * lanes<float>, sizeof particle);
    const auto first = random_words(key, step, particle, 0);
    for (int w = 0; w < 4; ++w) words[w][k] = first.word[w];
    if (pairs < 3) continue;
    const auto second = random_words(key, step, particle, 1);
    for (int w = 0; w < 2; ++w) words[4 + w][k] = second.word[w];
  }
  for (long row = 0; row < 2L * pairs; row += 2) {
    for (long k = 0; k < packs; ++k)
      store(rows[row] + k * lanes<float>, normal_radius(words[row][k]));
    for (long k = 0; k < packs; ++k) {
      const auto normals = at_angle(load(rows[row] + k * lanes<float>), words[row + 1][k]);
      store(rows[row] + k * lanes<float>, normals.sine);
      store(rows[row + 1] + k * lanes<float>, normals.cosine);
    }
  }
}

} // namespace PYCLATHRIN_ISA
} // namespace pyclathrin
