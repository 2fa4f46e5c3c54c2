// A spring that also holds the orientations of its two beads: Matthews and Likos (2013), Sec. A.2.
#pragma once

#include "kernels/oriented/pairs.h"
#include "kernels/patchy/twist.h"

namespace pyclathrin::patchy {

enum BondTerm : std::uint8_t { stretch, bend, twist };

// Unit vectors in the body frame of one end. At rest `bend` points at the other end.
struct BondEnd {
  Vec3<double> bend, twist;
};

struct BondCoefficients {
  double k, length, bend, twist;
  BondEnd end_i, end_j;
};

struct OrientedBond {
  static constexpr bool oriented = true;
  BondCoefficients c;

  PYCLATHRIN_INLINE double cutoff() const { return longest_stretch * c.length; }

  template <class T>
  PYCLATHRIN_INLINE PairResponse<T> operator()(const PairGeometry<T> &pair) const {
    const Vec3<T> &n = pair.direction;
    const Vec3<T> bend_i = rotate(pair.i, splat<T>(c.end_i.bend));
    const Vec3<T> bend_j = rotate(pair.j, splat<T>(c.end_j.bend));
    const Vec3<T> twist_i = rotate(pair.i, splat<T>(c.end_i.twist));
    const Vec3<T> twist_j = rotate(pair.j, splat<T>(c.end_j.twist));
    const Twist<T> psi = twist_about(n, twist_i, twist_j);
    const T extension = pair.distance - splat<T>(c.length);
    const T bending = splat<T>(c.bend);
    const T twisting = splat<T>(c.twist);

    PairResponse<T> response{};
    response.energy[stretch] = splat<T>(c.k / 2) * extension * extension;
    // 1 - cos(theta) = |u - n|^2 / 2, which does not cancel near rest.
    response.energy[bend] =
        splat<T>(c.bend / 2) * (dot(bend_i - n, bend_i - n) + dot(bend_j + n, bend_j + n));
    response.energy[twist] = twisting * psi.versine;
    response.by_distance = splat<T>(c.k) * extension;
    response.by_direction = bending * (bend_j - bend_i) - twisting * psi.by_axis;
    response.torque_i = bending * cross(bend_i, n) + twisting * cross(twist_i, psi.by_first);
    response.torque_j = bending * cross(n, bend_j) + twisting * cross(twist_j, psi.by_second);
    return response;
  }
};

template <Isa isa> int oriented_bonds(const BondCoefficients &coefficients, const PairTask &task);

} // namespace pyclathrin::patchy
