#include "kernels/meshless/rod_bond.h"

#include "kernels/meshless/simd_alignment.h"
#include "kernels/oriented/simd_pair_loop.h"

namespace pyclathrin::meshless {
namespace {

struct RodBond {
  static constexpr bool oriented = true;
  RodCoefficients c;

  double cutoff() const { return longest_stretch * c.length; }

  template <class P>
  PYCLATHRIN_INLINE PairResponse<P> operator()(const PairGeometry<P> &pair) const {
    const Vec3<P> u_i = director(pair.i), u_j = director(pair.j);
    const Vec3<P> e = splat<P>(-1) * pair.direction;
    const Logarithm<P> w = alignment_logarithm(pair.distance * pair.distance);
    const P weight = weight_of(w.value);
    const P a = dot(u_i, e), b = dot(u_j, e), c_ij = dot(u_i, u_j);
    const P extension = pair.distance - splat<P>(c.length);

    PairResponse<P> response{};
    response.energy[stretch] = splat<P>(c.k / 2) * extension * extension;
    response.by_distance = splat<P>(c.k) * extension;
    const auto add = [&](double stiffness, double curvature) {
      const Alignment<P> found = align<true>(a, b, c_ij, splat<P>(curvature));
      const P strength = splat<P>(stiffness) * weight;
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

} // namespace

template <> int rod_bonds<compiled_isa>(const RodCoefficients &coefficients, const PairTask &task) {
  return evaluate_pairs(RodBond{coefficients}, task);
}

} // namespace pyclathrin::meshless
