// Follows every energy law along a path, in plain float and double, for test_laws.py. Each line is
// the law's name, the place on the path, and its value and slope: in double, then in float; and
// last the slope of the double values by finite differences.
#include "kernels/segmented/laws.h"
#include "kernels/math/fene.h"
#include "kernels/math/well.h"
#include "kernels/mesh/slopes.h"
#include "kernels/meshless/contact.h"
#include "kernels/meshless/rod_bond.h"
#include "kernels/patchy/oriented_bond.h"
#include "kernels/patchy/patch_pair.h"
#include "kernels/subunit/laws.h"

#include <cmath>
#include <cstdio>

using namespace pyclathrin;

namespace {

template <class Law> void trace(const char *name, double first, double last, Law law) {
  constexpr int intervals = 40;
  constexpr double step = 1e-7;
  for (int k = 0; k <= intervals; ++k) {
    const double x = first + (last - first) * k / intervals;
    const ValueAndSlope<double> full = law(x);
    const ValueAndSlope<float> single = law(static_cast<float>(x));
    std::printf("%s %.17g %.17g %.17g %.9g %.9g %.17g\n", name, x, full.value, full.slope,
                single.value, single.slope,
                (law(x + step).value - law(x - step).value) / (2 * step));
  }
}

template <class T> ValueAndSlope<T> both(T value, T slope) { return {value, slope}; }

template <class T> Vec3<T> vec(double x, double y, double z) { return splat<T>({x, y, z}); }

// The orientation after turning at the angular velocity `spin` for the time `t`.
template <class T> Quaternion<T> turned(const Vec3<T> &spin, T t) {
  const T rate = std::sqrt(dot(spin, spin));
  return {std::cos(rate * t / 2), (std::sin(rate * t / 2) / rate) * spin};
}

// Both particles turn while the second recedes, so the slope is minus the power of forces and
// torques.
template <class Law> void trace_pair(const char *name, const Law &law, double nearest) {
  trace(name, 0, 1, [&](auto t) {
    using T = decltype(t);
    const Vec3<T> velocity = vec<T>(0.92 * law.cutoff() - nearest, 0.1, -0.15);
    const Vec3<T> spin_i = vec<T>(0.5, -0.3, 0.4), spin_j = vec<T>(-0.4, 0.6, 0.2);
    const auto pair =
        geometry_of(vec<T>(nearest, 0, 0) + t * velocity, turned(spin_i, t), turned(spin_j, t));
    const PairResponse<T> found = law(pair);
    return both(found.energy[0] + found.energy[1] + found.energy[2],
                dot(force_on_i<Law::oriented>(pair, found), velocity) -
                    dot(found.torque_i, spin_i) - dot(found.torque_j, spin_j));
  });
}

void trace_patchy() {
  using namespace patchy;
  const Vec3<double> ahead = unit({1, 0.1, 0}), back = unit({-1, 0, 0.1}), up = unit({0.2, 0, 1});
  PairCoefficients c{1.7, 1.3, 0.8, {0.2, 0.7}, {0.3, 0.9}, true, {ahead, up}, {back, up}};
  trace("well", 0.95, 1.73, [](auto r) { return well::at(r, splat<decltype(r)>(0.8)); });
  AngularFactor factor{c.cone};
  trace("angular_factor", 0.5, 0.999, factor);
  factor.enable_shortcuts();
  trace("quick_angular_factor", 0.5, 0.999, factor);
  trace_pair("patch_pair", CoreAndPatches(c), 1.3);
  c.has_patches = false;
  trace_pair("core", Core{c}, 1.2);
  trace_pair("oriented_bond", OrientedBond{{7, 0.6, 30, 20, {ahead, up}, {back, up}}}, 0.4);
}

void trace_meshless() {
  using namespace meshless;
  const auto weight = [](auto r, auto logarithm) {
    const auto w = weight_of(logarithm.value);
    return both(w, w * logarithm.log_slope / r);
  };
  trace("density", 0.9, 2.61, [&](auto r) { return weight(r, density_logarithm(r * r)); });
  trace("alignment", 0.9, 3.21, [&](auto r) { return weight(r, alignment_logarithm(r * r)); });
  trace("repulsion", 0.9, 1.4, [](auto r) {
    const auto [energy, push] = repulsion_at(r);
    return both(energy, -push / r);
  });
  trace("attraction", 0, 10, [](auto density) {
    const auto excess = density - splat<decltype(density)>(saturation);
    return both(attraction_energy(density), -attraction_pull(excess));
  });
  trace_pair("rod_bond", RodBond{{3, 0.9, {40, 0.3}, {10, -0.1}}}, 0.8);
  trace_pair("contact", Contact<true>{{1.7, 1.3, 0.8, 0.95, Sides::positive, false}}, 1.3);
}

// One vertex, lifted by `height` from the middle of an uneven ring.
template <class T> ValueAndSlope<T> bending(mesh::BendingKind kind, T height) {
  using namespace mesh;
  constexpr int corners = 5;
  const Vec3<T> apex{0, 0, height};
  const auto facet = [&](int k) {
    const auto ring = [](int n) {
      const double angle = 2 * pi * (n % corners) / corners;
      return vec<T>(std::cos(angle), 1.2 * std::sin(angle), 0.05 * (n % corners));
    };
    return Facet<T>(ring(k) - apex, ring(k + 1) - ring(k), apex - ring(k + 1));
  };
  Fan<T> fan{};
  for (int k = 0; k < corners; ++k) {
    const Fan<T> share = share_of_corner(facet(k), 0);
    fan = {fan.gradient + share.gradient, fan.cell + share.cell, fan.normal + share.normal,
           fan.area + share.area, fan.umbrella + share.umbrella};
  }
  Terms terms;
  terms.bending = kind;
  terms.modulus = 13;
  const T spontaneous = splat<T>(0.3);
  const Fan<T> at = fan_slopes(terms, fan, spontaneous, 0);
  T slope = 0;
  for (int k = 0; k < corners; ++k) {
    FacetSlopes<T> by;
    by.add_cotangents(facet(k), 0, at.gradient, at.cell, 0);
    by.add_cotangents(facet(k), 2, {}, 0, at.cell);
    by.normal = at.normal;
    by.twice_area += at.area / 2;
    by.add_to_edge(0, -at.umbrella);
    by.pass_to_edges(facet(k));
    slope += by.edge[2].z - by.edge[0].z;
  }
  return {splat<T>(terms.modulus) * vertex_bending(kind, fan, spontaneous), slope};
}

void trace_mesh() {
  using namespace mesh;
  const auto tether = [](Tether t) {
    return [=](auto length) { return both(tether_energy(t, length), tether_slope(t, length)); };
  };
  trace("wall_tether", 1.1, 1.55, tether({TetherKind::wall, 80, 1.2, 0.4}));
  trace("fene_tether", 0.85, 1.55, tether({TetherKind::fene, 30, 1.2, 0.4}));
  trace("helfrich", -0.5, 0.7, [](auto z) { return bending(BendingKind::helfrich, z); });
  trace("laplacian", -0.5, 0.7, [](auto z) { return bending(BendingKind::laplacian, z); });
}

template <class T> ValueAndSlope<T> two_segments(double way, bool alike, T t) {
  const Vec3<T> velocity = vec<T>(0.05, 0.2, 0.1);
  const Vec3<T> own_spin = vec<T>(0.5, -0.1, 0.1), other_spin = vec<T>(-0.3, 0.2, 0.1);
  const auto segment = [&](const Vec3<T> &spin, double sign) {
    return segmented::Segment<T>{rotate(turned(spin, t), vec<T>(sign / 2, 0, 0)),
                                 rotate(turned(spin, t), vec<T>(0, sign, 0))};
  };
  const auto found = segmented::segment_pair(6.5, vec<T>(0, 0, 0.05) + t * velocity,
                                             segment(own_spin, 1), segment(other_spin, way), alike);
  return {found.energy, dot(found.force, velocity) - dot(found.own_torque, own_spin) -
                            dot(found.other_torque, other_spin)};
}

void trace_segmented() {
  trace("segments_repel", 0, 1, [](auto t) { return two_segments(1, true, t); });
  trace("segments_attract", 0, 1, [](auto t) { return two_segments(-1, true, t); });
  trace("segments_unlike", 0, 1, [](auto t) { return two_segments(1, false, t); });
  trace("sheet", 0.01, 1.5, [](auto t) {
    using T = decltype(t);
    const auto found = segmented::wall_overlap_at(splat<T>(0.4), splat<T>(1.3), 1 - 2 * t, t);
    return both(found.value, found.by_aside - 2 * found.by_above);
  });
  trace("linker", -1, 1, [](auto t) {
    const Fene linker{3, 1.5};
    const Vec3<decltype(t)> span{t, 0.5F, 0.25F};
    return both(linker.energy(span), linker.force(span).x);
  });
}

// A zone has no force of its own, so these slopes are worked out here.
void trace_subunit() {
  using namespace subunit;
  trace("harmonic_zone", 0, 0.91, [](auto r) {
    return both(zone_energy(Potential::harmonic, -5, 0.75, r * r),
                r < 0.75F ? 10 * r / (0.75F * 0.75F) : 0);
  });
  trace("lennard_jones_zone", 0, 2, [](auto r) {
    const auto s = 0.75F / (0.75F + r), sixth = s * s * s * s * s * s;
    return both(zone_energy(Potential::lennard_jones, -5, 0.75, r * r),
                60 * sixth * (1 - sixth) / (0.75F + r));
  });
}

} // namespace

int main() {
  trace_patchy();
  trace_meshless();
  trace_mesh();
  trace_segmented();
  trace_subunit();
}
