#include "kernels/mesh/placement.h"

#include <algorithm>

namespace pyclathrin::mesh {
namespace {

struct Closest {
  enum Part : std::uint8_t { face, edge, vertex };
  Part part;
  int half_edge;       // of the face, along the edge, or leaving the vertex
  Vec3<double> offset; // from the surface to the point
  double squared;
};

Closest closest_on_triangle(const Placement &placement, const Vec3<double> &point, int t) {
  const Facet<double> facet = placement.facet(t);
  Vec3<double> from_corner =
      nearest_image(point - placement.place(placement.surface.origin(4 * t)), placement.period);
  const double height = dot(from_corner, facet.unit);
  Closest best{Closest::face, 4 * t, height * facet.unit, HUGE_VAL};
  for (int k = 0; k < 3; from_corner = from_corner - facet.edge[k++]) {
    const Vec3<double> &edge = facet.edge[k];
    if (dot(cross(edge, from_corner), facet.unit) >= 0) continue;
    const double along = std::clamp(dot(from_corner, edge) / dot(edge, edge), 0.0, 1.0);
    const Vec3<double> offset = from_corner - along * edge;
    if (dot(offset, offset) >= best.squared) continue;
    const int h = 4 * t + k;
    best = {along == 0 || along == 1 ? Closest::vertex : Closest::edge,
            along == 1 ? Surface::next(h) : h, offset, dot(offset, offset)};
  }
  if (best.part == Closest::face) best.squared = height * height;
  return best;
}

// Where triangles meet, their normals are weighted by their angles there, which always gives the
// right side (Baerentzen and Aanaes 2005).
Vec3<double> normal_at(const Placement &placement, const Closest &closest) {
  const Surface &surface = placement.surface;
  const auto unit = [&](int h) { return placement.facet(Surface::triangle_of(h)).unit; };
  const int own = closest.half_edge, twin = surface.twin(own);
  if (closest.part == Closest::edge && twin != none) return unit(own) + unit(twin);
  if (closest.part != Closest::vertex) return unit(own);
  Vec3<double> sum{};
  surface.around(surface.origin(own), [&](int h) {
    const Facet<double> facet = placement.facet(Surface::triangle_of(h));
    sum = sum + std::atan2(facet.twice_area, facet.facing(Surface::next(h) & 3)) * facet.unit;
  });
  return sum;
}

bool on_border(const Surface &surface, const Closest &closest) {
  if (closest.part == Closest::vertex) return surface.on_border(surface.origin(closest.half_edge));
  return closest.part == Closest::edge && surface.twin(closest.half_edge) == none;
}

} // namespace

Side side_of(const Placement &placement, const Vec3<double> &point, const std::vector<int> &near,
             double longest_edge) {
  const Surface &surface = placement.surface;
  const auto squared_distance = [&](int v) {
    const Vec3<double> d = nearest_image(point - placement.place(v), placement.period);
    return dot(d, d);
  };
  Closest best{Closest::face, none, {}, HUGE_VAL};
  const auto search_at = [&](int v) {
    surface.around(v, [&](int h) {
      const Closest found = closest_on_triangle(placement, point, Surface::triangle_of(h));
      if (found.squared < best.squared) best = found;
    });
  };
  const int nearest = *std::min_element(near.begin(), near.end(), [&](int a, int b) {
    return squared_distance(a) < squared_distance(b);
  });
  search_at(nearest);
  // No point of a triangle is further than its longest edge over sqrt(3) from every corner.
  for (const int v : near)
    if (v != nearest && squared_distance(v) < best.squared + longest_edge * longest_edge / 3)
      search_at(v);
  if (best.half_edge == none) return {false, 0}; // collapsed triangles, which the mesh reports
  return {dot(normal_at(placement, best), best.offset) > 0,
          on_border(surface, best) ? 0 : std::sqrt(best.squared)};
}

} // namespace pyclathrin::mesh
