// The forces on one particle. Each pair, bond and angle is worked out by every particle in it. That
// costs less than atomic sums would, and leaves the order of the sums fixed.
#pragma once

#include "kernels/gpu/frame.h"

namespace pyclathrin::gpu {

// So many neighbours are fetched together, and added in single precision before the sum in double.
constexpr int batch = 4;

// A batch is filled up with the particle itself, which must then be beyond every range.
constexpr float out_of_range = 4 * reach * reach;

PYCLATHRIN_INLINE Vec3<double> widened(const Vec3<float> &a) { return {a.x, a.y, a.z}; }

struct Density {
  double value;
};

struct Wrench {
  Vec3<double> force, torque;
};

struct NoTally {
  PYCLATHRIN_INLINE void add(int /*term*/, float /*energy*/) {}
  PYCLATHRIN_INLINE void add(Term /*virial*/, const Vec3<float> & /*arm*/,
                             const Vec3<float> & /*force*/) {}
};

struct Tally {
  double sums[term_count];

  PYCLATHRIN_INLINE void add(int term, float energy) { sums[term] += energy; }
  PYCLATHRIN_INLINE void add(Term virial, const Vec3<float> &arm, const Vec3<float> &force) {
    const float parts[] = {arm.x * force.x, arm.y * force.y, arm.z * force.z,
                           arm.x * force.y, arm.x * force.z, arm.y * force.z};
    PYCLATHRIN_UNROLL
    for (int c = 0; c < 6; ++c) sums[virial + c] += parts[c];
  }
};

// Also picks out the neighbours that are in range, which spares the forces nearly half of the list.
template <class Grid>
PYCLATHRIN_INLINE Density density_of(const Frame<Grid> &frame, int i, int slot) {
  const Arrays &a = frame.arrays;
  const Place *const places = frame.places();
  const Place own = places[i];
  const List listed{a.listed + slot, a.slots()}, near{a.near + slot, a.slots()};
  const int count = a.listed_counts[slot];
  int found = 0;
  double sum = 0;
  for (int k = 0; k < count; k += batch) {
    int others[batch];
    Place at[batch];
    PYCLATHRIN_UNROLL
    for (int b = 0; b < batch; ++b) others[b] = k + b < count ? listed[k + b] : i;
    PYCLATHRIN_UNROLL
    for (int b = 0; b < batch; ++b) at[b] = places[others[b]];
    float part = 0;
    PYCLATHRIN_UNROLL
    for (int b = 0; b < batch; ++b) {
      const Vec3<float> d = frame.separation(own, at[b]);
      const float r2 = others[b] == i ? out_of_range : dot(d, d);
      if (r2 < reach * reach) near[found++] = others[b];
      part += meshless::weight_of(meshless::density_logarithm(r2).value);
    }
    sum += part;
  }
  a.near_counts[slot] = found;
  return {sum};
}

template <class Grid>
PYCLATHRIN_INLINE void saturate(const Frame<Grid> &frame, int i, Density density) {
  const float epsilon = frame.stretch.beads[frame.moment().beads + frame.places()[i].label].epsilon;
  frame.arrays.densities[i] = density.value;
  frame.headings()[i].slope =
      -epsilon *
      meshless::attraction_pull(static_cast<float>(density.value - meshless::saturation));
}

template <class Grid, class Tallies> class Forces {
public:
  PYCLATHRIN_INLINE Forces(const Frame<Grid> &frame, int i, Tallies &tally)
      : frame(frame), tally(tally), i(i), moment(frame.moment()), places(frame.places()),
        headings(frame.headings()), place(places[i]), heading(headings[i]) {}

  // This slot's share of the force and the torque.
  PYCLATHRIN_INLINE Wrench of(int slot) {
    const Arrays &a = frame.arrays;
    const Span bonds = a.bond_spans[i], bends = a.bend_spans[i];
    const int member = slot - i * a.team;
    Wrench sum = of_pairs(slot);
    for (int k = bonds.begin + member; k < bonds.end; k += a.team) add_bond(a.bonds[k], sum);
    for (int k = bends.begin + member; k < bends.end; k += a.team) add_bend(a.bends[k], sum);
    return sum;
  }

private:
  struct Pull {
    Vec3<float> force, by_director; // the second is dU/du, less a part along u
  };

  PYCLATHRIN_INLINE Wrench of_pairs(int slot) {
    const List near{frame.arrays.near + slot, frame.arrays.slots()};
    const int count = frame.arrays.near_counts[slot];
    const BeadCoefficients own = frame.stretch.beads[moment.beads + place.label];
    Vec3<double> force{}, by_director{};
    for (int k = 0; k < count; k += batch) {
      int others[batch];
      PYCLATHRIN_UNROLL
      for (int b = 0; b < batch; ++b) others[b] = k + b < count ? near[k + b] : i;
      Pull part{};
      PYCLATHRIN_UNROLL
      for (const int j : others) add_pair(own, j, part);
      force = force + widened(part.force);
      by_director = by_director + widened(part.by_director);
    }
    return {force, cross(by_director, widened(heading.director))};
  }

  PYCLATHRIN_INLINE void add_pair(const BeadCoefficients &own, int j, Pull &sum) {
    const Place at = places[j];
    const Heading other = headings[j];
    const BeadCoefficients theirs = frame.stretch.beads[moment.beads + at.label];
    const Vec3<float> d = frame.separation(place, at), &u_i = heading.director,
                      &u_j = other.director;
    const float r2 = j == i ? out_of_range : dot(d, d), inverse_r = 1 / sqrt(r2);
    const Vec3<float> e = inverse_r * d;

    const auto repulsion = meshless::repulsion_at(r2 * inverse_r);
    const auto f = meshless::density_logarithm(r2), w = meshless::alignment_logarithm(r2);
    const auto aligned = meshless::align<true>(dot(u_i, e), dot(u_j, e), dot(u_i, u_j),
                                               own.curvature + theirs.curvature);
    const float strength =
        (own.half_stiffness + theirs.half_stiffness) * meshless::weight_of(w.value);
    const float push = repulsion.push -
                       (heading.slope + other.slope) * meshless::weight_of(f.value) * f.log_slope +
                       strength * (aligned.radial - aligned.energy * w.log_slope);
    const float lean_i = strength * aligned.lean_i, lean_j = strength * aligned.lean_j;
    const Vec3<float> force = inverse_r * (push * e - lean_i * u_i - lean_j * u_j);
    sum.force = sum.force + force;
    sum.by_director = sum.by_director + lean_i * e - strength * u_j;

    tally.add(repulsion_term, 0.5F * repulsion.energy);
    tally.add(tilt_term, 0.5F * strength * aligned.tilt);
    tally.add(bend_term, 0.5F * strength * (aligned.energy - aligned.tilt));
    tally.add(pair_virial, 0.5F * d, force);
  }

  PYCLATHRIN_INLINE void add_bond(const BondEnd bond, Wrench &sum) {
    const meshless::RodBond law{frame.stretch.rods[moment.rods + bond.type]};
    const Vec3<float> d = frame.separation(places[bond.partner], place);
    const PairGeometry<float> pair = geometry_of(d);
    if (!(pair.distance < law.cutoff())) frame.fail(Fault::broken_bond, i);
    const PairResponse<float> response =
        law.between(pair, heading.director, Heading(headings[bond.partner]).director);
    const Vec3<float> force = force_on_i<true>(pair, response);
    sum = {sum.force + widened(force), sum.torque + widened(response.torque_i)};
    PYCLATHRIN_UNROLL
    for (int term = 0; term < max_energy_terms; ++term)
      tally.add(rod_terms + term, 0.5F * response.energy[term]);
    tally.add(bond_virial, -0.5F * d, force);
  }

  // The law of LAMMPS's angle_style cosine/squared.
  PYCLATHRIN_INLINE void add_bend(const Bend bend, Wrench &sum) {
    const BendCoefficients c = frame.stretch.bends[moment.bends + bend.type];
    const Place first = places[bend.first], middle = places[bend.middle], last = places[bend.last];
    const Vec3<float> to_first = frame.separation(first, middle),
                      to_last = frame.separation(last, middle);
    const PairGeometry<float> a = geometry_of(to_first), b = geometry_of(to_last);
    const float excess = dot(a.direction, b.direction) - c.cosine, slope = 2 * c.k * excess;
    const Vec3<float> on_first = (-slope * a.inverse_distance) * reject(b.direction, a.direction);
    const Vec3<float> on_last = (-slope * b.inverse_distance) * reject(a.direction, b.direction);
    sum.force = sum.force + widened(i == bend.first  ? on_first
                                    : i == bend.last ? on_last
                                                     : -(on_first + on_last));
    if (i != bend.middle) return;
    tally.add(angle_term, c.k * excess * excess);
    tally.add(angle_virial, to_first, on_first);
    tally.add(angle_virial, to_last, on_last);
  }

  const Frame<Grid> &frame;
  Tallies &tally;
  int i;
  Moment moment;
  const Place *places;
  const Heading *headings;
  Place place;
  Heading heading;
};

} // namespace pyclathrin::gpu
