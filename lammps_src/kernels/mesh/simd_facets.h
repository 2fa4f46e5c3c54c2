// A pack of a patch's triangles. Coordinates are fixed-point fractions of the period, so that their
// differences are exact and wrap by themselves.
#pragma once

#include "kernels/cpu/simd_gather.h"
#include "kernels/cpu/simd_math.h"
#include "kernels/mesh/laws.h"
#include "kernels/mesh/passes.h"

namespace pyclathrin::mesh {
inline namespace PYCLATHRIN_ISA {

template <class Real> struct FixedPoint;
template <> struct FixedPoint<float> {
  using Word = std::uint32_t;
  using Unsigned = Words;
  using Signed = Ints;
  static constexpr double unit = 0x1p-32;
};
template <> struct FixedPoint<double> {
  using Word = std::uint64_t;
  using Unsigned [[gnu::vector_size(pack_bytes)]] = std::uint64_t;
  using Signed [[gnu::vector_size(pack_bytes)]] = std::int64_t;
  static constexpr double unit = 0x1p-64;
};

// For a coordinate that is less than eight periods from zero.
template <class Real> PYCLATHRIN_INLINE Real fixed_point(double periods) {
  const auto word = static_cast<std::uint64_t>(static_cast<std::int64_t>(periods * 0x1p60)) << 4;
  return same_bits<Real>(
      static_cast<typename FixedPoint<Real>::Word>(word >> (64 - 8 * sizeof(Real))));
}

template <class P> PYCLATHRIN_INLINE P fixed_difference(P to, P from, double period) {
  using Format = FixedPoint<Lane<P>>;
  using Unsigned = typename Format::Unsigned;
  const Unsigned wrapped = same_bits<Unsigned>(to) - same_bits<Unsigned>(from);
  return splat<P>(period * Format::unit) *
         __builtin_convertvector(same_bits<typename Format::Signed>(wrapped), P);
}

template <class Real> struct Facets {
  using P = Pack<Real>;
  const int *corner[3];
  int count;
  P real; // 0 in the padding
  Records<P> place[3];
  Facet<P> shape;

  PYCLATHRIN_INLINE Facets(const PatchTables &patch, const Real *places, int first,
                           const Vec3<double> &period)
      : corner{patch.corner[0] + first, patch.corner[1] + first, patch.corner[2] + first},
        count(patch.triangles - first < lanes<Real> ? patch.triangles - first : lanes<Real>),
        real(first_lanes<P>(count)),
        place{gather_records(places, corner[0]), gather_records(places, corner[1]),
              gather_records(places, corner[2])},
        shape(edge(0, period), edge(1, period), edge(2, period)) {}

  PYCLATHRIN_INLINE P owned(int k) const { return real * place[k % 3].scalar; }
  PYCLATHRIN_INLINE P edge_weight(int k) const { return 0.5F * (owned(k) + owned(k + 1)); }
  PYCLATHRIN_INLINE P weight() const {
    return (owned(0) + owned(1) + owned(2)) * splat<P>(1.0 / 3);
  }

  // Adds a record to corner k of each triangle.
  template <class Total>
  PYCLATHRIN_INLINE void add(Total *table, int k, const Records<P> &records) const {
    const Unpacked<Real> unpacked({real * records.vector, real * records.scalar});
    // The padding repeats a triangle, and adds zeros to it.
#pragma GCC unroll 16
    for (int lane = 0; lane < lanes<Real>; ++lane)
      unpacked.add_to(table + 4L * corner[k][lane], lane);
  }

private:
  PYCLATHRIN_INLINE Vec3<P> edge(int k, const Vec3<double> &period) const {
    const Vec3<P> &from = place[k].vector, &to = place[(k + 1) % 3].vector;
    return {fixed_difference(to.x, from.x, period.x), fixed_difference(to.y, from.y, period.y),
            fixed_difference(to.z, from.z, period.z)};
  }
};

} // namespace PYCLATHRIN_ISA
} // namespace pyclathrin::mesh
