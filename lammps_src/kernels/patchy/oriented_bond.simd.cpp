#include "kernels/patchy/oriented_bond.h"

#include "kernels/oriented/simd_pair_loop.h"
#include "kernels/patchy/simd_twist.h"

namespace pyclathrin::patchy {
namespace {

struct OrientedBond {
  static constexpr bool oriented = true;
  BondCoefficients c;

  double cutoff() const { return longest_stretch * c.length; }

  template <class P>
  PYCLATHRIN_INLINE PairResponse<P> operator()(const PairGeometry<P> &pair) const {
    const Vec3<P> &n = pair.direction;
    const Vec3<P> bend_i = rotate(pair.i, splat<P>(c.end_i.bend));
    const Vec3<P> bend_j = rotate(pair.j, splat<P>(c.end_j.bend));
    const Vec3<P> twist_i = rotate(pair.i, splat<P>(c.end_i.twist));
    const Vec3<P> twist_j = rotate(pair.j, splat<P>(c.end_j.twist));
    const Twist<P> psi = twist_about(n, twist_i, twist_j);
    const P extension = pair.distance - splat<P>(c.length);
    const P bending = splat<P>(c.bend);
    const P twisting = splat<P>(c.twist);

    PairResponse<P> response{};
    response.energy[stretch] = splat<P>(c.k / 2) * extension * extension;
    // 1 - cos(theta) = |u - n|^2 / 2, which does not cancel near rest.
    response.energy[bend] =
        splat<P>(c.bend / 2) * (dot(bend_i - n, bend_i - n) + dot(bend_j + n, bend_j + n));
    response.energy[twist] = twisting * psi.versine;
    response.by_distance = splat<P>(c.k) * extension;
    response.by_direction = bending * (bend_j - bend_i) - twisting * psi.by_axis;
    response.torque_i = bending * cross(bend_i, n) + twisting * cross(twist_i, psi.by_first);
    response.torque_j = bending * cross(n, bend_j) + twisting * cross(twist_j, psi.by_second);
    return response;
  }
};

} // namespace

template <>
int oriented_bonds<compiled_isa>(const BondCoefficients &coefficients, const PairTask &task) {
  return evaluate_pairs(OrientedBond{coefficients}, task);
}

} // namespace pyclathrin::patchy
