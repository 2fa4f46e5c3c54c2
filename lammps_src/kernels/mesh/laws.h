// The local energies of a mesh, written once for the force loop and for Monte Carlo moves.
#pragma once

#include "kernels/math/real.h"
#include "kernels/mesh/terms.h"

#include <cmath>

namespace pyclathrin::mesh {

PYCLATHRIN_INLINE double wall_energy(const Wall &wall, double s) {
  if (s <= 0) return 0;
  return s < wall.range ? wall.strength * exp(-1 / s) / (wall.range - s) : HUGE_VAL;
}

// The slope over the energy, for 0 < s < range.
PYCLATHRIN_INLINE double wall_steepness(double range, double s) {
  return 1 / (s * s) + 1 / (range - s);
}

PYCLATHRIN_INLINE double longest_edge(const Tether &tether) { return tether.length + tether.range; }

PYCLATHRIN_INLINE double tether_energy(const Tether &tether, double length) {
  const double stretch = length - tether.length;
  if (tether.kind == TetherKind::wall) return wall_energy({tether.strength, tether.range}, stretch);
  const double limit = tether.range * tether.range;
  if (!(stretch * stretch < limit)) return HUGE_VAL;
  return -0.5 * tether.strength * limit * std::log1p(-stretch * stretch / limit);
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

// The bending energy of an inner vertex, over the modulus.
template <class T>
PYCLATHRIN_INLINE T vertex_bending(BendingKind kind, const Fan<T> &fan, T spontaneous) {
  if (kind == BendingKind::laplacian) return dot(fan.umbrella, fan.umbrella) / (2 * fan.area);
  if (kind != BendingKind::helfrich) return T{};
  const Vec3<T> off = misfit(fan, spontaneous);
  return dot(off, off) / (2 * fan.cell);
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
