// The contract of an energy law for two oriented particles, be they a pair or a bond. A law is a
// struct with
//     static constexpr bool oriented;  // false if it reads no orientation and gives no torque
//     double cutoff() const;           // it is asked only about pairs that are closer
//     template <class T> PairResponse<T> operator()(const PairGeometry<T> &) const;
// Its functions are PYCLATHRIN_INLINE, and kernels/math/real.h says what they may do with T.
// simd_pair_loop.h calls it with packs, and a sampler with doubles. kernels/patchy/oriented_bond.h
// is a short one to copy.
#pragma once

#include "kernels/math/quaternion.h"
#include "kernels/math/real.h"

namespace pyclathrin {

constexpr int max_energy_terms = 3;

// The cutoff of a bond, in rest lengths. One that is longer counts as broken.
constexpr double longest_stretch = 3;

template <class T> struct PairGeometry {
  T distance, inverse_distance;
  Vec3<T> direction; // from i to j
  Quaternion<T> i, j;
};

template <class T>
PYCLATHRIN_INLINE PairGeometry<T> geometry_of(const Vec3<T> &i_to_j, const Quaternion<T> &i,
                                              const Quaternion<T> &j) {
  const T distance = sqrt(dot(i_to_j, i_to_j)), inverse_distance = 1 / distance;
  return {distance, inverse_distance, inverse_distance * i_to_j, i, j};
}

// For a law that is not oriented.
template <class T> PYCLATHRIN_INLINE PairGeometry<T> geometry_of(const Vec3<T> &i_to_j) {
  return geometry_of(i_to_j, Quaternion<T>{}, Quaternion<T>{});
}

template <class T> struct PairResponse {
  T energy[max_energy_terms];
  T by_distance;        // dU/dr
  Vec3<T> by_direction; // dU/dn, of which the part along n is ignored
  Vec3<T> torque_i, torque_j;
};

template <bool oriented, class T>
PYCLATHRIN_INLINE Vec3<T> force_on_i(const PairGeometry<T> &pair, const PairResponse<T> &response) {
  const Vec3<T> along = response.by_distance * pair.direction;
  if constexpr (!oriented) return along;
  else return along + pair.inverse_distance * reject(response.by_direction, pair.direction);
}

} // namespace pyclathrin
