// Moving four-word records into packs and back, and summing packs in double precision.
#pragma once

#include "kernels/cpu/simd.h"

namespace pyclathrin {
inline namespace PYCLATHRIN_ISA {

template <class P> struct Records {
  Vec3<P> vector;
  P scalar;
};

#if defined(__AVX2__) && !defined(__AVX512F__)
PYCLATHRIN_INLINE Records<Doubles> transposed(Doubles a, Doubles b, Doubles c, Doubles d) {
  const Doubles ac_front = _mm256_permute2f128_pd(a, c, 0x20),
                bd_front = _mm256_permute2f128_pd(b, d, 0x20);
  const Doubles ac_back = _mm256_permute2f128_pd(a, c, 0x31),
                bd_back = _mm256_permute2f128_pd(b, d, 0x31);
  return {{_mm256_unpacklo_pd(ac_front, bd_front), _mm256_unpackhi_pd(ac_front, bd_front),
           _mm256_unpacklo_pd(ac_back, bd_back)},
          _mm256_unpackhi_pd(ac_back, bd_back)};
}
#endif

// Lane k gets the record at starts[k].
template <class Real>
PYCLATHRIN_INLINE Records<Pack<Real>> gather_records(const Real *const (&starts)[lanes<Real>]) {
#if defined(__AVX2__) && !defined(__AVX512F__)
  if constexpr (sizeof(Real) == 8)
    return transposed(load(starts[0]), load(starts[1]), load(starts[2]), load(starts[3]));
#endif
  Records<Pack<Real>> records{};
  for (int k = 0; k < lanes<Real>; ++k) {
    records.vector.x[k] = starts[k][0];
    records.vector.y[k] = starts[k][1];
    records.vector.z[k] = starts[k][2];
    records.scalar[k] = starts[k][3];
  }
  return records;
}

// Lane k gets the record at table + stride * index[k].
template <long stride = 4, class Real, class Index>
PYCLATHRIN_INLINE Records<Pack<Real>> gather_records(const Real *table, const Index *index) {
  const Real *starts[lanes<Real>];
  for (int k = 0; k < lanes<Real>; ++k) starts[k] = table + stride * index[k];
  return gather_records(starts);
}

#ifdef __SSE2__
// Whole records are loaded and then transposed, which is several times faster than gathering.
// `stacked` holds every fourth record, one in each 128 bits.
#if defined(__AVX512F__)
template <long stride, class Index>
PYCLATHRIN_INLINE Floats stacked(const float *table, const Index *index) {
  Floats pack = _mm512_maskz_broadcast_f32x4(0xffff, _mm_loadu_ps(table + stride * index[0]));
  pack = _mm512_mask_broadcast_f32x4(pack, 0x00f0, _mm_loadu_ps(table + stride * index[4]));
  pack = _mm512_mask_broadcast_f32x4(pack, 0x0f00, _mm_loadu_ps(table + stride * index[8]));
  return _mm512_mask_broadcast_f32x4(pack, 0xf000, _mm_loadu_ps(table + stride * index[12]));
}
template <int order> PYCLATHRIN_INLINE Floats shuffle(Floats a, Floats b) {
  return _mm512_maskz_shuffle_ps(0xffff, a, b, order);
}
#elif defined(__AVX2__)
template <long stride, class Index>
PYCLATHRIN_INLINE Floats stacked(const float *table, const Index *index) {
  return _mm256_loadu2_m128(table + stride * index[4], table + stride * index[0]);
}
template <int order> PYCLATHRIN_INLINE Floats shuffle(Floats a, Floats b) {
  return _mm256_shuffle_ps(a, b, order);
}
#else
template <long stride, class Index>
PYCLATHRIN_INLINE Floats stacked(const float *table, const Index *index) {
  return _mm_loadu_ps(table + stride * index[0]);
}
template <int order> PYCLATHRIN_INLINE Floats shuffle(Floats a, Floats b) {
  return _mm_shuffle_ps(a, b, order);
}
#endif

// Transposes four by four numbers within each 128 bits.
PYCLATHRIN_INLINE Records<Floats> transposed(Floats a, Floats b, Floats c, Floats d) {
  constexpr int fronts = 0x44, backs = 0xee, evens = 0x88, odds = 0xdd;
  const Floats ab_front = shuffle<fronts>(a, b), cd_front = shuffle<fronts>(c, d);
  const Floats ab_back = shuffle<backs>(a, b), cd_back = shuffle<backs>(c, d);
  return {{shuffle<evens>(ab_front, cd_front), shuffle<odds>(ab_front, cd_front),
           shuffle<evens>(ab_back, cd_back)},
          shuffle<odds>(ab_back, cd_back)};
}

template <long stride = 4, class Index>
PYCLATHRIN_INLINE Records<Floats> gather_records(const float *table, const Index *index) {
  return transposed(stacked<stride>(table, index), stacked<stride>(table, index + 1),
                    stacked<stride>(table, index + 2), stacked<stride>(table, index + 3));
}
#endif

// A record in double precision.
struct FourDoubles {
#ifdef __AVX2__
  using Part = __m256d;
#else
  using Part [[gnu::vector_size(16)]] = double;
#endif
  static constexpr int parts = 4 * sizeof(double) / sizeof(Part);
  Part part[parts];

  template <class Real> PYCLATHRIN_INLINE static FourDoubles of(const Real *record) {
#ifdef __AVX2__
    if constexpr (sizeof(Real) == 4) return {{_mm256_cvtps_pd(_mm_loadu_ps(record))}};
    else return {{_mm256_loadu_pd(record)}};
#else
    return {{Part{record[0], record[1]}, Part{record[2], record[3]}}};
#endif
  }

  PYCLATHRIN_INLINE void operator+=(const FourDoubles &other) {
    for (int k = 0; k < parts; ++k) part[k] += other.part[k];
  }

  PYCLATHRIN_INLINE void add_to(double *record, double sign = 1) const {
#ifdef __AVX2__
    // On the multipliers, as conversions keep the adders of AMD's processors busy.
    _mm256_storeu_pd(record,
                     _mm256_fmadd_pd(_mm256_set1_pd(sign), part[0], _mm256_loadu_pd(record)));
#else
    for (int k = 0; k < 4; ++k) record[k] += sign * part[k / 2][k % 2];
#endif
  }
};

// The reverse of gathering: the lanes of `Records`, each as four numbers in a row.
template <class Real> class Unpacked {
public:
  Unpacked() = default;
  PYCLATHRIN_INLINE explicit Unpacked(const Records<Pack<Real>> &records) { set(records); }

  // The fourth numbers mean nothing.
  PYCLATHRIN_INLINE void set(const Vec3<Pack<Real>> &vector) { set({vector, vector.z}); }

  PYCLATHRIN_INLINE void set(const Records<Pack<Real>> &records) {
    const auto &[x, y, z] = records.vector;
#ifdef __SSE2__
    if constexpr (sizeof(Real) == 4 || pack_bytes == 32) {
      const Records<Pack<Real>> rows = transposed(x, y, z, records.scalar);
      store(values + start(0), rows.vector.x);
      store(values + start(1), rows.vector.y);
      store(values + start(2), rows.vector.z);
      store(values + start(3), rows.scalar);
      return;
    }
#endif
    for (int lane = 0; lane < lanes<Real>; ++lane) {
      const Real record[] = {x[lane], y[lane], z[lane], records.scalar[lane]};
      std::memcpy(values + start(lane), record, sizeof record);
    }
  }

  PYCLATHRIN_INLINE const Real *operator[](int lane) const { return values + start(lane); }

  PYCLATHRIN_INLINE FourDoubles widened(int lane) const { return FourDoubles::of((*this)[lane]); }

  PYCLATHRIN_INLINE void add_to(double *record, int lane) const { widened(lane).add_to(record); }

  PYCLATHRIN_INLINE void add_to(float *record, int lane) const {
    using Four [[gnu::vector_size(4 * sizeof(float))]] = float;
    static_assert(sizeof(Real) == sizeof(float));
    Four own, sum;
    std::memcpy(&own, (*this)[lane], sizeof own);
    std::memcpy(&sum, record, sizeof sum);
    sum += own;
    std::memcpy(record, &sum, sizeof sum);
  }

private:
  static constexpr int start(int lane) {
    return sizeof(Real) == 4 ? lane % 4 * lanes<Real> + lane / 4 * 4 : 4 * lane;
  }

  alignas(pack_bytes) Real values[4 * lanes<Real>];
};

template <class Real>
PYCLATHRIN_INLINE void store_records(Real *table, const Records<Pack<Real>> &records) {
  const Unpacked<Real> unpacked(records);
#pragma GCC unroll 16
  for (int lane = 0; lane < lanes<Real>; ++lane)
    std::memcpy(table + 4L * lane, unpacked[lane], 4 * sizeof(Real));
}

// 1 in the lanes below `count`, and 0 in the others.
template <class P> PYCLATHRIN_INLINE P first_lanes(int count) {
  P numbers;
  for (int lane = 0; lane < lanes<Lane<P>>; ++lane) numbers[lane] = static_cast<Lane<P>>(lane);
  return numbers < splat<P>(count) ? splat<P>(1) : P{};
}

// Bit k is set where lane k of `a` is below `limit`.
template <class P> PYCLATHRIN_INLINE std::uint64_t lanes_below(P a, P limit) {
  std::uint64_t bits = 0;
  for (int k = 0; k < lanes<Lane<P>>; ++k) bits |= static_cast<std::uint64_t>(a[k] < limit[k]) << k;
  return bits;
}

#ifdef __SSE2__
PYCLATHRIN_INLINE std::uint64_t lanes_below(Floats a, Floats limit) {
#if defined(__AVX512F__)
  return _mm512_cmp_ps_mask(a, limit, _CMP_LT_OQ);
#elif defined(__AVX2__)
  return _mm256_movemask_ps(same_bits<Floats>(a < limit));
#else
  return _mm_movemask_ps(same_bits<Floats>(a < limit));
#endif
}
#endif

#if defined(__AVX2__) && !defined(__AVX512F__)
// For each set of eight marks, the numbers of the marked lanes, a byte each.
struct MarkedLanes {
  std::uint64_t of[256] = {};

  constexpr MarkedLanes() noexcept {
    for (int bits = 0; bits < 256; ++bits)
      for (int lane = 7; lane >= 0; --lane)
        if (bits >> lane & 1) of[bits] = of[bits] << 8 | static_cast<std::uint64_t>(lane);
  }
};
inline constexpr MarkedLanes marked_lanes;
#endif

// Copies those words of a pack whose bits are set, and returns their number. It may write junk
// behind them, up to the length of a pack.
PYCLATHRIN_INLINE int copy_marked(const void *from, std::uint64_t bits, void *to) {
#if defined(__AVX512F__)
  const auto marks = static_cast<__mmask16>(bits);
  _mm512_storeu_si512(to, _mm512_maskz_compress_epi32(marks, _mm512_loadu_si512(from)));
  return __builtin_popcount(marks);
#elif defined(__AVX2__)
  const __m256i order = _mm256_cvtepu8_epi32(_mm_loadu_si64(&marked_lanes.of[bits & 0xff]));
  const __m256i words = _mm256_loadu_si256(static_cast<const __m256i *>(from));
  _mm256_storeu_si256(static_cast<__m256i *>(to), _mm256_permutevar8x32_epi32(words, order));
  return __builtin_popcountll(bits & 0xff);
#else
  long count = 0;
  for (long lane = 0; lane < lanes<float>; ++lane) {
    std::memcpy(static_cast<char *>(to) + 4 * count, static_cast<const char *>(from) + 4 * lane, 4);
    count += static_cast<long>(bits >> lane & 1);
  }
  return static_cast<int>(count);
#endif
}

struct Halves {
  Doubles low, high;
};

PYCLATHRIN_INLINE Halves widened(Floats pack) {
#if defined(__AVX512F__)
  return {_mm512_maskz_cvtps_pd(0xff, _mm512_maskz_extractf32x8_ps(0xff, pack, 0)),
          _mm512_maskz_cvtps_pd(0xff, _mm512_maskz_extractf32x8_ps(0xff, pack, 1))};
#elif defined(__AVX2__)
  return {_mm256_cvtps_pd(_mm256_castps256_ps128(pack)),
          _mm256_cvtps_pd(_mm256_extractf128_ps(pack, 1))};
#else
  Halves halves{};
  for (int lane = 0; lane < lanes<double>; ++lane) {
    halves.low[lane] = pack[lane];
    halves.high[lane] = pack[lane + lanes<double>];
  }
  return halves;
#endif
}

// A running sum for each lane, kept in double precision.
template <class P> struct Sum;

template <> struct Sum<Doubles> {
  Doubles total{};
  PYCLATHRIN_INLINE void add(Doubles term) { total += term; }
  PYCLATHRIN_INLINE double operator[](int lane) const { return total[lane]; }
};

template <> struct Sum<Floats> {
  Doubles low{}, high{};

  PYCLATHRIN_INLINE void add(Floats term) {
    const Halves halves = widened(term);
    low += halves.low;
    high += halves.high;
  }

  PYCLATHRIN_INLINE double operator[](int lane) const {
    return lane < lanes<double> ? low[lane] : high[lane - lanes<double>];
  }
};

PYCLATHRIN_INLINE void store_doubles(double *to, Doubles pack) { store(to, pack); }

PYCLATHRIN_INLINE void store_doubles(double *to, Floats pack) {
  const Halves halves = widened(pack);
  store(to, halves.low);
  store(to + lanes<double>, halves.high);
}

template <class P> struct VectorSum {
  Sum<P> x, y, z;

  PYCLATHRIN_INLINE void add(const Vec3<P> &term) {
    x.add(term.x);
    y.add(term.y);
    z.add(term.z);
  }

  PYCLATHRIN_INLINE Vec3<double> operator[](int lane) const { return {x[lane], y[lane], z[lane]}; }
};

} // namespace PYCLATHRIN_ISA
} // namespace pyclathrin
