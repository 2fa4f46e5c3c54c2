// Derivatives of the energies in laws.h, passed back from vertices to triangles and their edges.
#pragma once

#include "kernels/mesh/simd_facets.h"

namespace pyclathrin::mesh {
inline namespace PYCLATHRIN_ISA {

// The derivatives of an inner vertex's energy by each sum of its fan. `curvature_slope` is that of
// the whole energy by the integrated mean curvature.
template <class P>
PYCLATHRIN_INLINE Fan<P> fan_slopes(const Terms &terms, const Fan<P> &fan, P spontaneous,
                                    double curvature_slope) {
  const P modulus = splat<P>(terms.modulus), half_slope = splat<P>(curvature_slope / 2);
  const Vec3<P> unit = unit_normal(fan);
  Fan<P> slopes{};
  slopes.gradient = half_slope * unit;
  Vec3<P> by_unit = half_slope * fan.gradient;
  if (terms.bending == BendingKind::helfrich) {
    const Vec3<P> curvature = (1 / fan.cell) * misfit(fan, spontaneous);
    slopes.gradient = slopes.gradient + modulus * curvature;
    slopes.cell = -modulus * dot(curvature, 0.5F * curvature + spontaneous * unit);
    by_unit = by_unit - (modulus * spontaneous * fan.cell) * curvature;
  } else if (terms.bending == BendingKind::laplacian) {
    slopes.umbrella = (modulus / fan.area) * fan.umbrella;
    slopes.area = -dot(slopes.umbrella, fan.umbrella) / (2 * fan.area);
  }
  slopes.normal = (1 / dot(fan.normal, unit)) * reject(by_unit, unit);
  return slopes;
}

// The derivatives of the energy by what a triangle is made of.
template <class P> struct FacetSlopes {
  Vec3<P> edge[3]{}, normal{}, unit{};
  P twice_area{};

  PYCLATHRIN_INLINE void add_to_edge(int k, const Vec3<P> &slope) {
    edge[k % 3] = edge[k % 3] + slope;
  }

  // `gradient` and `cell` are the slopes at corner k, and `next_cell` that at the next corner.
  PYCLATHRIN_INLINE void add_cotangents(const Facet<P> &facet, int k, const Vec3<P> &gradient,
                                        P cell, P next_cell) {
    const Vec3<P> &own = facet.edge[k], &opposite = facet.edge[(k + 1) % 3];
    unit = unit + 0.5F * cross(opposite, gradient);
    const P scale = (cell + next_cell) * 0.125F * facet.inverse;
    const P by_facing = scale * dot(own, own);
    add_to_edge(k, (2 * scale * facet.facing(k)) * own);
    add_to_edge(k + 1, 0.5F * cross(gradient, facet.unit) - by_facing * facet.edge[(k + 2) % 3]);
    add_to_edge(k + 2, -by_facing * opposite);
    twice_area -= by_facing * facet.facing(k) * facet.inverse;
  }

  // Leaves all in the edges' slopes.
  PYCLATHRIN_INLINE void pass_to_edges(const Facet<P> &facet) {
    const Vec3<P> total =
        normal + facet.inverse * reject(unit, facet.unit) + twice_area * facet.unit;
    add_to_edge(2, cross(facet.edge[0], total));
    add_to_edge(0, cross(total, facet.edge[2]));
  }
};

// The slope of a tether's energy; NaN where it is broken.
template <class P> PYCLATHRIN_INLINE P tether_slope(const Tether &tether, P length) {
  const P stretch = length - splat<P>(tether.length), range = splat<P>(tether.range);
  const P strength = splat<P>(tether.strength), broken = splat<P>(NAN);
  if (tether.kind == TetherKind::fene) {
    const P slack = 1 - stretch * stretch / (range * range);
    return slack > 0 ? strength * stretch / slack : broken;
  }
  const P s = max(stretch, range / 1024);
  const P inverse = 1 / (s * (range - s)), by_s = inverse * (range - s), by_rest = inverse * s;
  const P slope = strength * exp(-by_s) * by_rest * (by_s * by_s + by_rest);
  return stretch < range ? (stretch > 0 ? slope : P{}) : broken;
}

} // namespace PYCLATHRIN_ISA
} // namespace pyclathrin::mesh
