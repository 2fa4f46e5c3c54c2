// Packs of numbers as wide as the instruction set being compiled. Only for *.simd.cpp files.
// Packs are compiler vector types: arithmetic, comparisons and `?:` act lane by lane.
#pragma once

#include "kernels/cpu/isa.h"
#include "kernels/math/real.h"

#include <cstdint>
#include <cstring>
#if defined(__AVX2__)
#include <immintrin.h>
#elif defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace pyclathrin {
inline namespace PYCLATHRIN_ISA {

constexpr Isa compiled_isa = Isa::PYCLATHRIN_ISA;
constexpr int pack_bytes = 4 * float_lanes(compiled_isa);

using Floats [[gnu::vector_size(pack_bytes)]] = float;
using Doubles [[gnu::vector_size(pack_bytes)]] = double;
using Words [[gnu::vector_size(pack_bytes)]] = std::uint32_t;
using Ints [[gnu::vector_size(pack_bytes)]] = std::int32_t;

template <class Real> struct PackOf;
template <> struct PackOf<float> {
  using type = Floats;
};
template <> struct PackOf<double> {
  using type = Doubles;
};
template <class Real> using Pack = typename PackOf<Real>::type;
template <class Real> constexpr int lanes = pack_bytes / static_cast<int>(sizeof(Real));

template <class Real> PYCLATHRIN_INLINE Pack<Real> load(const Real *from) {
  Pack<Real> pack;
  std::memcpy(&pack, from, sizeof pack);
  return pack;
}

// Copies the bits of one number into every lane.
template <class Real> PYCLATHRIN_INLINE Pack<Real> broadcast(const Real *from) {
  Pack<Real> pack;
  for (int lane = 0; lane < lanes<Real>; ++lane) pack[lane] = *from;
  return pack;
}

template <class P> PYCLATHRIN_INLINE void store(Lane<P> *to, P pack) {
  std::memcpy(to, &pack, sizeof pack);
}

template <class To, class From> PYCLATHRIN_INLINE To same_bits(From from) {
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

} // namespace PYCLATHRIN_ISA

#if defined(__AVX2__) && !defined(__AVX512F__) // GCC would compare and blend
template <> PYCLATHRIN_INLINE Floats max(Floats a, Floats b) { return _mm256_max_ps(a, b); }
#endif

#if defined(__AVX512F__)
// The masked forms, because GCC 12 warns of an uninitialised value inside the plain ones.
template <> PYCLATHRIN_INLINE Floats sqrt(Floats a) { return _mm512_maskz_sqrt_ps(0xffff, a); }
template <> PYCLATHRIN_INLINE Doubles sqrt(Doubles a) { return _mm512_maskz_sqrt_pd(0xff, a); }
#elif defined(__AVX2__)
template <> PYCLATHRIN_INLINE Floats sqrt(Floats a) { return _mm256_sqrt_ps(a); }
template <> PYCLATHRIN_INLINE Doubles sqrt(Doubles a) { return _mm256_sqrt_pd(a); }
#elif defined(__SSE2__)
template <> PYCLATHRIN_INLINE Floats sqrt(Floats a) { return _mm_sqrt_ps(a); }
template <> PYCLATHRIN_INLINE Doubles sqrt(Doubles a) { return _mm_sqrt_pd(a); }
#else
template <> PYCLATHRIN_INLINE Floats sqrt(Floats a) {
  for (int lane = 0; lane < lanes<float>; ++lane) a[lane] = __builtin_sqrtf(a[lane]);
  return a;
}
template <> PYCLATHRIN_INLINE Doubles sqrt(Doubles a) {
  for (int lane = 0; lane < lanes<double>; ++lane) a[lane] = __builtin_sqrt(a[lane]);
  return a;
}
#endif

} // namespace pyclathrin
