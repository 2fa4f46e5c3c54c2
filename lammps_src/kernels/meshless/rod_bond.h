// The bond between two beads of a protein rod: Noguchi (2016), Sec. II B.
#pragma once

#include "kernels/meshless/laws.h"
#include "kernels/oriented/pairs.h"

namespace pyclathrin::meshless {

enum RodTerm : std::uint8_t { stretch, extra_tilt, extra_bend };

struct PairAlignment {
  double stiffness, curvature; // k and C_bd
};

// The bond takes the pair style's tilt and bend off its two beads, and puts its own in their place.
struct RodCoefficients {
  double k, length;
  PairAlignment own, replaced;
};

struct RodBond {
  static constexpr bool oriented = true;
  RodCoefficients c;

  PYCLATHRIN_INLINE double cutoff() const { return longest_stretch * c.length; }

  template <class T>
  PYCLATHRIN_INLINE PairResponse<T> operator()(const PairGeometry<T> &pair) const {
    return between(pair, director(pair.i), director(pair.j));
  }

  // The same for a caller that has the directors, and no quaternions in `pair`.
  template <class T>
  PYCLATHRIN_INLINE PairResponse<T> between(const PairGeometry<T> &pair, const Vec3<T> &u_i,
                                            const Vec3<T> &u_j) const {
    const Vec3<T> e = splat<T>(-1) * pair.direction;
    const Logarithm<T> w = alignment_logarithm(pair.distance * pair.distance);
    const T weight = weight_of(w.value);
    const T a = dot(u_i, e), b = dot(u_j, e), c_ij = dot(u_i, u_j);
    const T extension = pair.distance - splat<T>(c.length);

    PairResponse<T> response{};
    response.energy[stretch] = splat<T>(c.k / 2) * extension * extension;
    response.by_distance = splat<T>(c.k) * extension;
    const auto add = [&](double stiffness, double curvature) {
      const Alignment<T> found = align<true>(a, b, c_ij, splat<T>(curvature));
      const T strength = splat<T>(stiffness) * weight;
      response.energy[extra_tilt] += strength * found.tilt;
      response.energy[extra_bend] += strength * (found.energy - found.tilt);
      response.by_distance += strength * found.energy * w.log_slope * pair.inverse_distance;
      response.by_direction =
          response.by_direction - strength * (found.lean_i * u_i + found.lean_j * u_j);
      response.torque_i = response.torque_i + strength * cross(found.lean_i * e - u_j, u_i);
      response.torque_j = response.torque_j + strength * cross(found.lean_j * e - u_i, u_j);
    };
    add(c.own.stiffness, c.own.curvature);
    add(-c.replaced.stiffness, c.replaced.curvature);
    return response;
  }
};

template <Isa isa> int rod_bonds(const RodCoefficients &coefficients, const PairTask &task);

} // namespace pyclathrin::meshless
