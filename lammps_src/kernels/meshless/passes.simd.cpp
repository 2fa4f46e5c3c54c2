#include "kernels/meshless/passes.h"

#include "kernels/cpu/simd_math.h"
#include "kernels/math/quaternion.h"
#include "kernels/meshless/laws.h"
#include "kernels/meshless/simd_records.h"

namespace pyclathrin::meshless {
namespace {

// A padding entry is the particle itself: put it beyond every range.
template <class P> PYCLATHRIN_INLINE P distance_squared(const Vec3<P> &d) {
  const P r2 = splat<P>(unit_of<P> * unit_of<P>) * dot(d, d);
  return r2 > 0 ? r2 : splat<P>(4 * alignment_range * alignment_range);
}

template <class P> PYCLATHRIN_INLINE P inverse_root(P x) {
#ifdef __AVX512F__
  if constexpr (sizeof(Lane<P>) == 4) { // a Newton step from 14 bits leaves the divider free
    const P guess = _mm512_maskz_rsqrt14_ps(0xffff, x);
    return guess + (0.5F * guess) * (1 - x * guess * guess);
  }
#endif
  return 1 / sqrt(x);
}

// GCC copies a whole struct in pieces of 16 bytes, and a wider load must then wait for them.
template <class P> PYCLATHRIN_INLINE void store_vector(Vec3<P> &to, const Vec3<P> &from) {
  to.x = from.x;
  to.y = from.y;
  to.z = from.z;
}

// Calls work(particles, slice, density slopes) for each pack of columns. Row k of its neighbours is
// at particles + (k + 1) * slice_width.
template <class Real, class Work> PYCLATHRIN_INLINE void for_packs(const Slices &all, Work work) {
  const Offset *rows = all.rows;
  Real *density_slopes = static_cast<Real *>(all.density_slopes);
  for (int k = 0; k < all.count; ++k) {
    const Slice slice = all.slices[k];
    for (int lane = 0; lane < slice_width; lane += lanes<Real>)
      work(rows + lane, slice, density_slopes + lane);
    rows += (slice.rows + 1) * slice_width;
    density_slopes += slice.near_rows * slice_width;
  }
}

// The pairs of one pack of columns. One pair is a long chain of dependent operations. Taking all
// rows through several short loops in turn lets the processor work on many at once.
template <class Real, bool curved, bool tallied> class PackOfColumns {
  using P = Pack<Real>;

public:
  PYCLATHRIN_INLINE PackOfColumns(const Tables<Real> &tables, const Offset *particles,
                                  const Slice &slice, const Real *density_slopes)
      : tables(tables), particles(particles), rows(slice.rows), near_rows(slice.near_rows),
        density_slopes(density_slopes) {}

  PYCLATHRIN_INLINE void add(Pull *pulls, Share *shares) const {
    Pair pairs[Slice::longest];
    const WholeRecords<P> own = whole_records(tables.particles, particles);
    measure(own, pairs);
    weigh(pairs);
    align_directors(own.director, pairs);
    VectorSum<P> reaction, by_own;
    RowOfPulls<Real> on_others[Slice::longest];
    for (long k = 0; k < rows; ++k) {
      const Pair &pair = pairs[k];
      const Vec3<P> &e = pair.e, &u_i = own.director.vector, &u_j = pair.u_j;
      const Vec3<P> on_j = pair.inverse_r * (pair.lean_i * u_i + pair.lean_j * u_j - pair.push * e);
      reaction.add(on_j);
      by_own.add(pair.lean_i * e - pair.strength * u_j);
      on_others[k].set(on_j, pair.lean_j * e - pair.strength * u_i);
      if constexpr (tallied) tally(k, pair, -on_j, shares);
    }
    add_sums(reaction, by_own, pulls, particles);
    for (long k = 0; k < rows; ++k) on_others[k].add_to(pulls, row(k));
  }

private:
  struct Pair {
    Vec3<P> e; // from j to i; in the units of the table at first, and then a unit vector
    P r2, inverse_r;
    P strength, exponent, log_slope; // K w, ln w and r w' / w
    P by_density;                    // the sum of both particles' dU/d(density)
    P repulsion;
    Vec3<P> u_j;
    P push, lean_i, lean_j; // r times the force on i is push e - lean_i u_i - lean_j u_j
    P tilt, energy;
  };

  PYCLATHRIN_INLINE const Offset *row(long k) const { return particles + (k + 1) * slice_width; }

  PYCLATHRIN_INLINE void measure(const WholeRecords<P> &own, Pair *pairs) const {
    for (long k = 0; k < rows; ++k) {
      const WholeRecords<P> other = whole_records(tables.particles, row(k));
      pairs[k].e = separation(own.place.vector, other.place.vector);
      pairs[k].r2 = distance_squared(pairs[k].e);
      pairs[k].strength = own.place.scalar + other.place.scalar;
      pairs[k].by_density = own.director.scalar + other.director.scalar;
      store_vector(pairs[k].u_j, other.director.vector);
    }
  }

  PYCLATHRIN_INLINE void weigh(Pair *pairs) const {
    for (long k = 0; k < rows; ++k) {
      const Logarithm<P> w = alignment_logarithm(pairs[k].r2);
      pairs[k].exponent = w.value;
      pairs[k].log_slope = w.log_slope;
      pairs[k].inverse_r = inverse_root(pairs[k].r2);
    }
    for (long k = 0; k < rows; ++k) {
      Pair &pair = pairs[k];
      pair.strength *= weight_of(pair.exponent);
      if (k >= near_rows) continue;
      const Repulsion<P> repulsion = repulsion_at(pair.r2 * pair.inverse_r);
      pair.push = repulsion.push;
      if constexpr (tallied) pair.repulsion = repulsion.energy;
    }
  }

  PYCLATHRIN_INLINE void align_directors(const Records<P> &own, Pair *pairs) const {
    const P curvature = curvature_of(particles);
    for (long k = 0; k < rows; ++k) {
      Pair &pair = pairs[k];
      pair.e = (splat<P>(unit_of<P>) * pair.inverse_r) * pair.e;
      const Alignment<P> aligned =
          align<curved>(dot(own.vector, pair.e), dot(pair.u_j, pair.e), dot(own.vector, pair.u_j),
                        curvature + curvature_of(row(k)));
      P push{};
      if (k < near_rows)
        push = pair.push - pair.by_density * load(density_slopes + k * slice_width);
      pair.push = push + pair.strength * (aligned.radial - aligned.energy * pair.log_slope);
      pair.lean_i = pair.strength * aligned.lean_i;
      pair.lean_j = pair.strength * aligned.lean_j;
      if constexpr (tallied) {
        pair.tilt = pair.strength * aligned.tilt;
        pair.energy = pair.strength * aligned.energy;
      }
    }
  }

  PYCLATHRIN_INLINE void tally(long k, const Pair &pair, const Vec3<P> &force,
                               Share *shares) const {
    const Vec3<P> energy{k < near_rows ? pair.repulsion : P{}, pair.tilt, pair.energy - pair.tilt};
    const Vec3<P> arm = (0.5F * pair.r2 * pair.inverse_r) * pair.e;
    const Unpacked<Real> energies({0.5F * energy, P{}});
    const Unpacked<Real> diagonal({{arm.x * force.x, arm.y * force.y, arm.z * force.z}, P{}});
    const Unpacked<Real> shear({{arm.x * force.y, arm.x * force.z, arm.y * force.z}, P{}});
    for (int lane = 0; lane < lanes<Real>; ++lane) {
      const Offset ends[] = {particles[lane], row(k)[lane]};
      for (const Offset end : ends) {
        Share &share = at_offset(shares, end);
        energies.add_to(share.energy, lane);
        diagonal.add_to(share.virial, lane);
        shear.add_to(share.virial + 4, lane);
      }
    }
  }

  PYCLATHRIN_INLINE P curvature_of(const Offset *at) const {
    return curved ? front_halves(tables.curvatures, at).vector.x : P{};
  }

  Tables<Real> tables;
  const Offset *particles;
  long rows, near_rows;
  const Real *density_slopes;
};

template <class Real, bool curved, bool tallied>
void sum_pulls(const Slices &slices, const Tables<Real> &tables, Pull *pulls, Share *shares) {
  for_packs<Real>(slices, [&](const Offset *particles, const Slice &slice, const Real *cached) {
    PackOfColumns<Real, curved, tallied>(tables, particles, slice, cached).add(pulls, shares);
  });
}

} // namespace

template <Isa isa, class Real>
bool Passes<isa, Real>::load(const Inputs &inputs, Range range, const Tables<Real> &tables,
                             const double *anchors, double half_skin) {
  const Inputs in = inputs;
  Real *const table = tables.particles;
  long strays = 0;
#pragma GCC ivdep
  for (long i = range.begin; i < range.end; ++i) {
    const Vec3<double> x = load3(in.position + 3 * i);
    const Vec3<double> moved = x - load3(anchors + 3 * i);
    const Vec3<double> u = director(load4(in.quaternion + 4 * i));
    strays += !(dot(moved, moved) <= half_skin * half_skin);
    Real *const record = table + record_size * i;
    encode(x.x, record[0]);
    encode(x.y, record[1]);
    encode(x.z, record[2]);
    record[3] = 0;
    record[4] = static_cast<Real>(u.x);
    record[5] = static_cast<Real>(u.y);
    record[6] = static_cast<Real>(u.z);
    record[7] = 0;
  }
  for (long i = range.begin; i < range.end; ++i) {
    const TypeCoefficients &own = in.coefficients[in.type[i]];
    table[record_size * i + 3] = static_cast<Real>(own.stiffness / 2);
    if (tables.curvatures) tables.curvatures[record_size * i] = static_cast<Real>(own.curvature);
  }
  return strays > 0;
}

template <Isa isa, class Real>
bool Passes<isa, Real>::has_strays(const double *position, int count, const double *anchors,
                                   double distance) {
  long strays = 0;
  for (long i = 0; i < count; ++i) {
    const Vec3<double> moved = load3(position + 3 * i) - load3(anchors + 3 * i);
    strays += !(dot(moved, moved) <= distance * distance);
  }
  return strays > 0;
}

template <Isa isa, class Real>
void Passes<isa, Real>::add_densities(const Slices &slices, const Real *table, double *densities) {
  using P = Pack<Real>;
  for_packs<Real>(slices, [&](const Offset *particles, const Slice &slice, Real *cached) {
    const Offset *const others = particles + slice_width;
    const long end = slice.near_rows * slice_width;
    const Vec3<P> place = front_halves(table, particles).vector;
    for (long k = 0; k < end; k += slice_width) {
      const Vec3<P> other = front_halves(table, others + k).vector;
      store(cached + k, distance_squared(separation(place, other)));
    }
    P exponents[Slice::longest];
    for (long k = 0; k < end; k += slice_width) {
      const Logarithm<P> f = density_logarithm(pyclathrin::load(cached + k));
      exponents[k / slice_width] = f.value;
      store(cached + k, f.log_slope);
    }
    Sum<P> sum;
    double terms[Slice::longest * slice_width];
    for (long k = 0; k < end; k += slice_width) {
      const P f = weight_of(exponents[k / slice_width]);
      store(cached + k, f * pyclathrin::load(cached + k));
      sum.add(f);
      store_doubles(terms + k, f);
    }
    for (long k = 0; k < end; k += slice_width)
      for_offsets<lanes<Real>>(others + k, [&](int lane, Offset other) {
        at_offset(densities, other) += terms[k + lane];
      });
    const Sum<P> total = sum;
    for_offsets<lanes<Real>>(
        particles, [&](int lane, Offset own) { at_offset(densities, own) += total[lane]; });
  });
}

template <Isa isa, class Real>
void Passes<isa, Real>::saturate(const Inputs &inputs, Range range, const double *densities,
                                 double *slopes, const Tables<Real> &tables) {
  constexpr int batch = 256;
  const Inputs in = inputs;
  Real values[batch] = {};
  for (long first = range.begin; first < range.end; first += batch) {
    const long count = range.end - first < batch ? range.end - first : batch;
    for (long k = 0; k < count; ++k)
      values[k] = static_cast<Real>(densities[first + k] - saturation);
    for (long k = 0; k < count; k += lanes<Real>)
      store(values + k, attraction_pull(pyclathrin::load(values + k)));
    for (long k = 0, i = first; k < count; ++k, ++i) {
      slopes[i] = -in.coefficients[in.type[i]].epsilon * values[k];
      tables.particles[record_size * i + 7] = static_cast<Real>(slopes[i]);
    }
  }
}

template <Isa isa, class Real>
void Passes<isa, Real>::add_pulls(const Slices &slices, const Tables<Real> &tables, Pull *pulls,
                                  Share *shares) {
  if (shares)
    (tables.curvatures ? sum_pulls<Real, true, true> : sum_pulls<Real, false, true>)(slices, tables,
                                                                                     pulls, shares);
  else
    (tables.curvatures ? sum_pulls<Real, true, false>
                       : sum_pulls<Real, false, false>)(slices, tables, pulls, shares);
}

template <Isa isa, class Real>
void Passes<isa, Real>::apply(Range range, const Real *particles, Pull *pulls, double *force,
                              double *torque) {
  constexpr long batch = 64; // is cleared while it is in the cache
  for (long first = range.begin; first < range.end; first += batch) {
    const long end = range.end - first < batch ? range.end : first + batch;
    const double *const sums = pulls->force;
#pragma GCC ivdep
    for (long i = first; i < end; ++i) {
      const Real *const director = particles + record_size * i + 4;
      const Vec3<double> u{director[0], director[1], director[2]};
      add3(force + 3 * i, load3(sums + record_size * i));
      add3(torque + 3 * i, cross(load3(sums + record_size * i + 4), u));
    }
    std::memset(static_cast<void *>(pulls + first), 0, (end - first) * sizeof(Pull));
  }
}

template struct Passes<compiled_isa, float>;
template struct Passes<compiled_isa, double>;

} // namespace pyclathrin::meshless
