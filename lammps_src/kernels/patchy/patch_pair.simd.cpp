#include "kernels/patchy/patch_pair.h"

#include "kernels/cpu/simd_math.h"
#include "kernels/cpu/simd_well.h"
#include "kernels/oriented/simd_pair_loop.h"
#include "kernels/patchy/simd_twist.h"

namespace pyclathrin::patchy {
namespace {

// Eq. 2, with the slope taken with respect to the cosine.
template <class P> PYCLATHRIN_INLINE ValueAndSlope<P> window(const Window &w, P cosine) {
  const auto angle = angle_from_cosine(cosine);
  const P fraction = (angle.radians - splat<P>(w.plateau)) * splat<P>(1 / w.ramp);
  const auto on_ramp = (fraction > 0) & (fraction < 1);
  // cos^2(pi f / 2) = (1 - sin(pi (f - 1/2))) / 2
  const auto phase = sine_cosine(on_ramp ? splat<P>(pi) * fraction - splat<P>(pi / 2) : P{});
  const P flat = fraction > 0 ? P{} : splat<P>(1);
  const P slope = splat<P>(pi / 2 / w.ramp) * phase.cosine / max(angle.sine, splat<P>(1e-12));
  return {on_ramp ? splat<P>(0.5) * (1 - phase.sine) : flat, on_ramp ? slope : P{}};
}

struct Core {
  static constexpr bool oriented = false;
  PairCoefficients c;

  double cutoff() const { return c.cutoff(); }

  template <class P>
  PYCLATHRIN_INLINE PairResponse<P> operator()(const PairGeometry<P> &pair) const {
    const auto well = lennard_jones(c.epsilon, c.sigma, pair.inverse_distance);
    PairResponse<P> response{};
    response.energy[repulsion] = well.value + splat<P>(c.epsilon);
    response.by_distance = well.slope;
    return response;
  }
};

struct CoreAndPatches {
  static constexpr bool oriented = true;
  PairCoefficients c;

  double cutoff() const { return c.cutoff(); }

  template <class P>
  PYCLATHRIN_INLINE PairResponse<P> operator()(const PairGeometry<P> &pair) const {
    const auto [core, well] =
        core_and_well(c.epsilon, c.sigma, pair.distance, pair.inverse_distance);
    const P radial = splat<P>(c.attraction) * well.value;

    const Vec3<P> &n = pair.direction;
    const Vec3<P> patch_i = rotate(pair.i, splat<P>(c.patch_i.direction));
    const Vec3<P> patch_j = rotate(pair.j, splat<P>(c.patch_j.direction));
    const Vec3<P> twist_i = rotate(pair.i, splat<P>(c.patch_i.twist));
    const Vec3<P> twist_j = rotate(pair.j, splat<P>(c.patch_j.twist));
    const Twist<P> psi = twist_about(n, twist_i, twist_j);
    const auto cone_i = window(c.cone, dot(patch_i, n));
    const auto cone_j = window(c.cone, -dot(patch_j, n));
    const auto twist = window(c.twist, 1 - psi.versine);
    const P gamma = cone_i.value * cone_j.value * twist.value;

    // dU/d(patch_i . n), dU/d(patch_j . n) and dU/d cos(psi)
    const P by_i = radial * cone_i.slope * cone_j.value * twist.value;
    const P by_j = -radial * cone_i.value * cone_j.slope * twist.value;
    const P by_twist = radial * cone_i.value * cone_j.value * twist.slope;

    PairResponse<P> response{};
    response.energy[repulsion] = core.value;
    response.energy[attraction] = gamma * radial;
    response.by_distance = core.slope + gamma * splat<P>(c.attraction) * well.slope;
    response.by_direction = by_i * patch_i + by_j * patch_j + by_twist * psi.by_axis;
    response.torque_i = by_i * cross(n, patch_i) + by_twist * cross(psi.by_first, twist_i);
    response.torque_j = by_j * cross(n, patch_j) + by_twist * cross(psi.by_second, twist_j);
    return response;
  }
};

} // namespace

template <>
int patch_pairs<compiled_isa>(const PairCoefficients &coefficients, const PairTask &task) {
  if (coefficients.has_patches) return evaluate_pairs(CoreAndPatches{coefficients}, task);
  return evaluate_pairs(Core{coefficients}, task);
}

} // namespace pyclathrin::patchy
