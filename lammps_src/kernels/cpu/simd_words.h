// Packs of whole numbers: counting, converting, and reading them as angles.
#pragma once

#include "kernels/cpu/simd_math.h"

namespace pyclathrin {
inline namespace PYCLATHRIN_ISA {

PYCLATHRIN_INLINE Ints counting_from(int first) {
  Ints numbers{};
  for (int lane = 0; lane < lanes<float>; ++lane) numbers[lane] = lane;
  return numbers + first;
}

PYCLATHRIN_INLINE Floats signed_value(Words words) {
  return __builtin_convertvector(same_bits<Ints>(words), Floats);
}

template <class P> PYCLATHRIN_INLINE P load_as(const void *from) {
  P pack;
  std::memcpy(&pack, from, sizeof pack);
  return pack;
}

template <class P> PYCLATHRIN_INLINE void store_bits(void *to, P pack) {
  std::memcpy(to, &pack, sizeof pack);
}

// A full circle is 2^32.
PYCLATHRIN_INLINE SineCosine<Floats> on_circle(Words angle) {
  const auto half = sine_cosine(static_cast<float>(pi * 0x1p-32) * signed_value(angle));
  return {2 * half.sine * half.cosine, half.cosine * half.cosine - half.sine * half.sine};
}

} // namespace PYCLATHRIN_ISA
} // namespace pyclathrin
