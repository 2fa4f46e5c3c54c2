// The table of particles, as the vectorised passes write and read it.
#pragma once

#include "kernels/cpu/simd_gather.h"
#include "kernels/meshless/passes.h"

namespace pyclathrin::meshless {
inline namespace PYCLATHRIN_ISA {

constexpr long slice_width = lanes<float>;

constexpr double fixed_point_unit = 0x1p-24; // separations of up to 128 sigma are unambiguous

PYCLATHRIN_INLINE void encode(double coordinate, double &stored) { stored = coordinate; }

PYCLATHRIN_INLINE void encode(double coordinate, float &stored) {
  const auto rounded = same_bits<std::uint64_t>(coordinate * (1 / fixed_point_unit) + 0x1.8p52);
  stored = same_bits<float>(static_cast<std::uint32_t>(rounded));
}

// The length that is 1 in the table.
template <class P> constexpr double unit_of = sizeof(Lane<P>) == 4 ? fixed_point_unit : 1;

PYCLATHRIN_INLINE Doubles difference(Doubles a, Doubles b) { return a - b; }

PYCLATHRIN_INLINE Floats difference(Floats a, Floats b) {
  return __builtin_convertvector(same_bits<Ints>(same_bits<Words>(a) - same_bits<Words>(b)),
                                 Floats);
}

// In the units of the table.
template <class P> PYCLATHRIN_INLINE Vec3<P> separation(const Vec3<P> &i, const Vec3<P> &j) {
  return {difference(i.x, j.x), difference(i.y, j.y), difference(i.z, j.z)};
}

// The first four numbers of the records at a pack of offsets.
template <class Real>
PYCLATHRIN_INLINE Records<Pack<Real>> front_halves(const Real *table, const Offset *at) {
  return gather_records<1>(table, at);
}

template <class P> struct WholeRecords {
  Records<P> place, director;
};

template <class Real>
PYCLATHRIN_INLINE WholeRecords<Pack<Real>> whole_records(const Real *table, const Offset *at) {
#ifdef __AVX512F__
  if constexpr (sizeof(Real) == 4) {
    const auto two = [&](int k) {
      return _mm512_mask_broadcast_f32x8(_mm512_castps256_ps512(_mm256_loadu_ps(table + at[k])),
                                         0xff00, _mm256_loadu_ps(table + at[k + 4]));
    };
    Floats fronts[4], backs[4];
#pragma GCC unroll 4
    for (int k = 0; k < 4; ++k) {
      const Floats low = two(k), high = two(k + 8);
      fronts[k] = _mm512_maskz_shuffle_f32x4(0xffff, low, high, 0x88);
      backs[k] = _mm512_maskz_shuffle_f32x4(0xffff, low, high, 0xdd);
    }
    return {transposed(fronts[0], fronts[1], fronts[2], fronts[3]),
            transposed(backs[0], backs[1], backs[2], backs[3])};
  }
#endif
  return {front_halves(table, at), front_halves(table + 4, at)};
}

// The sums of the particle at an offset, in an array that has one `Value` for each particle.
template <class Value> PYCLATHRIN_INLINE Value &at_offset(Value *values, Offset offset) {
  static_assert(sizeof(Value) % record_size == 0);
  return *reinterpret_cast<Value *>(reinterpret_cast<char *>(values) +
                                    sizeof(Value) / record_size * offset);
}

// Calls visit(lane, offset) for a pack of offsets. All are read before the first visit: where the
// processor may not speculate, a read after a write must wait for that write's address.
template <int count, class Visit>
PYCLATHRIN_INLINE void for_offsets(const Offset *at, Visit visit) {
  std::uint64_t twos[count / 2];
#pragma GCC unroll 8
  for (long k = 0; k < count / 2; ++k) {
    std::memcpy(twos + k, at + 2 * k, sizeof *twos);
    // NOLINTNEXTLINE(portability-no-assembler): it has no instruction, and only orders the read
    asm volatile("" : "+r"(twos[k]));
  }
  static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
#pragma GCC unroll 8
  for (int k = 0; k < count / 2; ++k) {
    visit(2 * k, static_cast<Offset>(twos[k]));
    visit(2 * k + 1, static_cast<Offset>(twos[k] >> 32));
  }
}

// What one row adds to the pulls of its particles.
template <class Real> class RowOfPulls {
  using P = Pack<Real>;

public:
  PYCLATHRIN_INLINE void set(const Vec3<P> &force, const Vec3<P> &by_director) {
    forces.set(force);
    by_directors.set(by_director);
  }

  PYCLATHRIN_INLINE void add_to(Pull *pulls, const Offset *at) const {
    for_offsets<lanes<Real>>(at, [&](int lane, Offset offset) {
      Pull &pull = at_offset(pulls, offset);
      forces.add_to(pull.force, lane);
      by_directors.add_to(pull.by_director, lane);
    });
  }

private:
  Unpacked<Real> forces, by_directors;
};

// Subtracts each lane of `reaction` from the force at its offset, and adds that of `by_director`.
template <class P>
PYCLATHRIN_INLINE void add_sums(const VectorSum<P> &reaction, const VectorSum<P> &by_director,
                                Pull *pulls, const Offset *at) {
  for_offsets<lanes<Lane<P>>>(at, [&](int lane, Offset offset) {
    Pull &pull = at_offset(pulls, offset);
    add3(pull.force, -reaction[lane]);
    add3(pull.by_director, by_director[lane]);
  });
}

#ifdef __AVX512F__
// A whole pull fits one register.
PYCLATHRIN_INLINE void add_to_pull(Pull &pull, Doubles term) {
  store(pull.force, load(pull.force) + term);
}

template <> class RowOfPulls<float> {
public:
  PYCLATHRIN_INLINE void set(const Vec3<Floats> &force, const Vec3<Floats> &by_director) {
    const Records<Floats> f = transposed(force.x, force.y, force.z, by_director.z);
    const Records<Floats> u = transposed(by_director.x, by_director.y, force.z, by_director.z);
    const Floats fronts[] = {f.vector.x, f.vector.y, f.vector.z, f.scalar};
    const Floats backs[] = {u.vector.x, u.vector.y, u.vector.z, u.scalar};
    constexpr Ints low{0, 1, 2, 3, 16, 17, 19, 19, 4, 5, 6, 7, 20, 21, 23, 23};
#pragma GCC unroll 4
    for (int k = 0; k < 4; ++k) {
      store(records[k][0], _mm512_permutex2var_ps(fronts[k], same_bits<__m512i>(low), backs[k]));
      store(records[k][2],
            _mm512_permutex2var_ps(fronts[k], same_bits<__m512i>(low + 8), backs[k]));
    }
  }

  PYCLATHRIN_INLINE void add_to(Pull *pulls, const Offset *at) const {
    for_offsets<lanes<float>>(at, [&](int lane, Offset offset) {
      add_to_pull(at_offset(pulls, offset),
                  _mm512_maskz_cvtps_pd(0xff, _mm256_load_ps(records[lane % 4][lane / 4])));
    });
  }

private:
  alignas(pack_bytes) float records[4][4][record_size]; // of lane k + 4 m at [k][m]
};

// Turns the eight lanes of two vectors into eight pulls.
PYCLATHRIN_INLINE void transpose_pulls(const Vec3<Doubles> &f, const Vec3<Doubles> &u,
                                       Doubles *to) {
  using Order = decltype(Doubles{} < Doubles{});
  const auto mix = [](Doubles a, Doubles b, Order order) -> Doubles {
    return _mm512_permutex2var_pd(a, same_bits<__m512i>(order), b);
  };
  constexpr Order pairs{0, 8, 1, 9, 2, 10, 3, 11};
#pragma GCC unroll 2
  for (long half = 0; half < 2; ++half) {
    const Doubles f_xy = mix(f.x, f.y, pairs + 4 * half), u_xy = mix(u.x, u.y, pairs + 4 * half);
    const Doubles both_z = mix(f.z, u.z, pairs + 4 * half);
#pragma GCC unroll 2
    for (long quarter = 0; quarter < 2; ++quarter) {
      const Doubles xy = mix(f_xy, u_xy, Order{0, 1, 8, 9, 2, 3, 10, 11} + 4 * quarter);
      const long z = 8 + 4 * quarter;
      *to++ = mix(xy, both_z, Order{0, 1, z, z, 2, 3, z + 1, z + 1});
      *to++ = mix(xy, both_z, Order{4, 5, z + 2, z + 2, 6, 7, z + 3, z + 3});
    }
  }
}

PYCLATHRIN_INLINE void add_sums(const VectorSum<Floats> &reaction,
                                const VectorSum<Floats> &by_director, Pull *pulls,
                                const Offset *at) {
  Doubles terms[lanes<float>];
  const VectorSum<Floats> &r = reaction, &u = by_director;
  transpose_pulls({-r.x.low, -r.y.low, -r.z.low}, {u.x.low, u.y.low, u.z.low}, terms);
  transpose_pulls({-r.x.high, -r.y.high, -r.z.high}, {u.x.high, u.y.high, u.z.high}, terms + 8);
  for_offsets<lanes<float>>(
      at, [&](int lane, Offset offset) { add_to_pull(at_offset(pulls, offset), terms[lane]); });
}
#endif

} // namespace PYCLATHRIN_ISA
} // namespace pyclathrin::meshless
