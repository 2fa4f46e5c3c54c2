// A bead against a particle of a meshless membrane, whose director tells the two sides apart.
#pragma once

#include "kernels/math/sides.h"
#include "kernels/math/well.h"
#include "kernels/oriented/pairs.h"

namespace pyclathrin::meshless {

struct ContactLaw {
  double epsilon, sigma;
  double attraction; // gamma_att
  double onset;      // the cosine between director and bead from which the well is whole
  Sides sides;       // that attract
  bool bead_is_first;

  PYCLATHRIN_INLINE double cutoff() const {
    return sigma * (sides == Sides::neither ? well::core_range : well::range);
  }
};

template <bool one_sided> struct Contact {
  static constexpr bool oriented = one_sided;
  ContactLaw law;

  PYCLATHRIN_INLINE double cutoff() const { return law.cutoff(); }

  template <class T>
  PYCLATHRIN_INLINE PairResponse<T> operator()(const PairGeometry<T> &pair) const {
    const auto radial =
        well::core_and_well(law.epsilon, law.sigma, pair.distance, pair.inverse_distance);
    T depth = splat<T>(law.sides == Sides::neither ? 0 : law.attraction);
    PairResponse<T> response{};
    if constexpr (one_sided) {
      const Vec3<T> director =
          rotate(law.bead_is_first ? pair.j : pair.i, splat<T>(Vec3<double>{1, 0, 0}));
      const bool along = (law.sides == Sides::positive) != law.bead_is_first;
      const T scale = splat<T>((along ? 1 : -1) / law.onset);
      const T unclipped = scale * dot(director, pair.direction);
      const T t = unclipped < 1 ? max(unclipped, T{}) : splat<T>(1);
      const T by_cosine = depth * radial.well.value * scale * 6 * t * (1 - t);
      depth = depth * t * t * (3 - 2 * t);
      response.by_direction = by_cosine * director;
      (law.bead_is_first ? response.torque_j : response.torque_i) =
          by_cosine * cross(pair.direction, director);
    }
    response.energy[0] = radial.core.value;
    response.energy[1] = depth * radial.well.value;
    response.by_distance = radial.sum(depth).slope;
    return response;
  }
};

template <Isa isa> int contacts(const ContactLaw &law, const PairTask &task);

} // namespace pyclathrin::meshless
