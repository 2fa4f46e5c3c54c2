#include "kernels/meshless/passes.h"

#include "kernels/cpu/simd_gather.h"
#include "kernels/cpu/simd_math.h"
#include "kernels/math/quaternion.h"
#include "kernels/meshless/laws.h"

namespace pyclathrin::meshless {
namespace {

constexpr double fixed_point_unit = 0x1p-24; // separations of up to 128 sigma are unambiguous

PYCLATHRIN_INLINE void encode(double coordinate, double &stored) { stored = coordinate; }

PYCLATHRIN_INLINE void encode(double coordinate, float &stored) {
  const auto rounded = same_bits<std::uint64_t>(coordinate * (1 / fixed_point_unit) + 0x1.8p52);
  stored = same_bits<float>(static_cast<std::uint32_t>(rounded));
}

// The length that is 1 in the table of places.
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

// A padding entry is the particle itself: put it beyond every range.
template <class P> PYCLATHRIN_INLINE P distance_squared(const Vec3<P> &d) {
  const P r2 = splat<P>(unit_of<P> * unit_of<P>) * dot(d, d);
  return r2 > 0 ? r2 : splat<P>(4 * alignment_range * alignment_range);
}

// GCC copies a whole struct in pieces of 16 bytes, and a wider load must then wait for them.
template <class P> PYCLATHRIN_INLINE void store_vector(Vec3<P> &to, const Vec3<P> &from) {
  to.x = from.x;
  to.y = from.y;
  to.z = from.z;
}

constexpr long width = lanes<float>; // of a slice

// Calls work(particles, slice, density slopes) for each pack of columns. Row k of its neighbours is
// at particles + (k + 1) * width.
template <class Real, class Work> PYCLATHRIN_INLINE void for_packs(const Slices &all, Work work) {
  const int *rows = all.rows;
  Real *density_slopes = static_cast<Real *>(all.density_slopes);
  for (int k = 0; k < all.count; ++k) {
    const Slice slice = all.slices[k];
    for (int lane = 0; lane < width; lane += lanes<Real>)
      work(rows + lane, slice, density_slopes + lane);
    rows += (slice.rows + 1) * width;
    density_slopes += slice.near_rows * width;
  }
}

// The pairs of one pack of columns. One pair is a long chain of dependent operations. Taking all
// rows through several short loops in turn lets the processor work on many at once.
template <class Real, bool curved, bool tallied> class PackOfColumns {
  using P = Pack<Real>;

public:
  PYCLATHRIN_INLINE PackOfColumns(const Tables<Real> &tables, const int *particles,
                                  const Slice &slice, const Real *density_slopes)
      : tables(tables), particles(particles), rows(slice.rows), near_rows(slice.near_rows),
        density_slopes(density_slopes) {}

  PYCLATHRIN_INLINE void add(Pull *pulls, Share *shares) const {
    Pair pairs[Column::longest];
    Result results[Column::longest];
    measure(pairs);
    weigh(pairs);
    const Records<P> own = gather_records(tables.directors, particles);
    align_directors(own, pairs);
    for (long k = 0; k < rows; ++k) {
      const Pair &pair = pairs[k];
      const Vec3<P> &e = pair.e, &u_i = own.vector, &u_j = pair.u_j;
      const Vec3<P> force =
          pair.inverse_r * (pair.push * e - pair.lean_i * u_i - pair.lean_j * u_j);
      results[k].force.set(force);
      results[k].by_own.set(pair.lean_i * e - pair.strength * u_j);
      results[k].by_other.set(pair.lean_j * e - pair.strength * u_i);
      if constexpr (tallied) tally(k, pair, force, shares);
    }
    for (int lane = 0; lane < lanes<Real>; ++lane) {
      FourDoubles force{}, by_director{};
#pragma GCC unroll 2
      for (long k = 0; k < rows; ++k) {
        Pull &other = pulls[row(k)[lane]];
        const FourDoubles term = results[k].force.widened(lane);
        force += term;
        by_director += results[k].by_own.widened(lane);
        term.add_to(other.force, -1);
        results[k].by_other.widened(lane).add_to(other.by_director);
      }
      force.add_to(pulls[particles[lane]].force);
      by_director.add_to(pulls[particles[lane]].by_director);
    }
  }

private:
  struct Pair {
    Vec3<P> e; // from j to i; in the units of the table at first, and then a unit vector
    P r2, inverse_r;
    P strength, exponent, log_slope; // K w, ln w and r w' / w
    P repulsion;
    Vec3<P> u_j;
    P push, lean_i, lean_j; // r times the force on i is push e - lean_i u_i - lean_j u_j
    P tilt, energy;
  };

  struct Result {
    Unpacked<Real> force, by_own, by_other; // on i, and dU/du for i and j
  };

  PYCLATHRIN_INLINE const int *row(long k) const { return particles + (k + 1) * width; }

  PYCLATHRIN_INLINE void measure(Pair *pairs) const {
    const Records<P> place = gather_records(tables.places, particles);
    for (long k = 0; k < rows; ++k) {
      const Records<P> other = gather_records(tables.places, row(k));
      pairs[k].e = separation(place.vector, other.vector);
      pairs[k].r2 = distance_squared(pairs[k].e);
      pairs[k].strength = place.scalar + other.scalar;
    }
  }

  PYCLATHRIN_INLINE void weigh(Pair *pairs) const {
    for (long k = 0; k < rows; ++k) {
      const Logarithm<P> w = alignment_logarithm(pairs[k].r2);
      pairs[k].exponent = w.value;
      pairs[k].log_slope = w.log_slope;
      pairs[k].inverse_r = 1 / sqrt(pairs[k].r2);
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
      const Records<P> other = gather_records(tables.directors, row(k));
      pair.e = (splat<P>(unit_of<P>) * pair.inverse_r) * pair.e;
      store_vector(pair.u_j, other.vector);
      const Alignment<P> aligned =
          align<curved>(dot(own.vector, pair.e), dot(other.vector, pair.e),
                        dot(own.vector, other.vector), curvature + curvature_of(row(k)));
      P push{};
      if (k < near_rows)
        push = pair.push - (own.scalar + other.scalar) * load(density_slopes + k * width);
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
      const int ends[] = {particles[lane], row(k)[lane]};
      for (const int i : ends) {
        Share &share = shares[i];
        energies.add_to(share.energy, lane);
        diagonal.add_to(share.virial, lane);
        shear.add_to(share.virial + 4, lane);
      }
    }
  }

  PYCLATHRIN_INLINE P curvature_of(const int *indices) const {
    return curved ? gather_records(tables.curvatures, indices).scalar : P{};
  }

  Tables<Real> tables;
  const int *particles;
  long rows, near_rows;
  const Real *density_slopes;
};

template <class Real, bool curved, bool tallied>
void sum_pulls(const Slices &slices, const Tables<Real> &tables, Pull *pulls, Share *shares) {
  for_packs<Real>(slices, [&](const int *particles, const Slice &slice, const Real *cached) {
    PackOfColumns<Real, curved, tallied>(tables, particles, slice, cached).add(pulls, shares);
  });
}

} // namespace

template <Isa isa, class Real>
bool Passes<isa, Real>::load(const Inputs &inputs, Range range, const Tables<Real> &tables,
                             const double *anchors, double half_skin) {
  const Inputs in = inputs;
  Real *const places = tables.places;
  Real *const directors = tables.directors;
  long strays = 0;
#pragma GCC ivdep
  for (long i = range.begin; i < range.end; ++i) {
    const Vec3<double> x = load3(in.position + 3 * i);
    const Vec3<double> moved = x - load3(anchors + 3 * i);
    const Vec3<double> u = director(load4(in.quaternion + 4 * i));
    strays += !(dot(moved, moved) <= half_skin * half_skin);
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
int Passes<isa, Real>::sift(Column *columns, int count, const int *candidates, const Real *places,
                            double skin) {
  using P = Pack<Real>;
  const auto squared = [](double r) { return splat<P>(r * r / (unit_of<P> * unit_of<P>)); };
  const P near_limit = squared(density_range + skin), far_limit = squared(alignment_range + skin);
  int overlapping = -1;
  for (Column *column = columns; column != columns + count; ++column) {
    const Real *const place = places + 4L * column->particle;
    const Vec3<P> own{broadcast(place), broadcast(place + 1), broadcast(place + 2)};
    std::uint64_t near = 0, within = 0, touching = 0;
    for (int k = 0; k < column->length; k += lanes<Real>) {
      const Vec3<P> d =
          separation(own, gather_records(places, candidates + column->start + k).vector);
      const P r2 = dot(d, d);
      touching |= lanes_below(r2, squared(1e-6)) << k;
      near |= lanes_below(r2, near_limit) << k;
      within |= lanes_below(r2, far_limit) << k;
    }
    const std::uint64_t valid = ~std::uint64_t{0} >> (Column::longest - column->length);
    if (touching & valid) overlapping = column->particle;
    column->near = near & valid;
    column->far = within & ~near & valid;
    column->kept = __builtin_popcountll(within & valid);
  }
  return overlapping;
}

template <Isa isa, class Real>
void Passes<isa, Real>::add_densities(const Slices &slices, const Real *places, double *densities) {
  using P = Pack<Real>;
  for_packs<Real>(slices, [&](const int *particles, const Slice &slice, Real *cached) {
    const int *const others = particles + width;
    const long end = slice.near_rows * width;
    const Vec3<P> place = gather_records(places, particles).vector;
    for (long k = 0; k < end; k += width) {
      const Vec3<P> other = gather_records(places, others + k).vector;
      store(cached + k, distance_squared(separation(place, other)));
    }
    P exponents[Column::longest];
    for (long k = 0; k < end; k += width) {
      const Logarithm<P> f = density_logarithm(pyclathrin::load(cached + k));
      exponents[k / width] = f.value;
      store(cached + k, f.log_slope);
    }
    Sum<P> sum;
    double terms[Column::longest * width];
    for (long k = 0; k < end; k += width) {
      const P f = weight_of(exponents[k / width]);
      store(cached + k, f * pyclathrin::load(cached + k));
      sum.add(f);
      store_doubles(terms + k, f);
    }
    for (long k = 0; k < end; k += width)
#pragma GCC unroll 16
      for (int lane = 0; lane < lanes<Real>; ++lane) densities[others[k + lane]] += terms[k + lane];
    const Sum<P> total = sum;
#pragma GCC unroll 16
    for (int lane = 0; lane < lanes<Real>; ++lane) densities[particles[lane]] += total[lane];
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
      tables.directors[4 * i + 3] = static_cast<Real>(slopes[i]);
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
void Passes<isa, Real>::apply(Range range, const Real *directors, Pull *pulls, double *force,
                              double *torque) {
  for (long i = range.begin; i < range.end; ++i) {
    const Vec3<double> u{directors[4 * i], directors[4 * i + 1], directors[4 * i + 2]};
    add3(force + 3 * i, load3(pulls[i].force));
    add3(torque + 3 * i, cross(load3(pulls[i].by_director), u));
    pulls[i] = {};
  }
}

template struct Passes<compiled_isa, float>;
template struct Passes<compiled_isa, double>;

} // namespace pyclathrin::meshless
