// Counter-based random numbers: Threefry-4x32-20 (Salmon et al., SC 2011). A draw is a pure
// function of (seed, stream, replica, step, particle ID, draw), so it does not depend on ranks,
// threads or the order of atoms, and a restart has no state to keep.
#pragma once

#include "kernels/math/inline.h"

#include <cstdint>

namespace pyclathrin {

struct RandomKey {
  std::uint64_t seed;
  std::uint32_t stream; // tells the fixes of one simulation apart
  std::uint32_t replica;
};

template <class Word> struct FourWords {
  Word word[4];
};

// `Word` is std::uint32_t or a pack of them.
template <class Word>
PYCLATHRIN_INLINE FourWords<Word> random_words(const RandomKey &key, std::uint64_t step,
                                               Word particle, std::uint32_t draw) {
  constexpr int rotations[8][2] = {{10, 26}, {11, 21}, {13, 27}, {23, 5},
                                   {6, 20},  {17, 11}, {25, 10}, {18, 20}};
  std::uint32_t schedule[5] = {static_cast<std::uint32_t>(key.seed),
                               static_cast<std::uint32_t>(key.seed >> 32), key.stream, key.replica};
  schedule[4] = 0x1BD11BDAU ^ schedule[0] ^ schedule[1] ^ schedule[2] ^ schedule[3];

  FourWords<Word> state{{Word{} + static_cast<std::uint32_t>(step),
                         Word{} + static_cast<std::uint32_t>(step >> 32), particle, Word{} + draw}};
  Word *const x = state.word;
  for (int k = 0; k < 4; ++k) x[k] += schedule[k];
#ifdef __CUDACC__
#pragma unroll
#else
#pragma GCC unroll 20
#endif
  for (std::uint32_t round = 0; round < 20; ++round) {
    const int partners[2] = {round % 2 ? 3 : 1, round % 2 ? 1 : 3};
    for (long half = 0; half < 2; ++half) {
      Word &partner = x[partners[half]];
      const int by = rotations[round % 8][half];
      x[2 * half] += partner;
      partner = ((partner << by) | (partner >> (32 - by))) ^ x[2 * half];
    }
    if (round % 4 == 3) {
      const std::uint32_t injection = round / 4 + 1;
      for (std::uint32_t k = 0; k < 4; ++k) x[k] += schedule[(injection + k) % 5];
      x[3] += injection;
    }
  }
  return state;
}

} // namespace pyclathrin
