// Derivatives of the energies in laws.h, passed back from vertices to triangles and their edges.
#pragma once

#include "kernels/mesh/laws.h"

namespace pyclathrin::mesh {

// The derivatives of an inner vertex's energy by each sum of its fan. `curvature_slope` is that of
// the whole energy by the integrated mean curvature.
template <class T>
PYCLATHRIN_INLINE Fan<T> fan_slopes(const Terms &terms, const Fan<T> &fan, T spontaneous,
                                    double curvature_slope) {
  const T modulus = splat<T>(terms.modulus), half_slope = splat<T>(curvature_slope / 2);
  const Vec3<T> unit = unit_normal(fan);
  Fan<T> slopes{};
  slopes.gradient = half_slope * unit;
  Vec3<T> by_unit = half_slope * fan.gradient;
  if (terms.bending == BendingKind::helfrich) {
    const Vec3<T> curvature = (1 / fan.cell) * misfit(fan, spontaneous);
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
template <class T> struct FacetSlopes {
  Vec3<T> edge[3]{}, normal{}, unit{};
  T twice_area{};

  PYCLATHRIN_INLINE void add_to_edge(int k, const Vec3<T> &slope) {
    edge[k % 3] = edge[k % 3] + slope;
  }

  // `gradient` and `cell` are the slopes at corner k, and `next_cell` that at the next corner.
  PYCLATHRIN_INLINE void add_cotangents(const Facet<T> &facet, int k, const Vec3<T> &gradient,
                                        T cell, T next_cell) {
    const Vec3<T> &own = facet.edge[k], &opposite = facet.edge[(k + 1) % 3];
    unit = unit + 0.5F * cross(opposite, gradient);
    const T scale = (cell + next_cell) * 0.125F * facet.inverse;
    const T by_facing = scale * dot(own, own);
    add_to_edge(k, (2 * scale * facet.facing(k)) * own);
    add_to_edge(k + 1, 0.5F * cross(gradient, facet.unit) - by_facing * facet.edge[(k + 2) % 3]);
    add_to_edge(k + 2, -by_facing * opposite);
    twice_area -= by_facing * facet.facing(k) * facet.inverse;
  }

  // Leaves all in the edges' slopes.
  PYCLATHRIN_INLINE void pass_to_edges(const Facet<T> &facet) {
    const Vec3<T> total =
        normal + facet.inverse * reject(unit, facet.unit) + twice_area * facet.unit;
    add_to_edge(2, cross(facet.edge[0], total));
    add_to_edge(0, cross(total, facet.edge[2]));
  }
};

} // namespace pyclathrin::mesh
