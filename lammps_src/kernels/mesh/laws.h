// The local energies of a mesh, written once for the force loop and for Monte Carlo moves.
#pragma once

#include "kernels/math/fene.h"
#include "kernels/mesh/terms.h"

namespace pyclathrin::mesh {

// W(depth). From the wall's end on, the value is infinite and the slope is NaN.
template <class T> PYCLATHRIN_INLINE ValueAndSlope<T> wall_law(const Wall &wall, T depth) {
  const T range = splat<T>(wall.range);
  const auto touches = depth > 0, holds = depth < splat<T>(wall.end());
  const ValueAndSlope<T> broken{splat<T>(infinity), splat<T>(not_a_number)};
  if (shortcut(depth <= 0)) return {T{}, T{}};
  if (shortcut(!holds)) return broken;
  // Below this floor W underflows, and 1 / s^2 might overflow.
  const T least = splat<T>((wall.range < 1 ? wall.range : 1) / 1024);
  const T beyond = max(depth - splat<T>(wall.knee > 0 ? wall.knee : wall.range), T{});
  const T s = max(depth - beyond, least);
  const T inverse = 1 / (s * (range - s)), by_s = inverse * (range - s), by_rest = inverse * s;
  const T value = splat<T>(wall.strength) * exp(-by_s) * by_rest;
  const T slope = value * (by_s * by_s + by_rest);
  return {holds ? (touches ? value + slope * beyond : T{}) : broken.value,
          holds ? (touches ? slope : T{}) : broken.slope};
}

// The depth at which a wall without a knee has this energy, by bisection.
PYCLATHRIN_INLINE double depth_at(const Wall &wall, double energy) {
  double low = 0, high = wall.range;
  for (int k = 0; k < 60; ++k) {
    const double middle = (low + high) / 2;
    (wall_law(wall, middle).value < energy ? low : high) = middle;
  }
  return low;
}

PYCLATHRIN_INLINE double longest_edge(const Tether &tether) { return tether.length + tether.range; }

// Infinite where the tether is broken.
template <class T> PYCLATHRIN_INLINE T tether_energy(const Tether &tether, T length) {
  const T stretch = length - splat<T>(tether.length);
  if (tether.kind == TetherKind::wall) return wall_law(tether.wall(), stretch).value;
  return Fene{tether.strength, tether.range}.energy(stretch * stretch);
}

// NaN where the tether is broken.
template <class T> PYCLATHRIN_INLINE T tether_slope(const Tether &tether, T length) {
  const T stretch = length - splat<T>(tether.length);
  if (tether.kind == TetherKind::wall) return wall_law(tether.wall(), stretch).slope;
  const Fene spring{tether.strength, tether.range};
  const T slack = spring.slack(stretch * stretch);
  return slack > 0 ? spring.stiffness_at(slack) * stretch : splat<T>(not_a_number);
}

// A triangle. Edge k runs from corner k to the next.
template <class T> struct Facet {
  Vec3<T> edge[3], normal, unit; // `normal` is twice the vector area
  T twice_area, inverse;

  PYCLATHRIN_INLINE Facet(const Vec3<T> &first, const Vec3<T> &second, const Vec3<T> &third)
      : edge{first, second, third}, normal(cross(third, first)),
        twice_area(sqrt(dot(normal, normal))), inverse(1 / twice_area) {
    unit = inverse * normal;
  }

  // With the size that has been worked out before.
  PYCLATHRIN_INLINE Facet(const Vec3<T> &first, const Vec3<T> &second, const Vec3<T> &third,
                          T twice_area, T inverse)
      : edge{first, second, third}, normal(cross(third, first)), unit(inverse * normal),
        twice_area(twice_area), inverse(inverse) {}

  // The cotangent of the angle opposite edge k, times `twice_area`.
  PYCLATHRIN_INLINE T facing(int k) const { return -dot(edge[(k + 1) % 3], edge[(k + 2) % 3]); }
};

// What the triangles at a vertex add up to.
template <class T> struct Fan {
  Vec3<T> gradient; // of the area: the cotangent formula for twice the mean curvature times `cell`
  T cell;           // the vertex's Voronoi area
  Vec3<T> normal;   // twice the vector area of the triangles
  T area;           // of the triangles
  Vec3<T> umbrella; // the sum of the vectors from the neighbours
};

template <class T> PYCLATHRIN_INLINE Fan<T> share_of_corner(const Facet<T> &facet, int k) {
  const int back = (k + 2) % 3;
  const Vec3<T> &out = facet.edge[k], &in = facet.edge[back];
  const T cell = dot(out, out) * facet.facing(k) + dot(in, in) * facet.facing(back);
  return {0.5F * cross(facet.unit, facet.edge[(k + 1) % 3]), cell * 0.125F * facet.inverse,
          facet.normal, 0.5F * facet.twice_area, -out};
}

template <class T> PYCLATHRIN_INLINE Vec3<T> unit_normal(const Fan<T> &fan) {
  return (1 / sqrt(dot(fan.normal, fan.normal))) * fan.normal;
}

// (c1 + c2 - c0) along the normal, times the cell.
template <class T> PYCLATHRIN_INLINE Vec3<T> misfit(const Fan<T> &fan, T spontaneous) {
  return fan.gradient - (spontaneous * fan.cell) * unit_normal(fan);
}

// Helfrich's energy over the modulus. Without a spontaneous curvature, `off` is the fan's gradient.
template <class T> PYCLATHRIN_INLINE T helfrich_bending(const Vec3<T> &off, T cell) {
  return dot(off, off) / (2 * cell);
}

// The bending energy of an inner vertex, over the modulus.
template <class T>
PYCLATHRIN_INLINE T vertex_bending(BendingKind kind, const Fan<T> &fan, T spontaneous) {
  if (kind == BendingKind::laplacian) return dot(fan.umbrella, fan.umbrella) / (2 * fan.area);
  if (kind != BendingKind::helfrich) return T{};
  return helfrich_bending(misfit(fan, spontaneous), fan.cell);
}

// An inner vertex's part of the integral of (c1 + c2) / 2.
template <class T> PYCLATHRIN_INLINE T vertex_curvature(const Fan<T> &fan) {
  return 0.5F * dot(fan.gradient, unit_normal(fan));
}

// 1 - a . b for unit vectors, without the cancellation.
template <class T> PYCLATHRIN_INLINE T crease(const Vec3<T> &a, const Vec3<T> &b) {
  return 0.5F * dot(a - b, a - b);
}

} // namespace pyclathrin::mesh
