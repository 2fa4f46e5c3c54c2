// The interaction of two patchy beads: Matthews and Likos (2013), Eqs. 1 and 2.
#pragma once

#include "kernels/math/well.h"
#include "kernels/oriented/pairs.h"
#include "kernels/patchy/twist.h"

namespace pyclathrin::patchy {

enum PairTerm : std::uint8_t { repulsion, attraction };

// An angular factor that is 1 up to `plateau` and falls to 0 over a further `ramp`.
struct Window {
  double plateau, ramp;
};

struct Patch {
  Vec3<double> direction, twist; // unit vectors in the body frame
};

struct PairCoefficients {
  double epsilon, sigma;
  double attraction; // gamma_att
  Window cone, twist;
  bool has_patches;
  Patch patch_i, patch_j;

  PYCLATHRIN_INLINE double cutoff() const {
    return sigma * (has_patches ? well::range : well::core_range);
  }
};

// Eq. 2 as a function of the cosine.
struct AngularFactor {
  Window window;
  double open = infinity, closed = -infinity; // beyond these cosines no angle need be worked out

  // Only plain numbers gain by it.
  PYCLATHRIN_INLINE void enable_shortcuts() {
    open = __builtin_cos(window.plateau);
    closed = __builtin_cos(window.plateau + window.ramp);
  }

  template <class T> PYCLATHRIN_INLINE auto is_closed(T cosine) const {
    return cosine <= splat<T>(closed);
  }

  template <class T> PYCLATHRIN_INLINE ValueAndSlope<T> operator()(T cosine) const {
    if (shortcut(is_closed(cosine))) return {T{}, T{}};
    if (shortcut(cosine >= splat<T>(open))) return {splat<T>(1), T{}};
    const auto angle = angle_from_cosine(cosine);
    const T fraction = (angle.radians - splat<T>(window.plateau)) * splat<T>(1 / window.ramp);
    const auto on_ramp = (fraction > 0) & (fraction < 1);
    // cos^2(pi f / 2) = (1 - sin(pi (f - 1/2))) / 2
    const auto phase = sine_cosine(on_ramp ? splat<T>(pi) * fraction - splat<T>(pi / 2) : T{});
    const T flat = fraction > 0 ? T{} : splat<T>(1);
    const T slope =
        splat<T>(pi / 2 / window.ramp) * phase.cosine / max(angle.sine, splat<T>(1e-12));
    return {on_ramp ? splat<T>(0.5) * (1 - phase.sine) : flat, on_ramp ? slope : T{}};
  }
};

// Eq. 1 for beads without patches.
struct Core {
  static constexpr bool oriented = false;
  PairCoefficients c;

  PYCLATHRIN_INLINE double cutoff() const { return c.cutoff(); }

  template <class T>
  PYCLATHRIN_INLINE PairResponse<T> operator()(const PairGeometry<T> &pair) const {
    const auto core = well::repulsion(c.epsilon, c.sigma, pair.inverse_distance);
    PairResponse<T> response{};
    response.energy[repulsion] = core.value;
    response.by_distance = core.slope;
    return response;
  }
};

// Eq. 1.
struct CoreAndPatches {
  static constexpr bool oriented = true;
  PairCoefficients c;
  AngularFactor cone, twist_factor;

  PYCLATHRIN_INLINE explicit CoreAndPatches(const PairCoefficients &c)
      : c(c), cone{c.cone}, twist_factor{c.twist} {}

  PYCLATHRIN_INLINE double cutoff() const { return c.cutoff(); }

  template <class T>
  PYCLATHRIN_INLINE PairResponse<T> operator()(const PairGeometry<T> &pair) const {
    const auto [core, well] =
        well::core_and_well(c.epsilon, c.sigma, pair.distance, pair.inverse_distance);
    const T radial = splat<T>(c.attraction) * well.value;
    PairResponse<T> response{};
    response.energy[repulsion] = core.value;
    response.by_distance = core.slope;

    const Vec3<T> &n = pair.direction;
    const Vec3<T> patch_i = rotate(pair.i, splat<T>(c.patch_i.direction));
    if (shortcut(cone.is_closed(dot(patch_i, n)))) return response;
    const Vec3<T> patch_j = rotate(pair.j, splat<T>(c.patch_j.direction));
    if (shortcut(cone.is_closed(-dot(patch_j, n)))) return response;
    const Vec3<T> twist_i = rotate(pair.i, splat<T>(c.patch_i.twist));
    const Vec3<T> twist_j = rotate(pair.j, splat<T>(c.patch_j.twist));
    const Twist<T> psi = twist_about(n, twist_i, twist_j);
    const auto cone_i = cone(dot(patch_i, n));
    const auto cone_j = cone(-dot(patch_j, n));
    const auto twist = twist_factor(1 - psi.versine);
    const T gamma = cone_i.value * cone_j.value * twist.value;

    // dU/d(patch_i . n), dU/d(patch_j . n) and dU/d cos(psi)
    const T by_i = radial * cone_i.slope * cone_j.value * twist.value;
    const T by_j = -radial * cone_i.value * cone_j.slope * twist.value;
    const T by_twist = radial * cone_i.value * cone_j.value * twist.slope;

    response.energy[attraction] = gamma * radial;
    response.by_distance += gamma * splat<T>(c.attraction) * well.slope;
    response.by_direction = by_i * patch_i + by_j * patch_j + by_twist * psi.by_axis;
    response.torque_i = by_i * cross(n, patch_i) + by_twist * cross(psi.by_first, twist_i);
    response.torque_j = by_j * cross(n, patch_j) + by_twist * cross(psi.by_second, twist_j);
    return response;
  }
};

template <Isa isa> int patch_pairs(const PairCoefficients &coefficients, const PairTask &task);

} // namespace pyclathrin::patchy
