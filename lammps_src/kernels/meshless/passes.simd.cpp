#include "kernels/meshless/passes.h"

#include "kernels/meshless/simd_alignment.h"
#include "kernels/quaternion.h"
#include "kernels/simd_gather.h"

namespace pyclathrin::meshless {
namespace {

constexpr double fixed_point_unit = 0x1p-24; // separations of up to 128 sigma are unambiguous

PYCLATHRIN_INLINE void encode(double coordinate, double &stored) { stored = coordinate; }

PYCLATHRIN_INLINE void encode(double coordinate, float &stored) {
  const auto rounded = same_bits<std::uint64_t>(coordinate * (1 / fixed_point_unit) + 0x1.8p52);
  stored = same_bits<float>(static_cast<std::uint32_t>(rounded));
}

PYCLATHRIN_INLINE Doubles difference(Doubles a, Doubles b) { return a - b; }

PYCLATHRIN_INLINE Floats difference(Floats a, Floats b) {
  const auto units = same_bits<Ints>(same_bits<Words>(a) - same_bits<Words>(b));
  return __builtin_convertvector(units, Floats) * splat<Floats>(fixed_point_unit);
}

template <class P> PYCLATHRIN_INLINE Vec3<P> separation(const Vec3<P> &i, const Vec3<P> &j) {
  return {difference(i.x, j.x), difference(i.y, j.y), difference(i.z, j.z)};
}

// A padding entry is the particle itself: put it beyond every range.
template <class P> PYCLATHRIN_INLINE P distance_squared(const Vec3<P> &d) {
  const P r2 = dot(d, d);
  return r2 > 0 ? r2 : splat<P>(4 * alignment_range * alignment_range);
}

// Eq. 3
template <class P> PYCLATHRIN_INLINE Weight<P> density_weight(P r2) {
  const P sixth = r2 * r2 * r2 * splat<P>(1 / cube(density_range * density_range));
  const auto inside = sixth < 1;
  const P pole = 1 / (inside ? sixth - 1 : splat<P>(-1));
  const P exponent = splat<P>(density_steepness) * sixth * pole;
  return {inside ? exp(exponent) : P{}, -6 * exponent * pole};
}

// One pair is a long chain of dependent operations. Taking a stretch of rows through several short
// loops in turn lets the processor work on many rows at once.
constexpr long stage_rows = 32;

PYCLATHRIN_INLINE long stage_of(long rows) {
  return rows < 0 ? 0 : rows < stage_rows ? rows : stage_rows;
}

// Calls work(rows, slice, members) for each pack of members, with `rows` at its first lane.
template <class Real, class Work> PYCLATHRIN_INLINE void for_packs(const Slices &all, Work work) {
  for (int k = 0; k < all.count; ++k) {
    const Slice slice = all.slices[k];
    for (int lane = 0; lane < slice.members; lane += lanes<Real>) {
      const int left = slice.members - lane;
      work(all.rows + slice.start + lane, slice, left < lanes<Real> ? left : lanes<Real>);
    }
  }
}

template <class Real>
PYCLATHRIN_INLINE Real *density_slopes_of(const Slices &all, const Slice &slice, const int *rows) {
  const long lane = rows - all.rows - slice.start;
  return static_cast<Real *>(all.density_slopes) + slice.slopes_start + lane;
}

// The sums over the neighbours of one pack of particles.
template <class Real, bool curved, bool tallied> class ForceSums {
  using P = Pack<Real>;

public:
  PYCLATHRIN_INLINE ForceSums(const Tables<Real> &tables, const int *members)
      : tables(tables), place(gather_records(tables.places, members)),
        own(gather_records(tables.directors, members)), curvature(curvature_of(members)) {}

  // Adds `count` rows, of which the first `near` may be within the density's range.
  PYCLATHRIN_INLINE void add(const int *rows, long count, long near, const Real *density_slopes) {
    Staged staged[stage_rows];
    for (long k = 0; k < count; ++k) {
      const Records<P> other = gather_records(tables.places, rows + k * slice_width);
      staged[k].d = separation(place.vector, other.vector);
      staged[k].r2 = distance_squared(staged[k].d);
      staged[k].strength = place.scalar + other.scalar;
    }
    for (long k = 0; k < count; ++k) {
      const Weight<P> w = alignment_weight(staged[k].r2);
      staged[k].strength *= w.value;
      staged[k].log_slope = w.log_slope;
      staged[k].inverse_r = 1 / sqrt(staged[k].r2);
    }
    for (long k = 0; k < near; ++k) {
      const P r = staged[k].r2 * staged[k].inverse_r;
      const P repulsion =
          r < splat<P>(density_range) ? exp(splat<P>(repulsion_decay) * (1 - r)) : P{};
      staged[k].repulsive_push = splat<P>(repulsion_decay) * r * repulsion;
      if constexpr (tallied) repulsions.add(repulsion);
    }
    for (long k = 0; k < near; ++k)
      add_row<true>(rows + k * slice_width, staged[k], density_slopes + k * slice_width);
    // NOLINTNEXTLINE(clang-analyzer-security.ArrayBound): `near` is a count, never negative
    for (long k = near; k < count; ++k) add_row<false>(rows + k * slice_width, staged[k], nullptr);
  }

  PYCLATHRIN_INLINE void write(int lane, long i, const Outputs &outputs) const {
    const Vec3<double> u{own.vector.x[lane], own.vector.y[lane], own.vector.z[lane]};
    add3(outputs.force + 3 * i, force[lane]);
    add3(outputs.torque + 3 * i, cross(by_director[lane], u));
    if constexpr (tallied) {
      Share &share = outputs.shares[i];
      share.repulsion = repulsions[lane] / 2;
      share.tilt = tilts[lane] / 2;
      share.bend = bends[lane] / 2;
      store3(share.virial, 0.5 * diagonal[lane]);
      store3(share.virial + 3, 0.5 * shear[lane]);
    }
  }

private:
  // A push is r times the force along d.
  struct Staged {
    Vec3<P> d; // from j to i
    P r2, inverse_r, strength, log_slope, repulsive_push;
  };

  template <bool near>
  PYCLATHRIN_INLINE void add_row(const int *row, const Staged &pair, const Real *density_slopes) {
    const Records<P> other = gather_records(tables.directors, row);
    const Vec3<P> &d = pair.d;
    const Alignment<P> aligned =
        align<curved>(dot(own.vector, d) * pair.inverse_r, dot(other.vector, d) * pair.inverse_r,
                      dot(own.vector, other.vector), curvature + curvature_of(row));
    P push = pair.strength * (aligned.radial - aligned.energy * pair.log_slope);
    if constexpr (near)
      push += pair.repulsive_push - (own.scalar + other.scalar) * load(density_slopes);
    const P along_i = pair.strength * pair.inverse_r * aligned.lean_i;
    const P along_j = pair.strength * pair.inverse_r * aligned.lean_j;
    const Vec3<P> on_i = (pair.inverse_r * pair.inverse_r * push) * d - along_i * own.vector -
                         along_j * other.vector;
    force.add(on_i);
    by_director.add(along_i * d - pair.strength * other.vector);
    if constexpr (tallied) {
      tilts.add(pair.strength * aligned.tilt);
      bends.add(pair.strength * (aligned.energy - aligned.tilt));
      diagonal.add({d.x * on_i.x, d.y * on_i.y, d.z * on_i.z});
      shear.add({d.x * on_i.y, d.x * on_i.z, d.y * on_i.z});
    }
  }

  PYCLATHRIN_INLINE P curvature_of(const int *row) const {
    return curved ? gather_records(tables.curvatures, row).scalar : P{};
  }

  Tables<Real> tables;
  Records<P> place, own;
  P curvature;
  VectorSum<P> force, by_director, diagonal, shear;
  Sum<P> repulsions, tilts, bends;
};

template <class Real, bool curved, bool tallied>
void sum_forces(const Slices &slices, const Tables<Real> &tables, const Outputs &outputs) {
  for_packs<Real>(slices, [&](const int *rows, const Slice &slice, int members) {
    ForceSums<Real, curved, tallied> sums(tables, rows);
    const Real *cached = density_slopes_of<Real>(slices, slice, rows);
    for (long done = 0; done < slice.rows; done += stage_rows) {
      sums.add(rows + (done + 1) * slice_width, stage_of(slice.rows - done),
               stage_of(slice.near_rows - done), cached + done * slice_width);
    }
    const auto totals = sums; // indexing the lanes would keep the running sums out of registers
    for (int lane = 0; lane < members; ++lane) totals.write(lane, rows[lane], outputs);
  });
}

struct Column {
  long count, near_count;
  bool overlaps; // with another particle at the same place
};

// Writes the neighbours of particle i down a column of a slice, the near ones first.
template <class Real>
PYCLATHRIN_INLINE Column fill_column(const LongList &list, int i, const Real *places, double skin,
                                     int *column) {
  using P = Pack<Real>;
  constexpr int batch = 64; // candidates, a bit for each
  const P near_limit = splat<P>((density_range + skin) * (density_range + skin));
  const P far_limit = splat<P>((alignment_range + skin) * (alignment_range + skin));
  const Real *const place = places + 4L * i;
  const Vec3<P> own{broadcast(place), broadcast(place + 1), broadcast(place + 2)};
  long count = 0, near_count = 0;
  bool overlaps = false;
  for (int begin = 0; begin < list.lengths[i]; begin += batch) {
    const int size = list.lengths[i] - begin < batch ? list.lengths[i] - begin : batch;
    const int *const listed = list.neighbours[i] + begin;
    int candidates[batch] = {};
    for (int k = 0; k < size; ++k) candidates[k] = listed[k] & list.index_mask;
    std::uint64_t near = 0, within = 0, touching = 0;
    for (int k = 0; k < size; k += lanes<Real>) {
      const Vec3<P> d = separation(own, gather_records(places, candidates + k).vector);
      const P r2 = dot(d, d);
      touching |= lanes_below(r2, splat<P>(1e-12)) << k;
      near |= lanes_below(r2, near_limit) << k;
      within |= lanes_below(r2, far_limit) << k;
    }
    const std::uint64_t valid = ~std::uint64_t{0} >> (batch - size);
    overlaps = overlaps || (touching & valid) != 0;
    // A near neighbour takes the place of the first far one, which moves to the end.
    for (std::uint64_t bits = near & valid; bits != 0; bits &= bits - 1) {
      if (begin > 0) column[count * slice_width] = column[near_count * slice_width];
      column[near_count++ * slice_width] = candidates[__builtin_ctzll(bits)];
      ++count;
    }
    for (std::uint64_t bits = within & ~near & valid; bits != 0; bits &= bits - 1)
      column[count++ * slice_width] = candidates[__builtin_ctzll(bits)];
  }
  return {count, near_count, overlaps};
}

} // namespace

template <Isa isa, class Real>
bool Passes<isa, Real>::load(const Inputs &inputs, Range range, const Tables<Real> &tables,
                             const double *anchors, double leash) {
  const Inputs in = inputs;
  Real *const places = tables.places;
  Real *const directors = tables.directors;
  long strays = 0;
#pragma GCC ivdep
  for (long i = range.begin; i < range.end; ++i) {
    const Vec3<double> x = load3(in.position + 3 * i);
    const Vec3<double> moved = x - load3(anchors + 3 * i);
    const Vec3<double> u = director(load4(in.quaternion + 4 * i));
    strays += !(dot(moved, moved) <= leash * leash);
    encode(x.x, places[4 * i]);
    encode(x.y, places[4 * i + 1]);
    encode(x.z, places[4 * i + 2]);
    places[4 * i + 3] = 0;
    directors[4 * i] = static_cast<Real>(u.x);
    directors[4 * i + 1] = static_cast<Real>(u.y);
    directors[4 * i + 2] = static_cast<Real>(u.z);
    directors[4 * i + 3] = 0;
  }
  for (long i = range.begin; i < range.end; ++i) {
    const TypeCoefficients &own = in.coefficients[in.type[i]];
    places[4 * i + 3] = static_cast<Real>(own.stiffness / 2);
    if (tables.curvatures) tables.curvatures[4 * i + 3] = static_cast<Real>(own.curvature);
  }
  return strays > 0;
}

template <Isa isa, class Real>
int Passes<isa, Real>::prune(const LongList &list, int first, const Real *places, double skin,
                             Slice &slice, int *rows) {
  int overlapping = -1;
  int filled[slice_width] = {};
  for (int lane = 0; lane < slice_width; ++lane)
    rows[lane] = list.members[first + (lane < slice.members ? lane : 0)];
  for (int lane = 0; lane < slice.members; ++lane) {
    const int i = rows[lane];
    const auto [count, near_count, overlaps] =
        fill_column(list, i, places, skin, rows + slice_width + lane);
    if (overlaps) overlapping = i;
    filled[lane] = static_cast<int>(count);
    if (near_count > slice.near_rows) slice.near_rows = static_cast<int>(near_count);
    if (count > slice.rows) slice.rows = static_cast<int>(count);
  }
  for (int row = 0; row < slice.rows; ++row) {
    int *const entries = rows + (row + 1L) * slice_width;
#pragma omp simd
    for (int lane = 0; lane < slice_width; ++lane)
      entries[lane] = row < filled[lane] ? entries[lane] : rows[lane];
  }
  return overlapping;
}

template <Isa isa, class Real>
void Passes<isa, Real>::densities(const Slices &slices, const Inputs &inputs,
                                  const Tables<Real> &tables, double *density, double *slope) {
  using P = Pack<Real>;
  for_packs<Real>(slices, [&](const int *rows, const Slice &slice, int members) {
    const Vec3<P> place = gather_records(tables.places, rows).vector;
    Sum<P> sum;
    Real *cached = density_slopes_of<Real>(slices, slice, rows);
    for (long row = 1; row <= slice.near_rows; ++row) {
      const Vec3<P> other = gather_records(tables.places, rows + row * slice_width).vector;
      store(cached + (row - 1) * slice_width, distance_squared(separation(place, other)));
    }
    for (long row = 1; row <= slice.near_rows; ++row) {
      const Weight<P> f = density_weight(pyclathrin::load(cached + (row - 1) * slice_width));
      sum.add(f.value);
      store(cached + (row - 1) * slice_width, f.value * f.log_slope);
    }
    const Sum<P> total = sum;
    P excess{};
    for (int lane = 0; lane < lanes<Real>; ++lane)
      excess[lane] = static_cast<Real>(total[lane] - saturation);
    const P unsaturated = 1 / (1 + exp(-max(-4 * excess, splat<P>(-60)))); // -dU_att/d(rho), Eq. 2
    for (int lane = 0; lane < members; ++lane) {
      const long i = rows[lane];
      density[i] = total[lane];
      slope[i] = -inputs.coefficients[inputs.type[i]].epsilon * unsaturated[lane];
      tables.directors[4 * i + 3] = static_cast<Real>(slope[i]);
    }
  });
}

template <Isa isa, class Real>
void Passes<isa, Real>::forces(const Slices &slices, const Tables<Real> &tables,
                               const Outputs &outputs) {
  if (outputs.shares)
    (tables.curvatures ? sum_forces<Real, true, true>
                       : sum_forces<Real, false, true>)(slices, tables, outputs);
  else
    (tables.curvatures ? sum_forces<Real, true, false>
                       : sum_forces<Real, false, false>)(slices, tables, outputs);
}

template struct Passes<compiled_isa, float>;
template struct Passes<compiled_isa, double>;

} // namespace pyclathrin::meshless
