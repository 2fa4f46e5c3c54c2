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

// Patches of one bead whose cones do not overlap, so that at most one faces another bead.
struct PatchSet {
  static constexpr int most = 12;
  int count;
  Patch patches[most];
};

// Each patch of one set attracts each of the other.
struct Binding {
  double depth; // a factor on the well
  Window cone, twist;
  PatchSet sets[2]; // of the lower type, and of the higher
};

// The law of two types. If it has `bindings`, they take the place of its one pair of patches.
struct PairLaw : PairCoefficients {
  const Binding *bindings = nullptr;
  int binding_count = 0;
  bool swapped = false; // bead i has the higher type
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

// Adds gamma U_att, for patches and twist vectors in the lab frame.
template <class T>
PYCLATHRIN_INLINE void
add_attraction(PairResponse<T> &response, const Vec3<T> &n, const ValueAndSlope<T> &well,
               const AngularFactor &cone, const AngularFactor &twist_factor, const Vec3<T> &patch_i,
               const Vec3<T> &patch_j, const Vec3<T> &twist_i, const Vec3<T> &twist_j) {
  const Twist<T> psi = twist_about(n, twist_i, twist_j);
  const auto cone_i = cone(dot(patch_i, n));
  const auto cone_j = cone(-dot(patch_j, n));
  const auto twist = twist_factor(1 - psi.versine);
  const T gamma = cone_i.value * cone_j.value * twist.value;

  // dU/d(patch_i . n), dU/d(patch_j . n) and dU/d cos(psi)
  const T by_i = well.value * cone_i.slope * cone_j.value * twist.value;
  const T by_j = -well.value * cone_i.value * cone_j.slope * twist.value;
  const T by_twist = well.value * cone_i.value * cone_j.value * twist.slope;

  response.energy[attraction] += gamma * well.value;
  response.by_distance += gamma * well.slope;
  response.by_direction =
      response.by_direction + (by_i * patch_i + by_j * patch_j + by_twist * psi.by_axis);
  response.torque_i =
      response.torque_i + (by_i * cross(n, patch_i) + by_twist * cross(psi.by_first, twist_i));
  response.torque_j =
      response.torque_j + (by_j * cross(n, patch_j) + by_twist * cross(psi.by_second, twist_j));
}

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
    PairResponse<T> response{};
    response.energy[repulsion] = core.value;
    response.by_distance = core.slope;

    const Vec3<T> &n = pair.direction;
    const Vec3<T> patch_i = rotate(pair.i, splat<T>(c.patch_i.direction));
    if (shortcut(cone.is_closed(dot(patch_i, n)))) return response;
    const Vec3<T> patch_j = rotate(pair.j, splat<T>(c.patch_j.direction));
    if (shortcut(cone.is_closed(-dot(patch_j, n)))) return response;
    const T factor = splat<T>(c.attraction);
    add_attraction<T>(response, n, {factor * well.value, factor * well.slope}, cone, twist_factor,
                      patch_i, patch_j, rotate(pair.i, splat<T>(c.patch_i.twist)),
                      rotate(pair.j, splat<T>(c.patch_j.twist)));
    return response;
  }
};

// Eq. 1, with a term for each binding.
struct CoreAndBindings {
  static constexpr bool oriented = true;
  PairLaw c;

  PYCLATHRIN_INLINE double cutoff() const { return c.cutoff(); }

  template <class T> struct Facing {
    Vec3<T> direction, twist;
    T cosine;
  };

  // The patch that is nearest to a direction in the body frame.
  template <class T>
  PYCLATHRIN_INLINE static Facing<T> facing(const PatchSet &set, const Vec3<T> &towards) {
    Facing<T> best{{}, {}, splat<T>(-2)};
    for (int k = 0; k < set.count; ++k) {
      const Vec3<T> direction = splat<T>(set.patches[k].direction);
      const T cosine = dot(direction, towards);
      const auto nearer = cosine > best.cosine;
      const auto pick = [&](const Vec3<T> &a, const Vec3<T> &b) {
        return Vec3<T>{nearer ? a.x : b.x, nearer ? a.y : b.y, nearer ? a.z : b.z};
      };
      best = {pick(direction, best.direction), pick(splat<T>(set.patches[k].twist), best.twist),
              nearer ? cosine : best.cosine};
    }
    return best;
  }

  template <class T>
  PYCLATHRIN_INLINE PairResponse<T> operator()(const PairGeometry<T> &pair) const {
    const auto [core, well] =
        well::core_and_well(c.epsilon, c.sigma, pair.distance, pair.inverse_distance);
    PairResponse<T> response{};
    response.energy[repulsion] = core.value;
    response.by_distance = core.slope;

    const Vec3<T> &n = pair.direction;
    const Vec3<T> from_i = rotate(inverse(pair.i), n), from_j = rotate(inverse(pair.j), -n);
    for (int k = 0; k < c.binding_count; ++k) {
      const Binding &binding = c.bindings[k];
      const Facing<T> i = facing(binding.sets[c.swapped], from_i);
      const Facing<T> j = facing(binding.sets[!c.swapped], from_j);
      const double edge = binding.cone.plateau + binding.cone.ramp;
      const T closed = splat<T>(1 - edge * edge / 2); // a little below its cosine
      if (shortcut(i.cosine < closed) || shortcut(j.cosine < closed)) continue;
      const T factor = splat<T>(c.attraction * binding.depth);
      add_attraction<T>(response, n, {factor * well.value, factor * well.slope}, {binding.cone},
                        {binding.twist}, rotate(pair.i, i.direction), rotate(pair.j, j.direction),
                        rotate(pair.i, i.twist), rotate(pair.j, j.twist));
    }
    return response;
  }
};

template <Isa isa> int patch_pairs(const PairLaw &law, const PairTask &task);

} // namespace pyclathrin::patchy
