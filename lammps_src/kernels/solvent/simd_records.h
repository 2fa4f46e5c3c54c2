// Between packs, which hold one number of many particles or cells, and records, which hold several
// numbers of one.
#pragma once

#include "kernels/cpu/simd_gather.h"
#include "kernels/cpu/simd_words.h"
#include "kernels/solvent/cells.h"

namespace pyclathrin {
inline namespace PYCLATHRIN_ISA {

constexpr int cache_line = 64;

// Asks for `count` records to be brought into the second-level cache.
template <class Record> PYCLATHRIN_INLINE void prefetch(const Record *from, int count = 1) {
  constexpr int per_line = cache_line / sizeof(Record);
  for (int k = 0; k < count; k += per_line) __builtin_prefetch(from + k, 0, 2);
}

struct Turns {
  Records<Floats> mean_and_scale, axis_and_cosine;
};

PYCLATHRIN_INLINE void store_turns(solvent::Turn *to, const Turns &turns) {
  const Unpacked<float> front(turns.mean_and_scale), back(turns.axis_and_cosine);
#pragma GCC unroll 16
  for (int lane = 0; lane < lanes<float>; ++lane) {
    auto *words = reinterpret_cast<float *>(to + lane);
    std::memcpy(words, front[lane], 4 * sizeof(float));
    std::memcpy(words + 4, back[lane], 4 * sizeof(float));
  }
}

#ifdef __AVX2__
// A turn is read whole. The transpose then leaves its two records in alternate 128 bits.
#ifdef __AVX512F__
PYCLATHRIN_INLINE Floats whole_turns(const solvent::Turn *turns, const int *cell) {
  const Floats low = _mm512_maskz_broadcast_f32x8(0xffff, load_as<__m256>(turns + cell[0]));
  return _mm512_mask_broadcast_f32x8(low, 0xff00, load_as<__m256>(turns + cell[8]));
}
template <int record> PYCLATHRIN_INLINE Floats zipped(Floats a, Floats b) {
  const Ints order{0, 1, 2, 3, 16, 17, 18, 19, 8, 9, 10, 11, 24, 25, 26, 27};
  return _mm512_permutex2var_ps(a, same_bits<__m512i>(order + 4 * record), b);
}
#else
PYCLATHRIN_INLINE Floats whole_turns(const solvent::Turn *turns, const int *cell) {
  return load_as<Floats>(turns + cell[0]);
}
template <int record> PYCLATHRIN_INLINE Floats zipped(Floats a, Floats b) {
  return _mm256_permute2f128_ps(a, b, record == 0 ? 0x20 : 0x31);
}
#endif

template <int record>
PYCLATHRIN_INLINE Records<Floats> zipped(const Records<Floats> &a, const Records<Floats> &b) {
  return {{zipped<record>(a.vector.x, b.vector.x), zipped<record>(a.vector.y, b.vector.y),
           zipped<record>(a.vector.z, b.vector.z)},
          zipped<record>(a.scalar, b.scalar)};
}

PYCLATHRIN_INLINE Turns gather_turns(const solvent::Turn *turns, const int *cell) {
  const auto at = [&](int lane) { return whole_turns(turns, cell + lane); };
  const Records<Floats> a = transposed(at(0), at(1), at(2), at(3));
  const Records<Floats> b = transposed(at(4), at(5), at(6), at(7));
  return {zipped<0>(a, b), zipped<1>(a, b)};
}
#else
PYCLATHRIN_INLINE Turns gather_turns(const solvent::Turn *turns, const int *cell) {
  int record[lanes<float>];
  for (int lane = 0; lane < lanes<float>; ++lane) record[lane] = 2 * cell[lane];
  const auto *table = reinterpret_cast<const float *>(turns);
  return {gather_records(table, record), gather_records(table + 4, record)};
}
#endif

} // namespace PYCLATHRIN_ISA
} // namespace pyclathrin
