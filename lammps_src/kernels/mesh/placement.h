// A surface whose vertices are among other particles, and which side of it a point is on.
#pragma once

#include "kernels/mesh/local_energy.h"

#include <vector>

namespace pyclathrin::mesh {

// Thrown for a vertex that is needed, but whose position this rank does not have.
struct OutOfReach : std::runtime_error {
  explicit OutOfReach(int vertex) : std::runtime_error("out of reach"), vertex(vertex) {}

  int vertex;
};

struct Placement {
  const Surface &surface;
  const double *x;  // three for each particle, in any periodic image
  const int *atoms; // the particle of each vertex, or `none`
  Vec3<double> period;

  PYCLATHRIN_INLINE int atom_of(int v) const {
    if (atoms[v] == none) throw OutOfReach(v);
    return atoms[v];
  }

  PYCLATHRIN_INLINE Vec3<double> place(int v) const { return load3(x + 3L * atom_of(v)); }

  PYCLATHRIN_INLINE Facet<double> facet(int t) const {
    const auto [a, b, c] = surface.triangle(t);
    return facet_of(place(a), place(b), place(c), period);
  }
};

struct Side {
  bool positive;    // the point is where the normals point
  double clearance; // its distance from the surface; zero if the nearest part is the border
};

// Judges by the closest point of the surface. `near` must hold every vertex within
// hypot(d, longest_edge / sqrt(3)) of the point, where d is the distance of the nearest one.
Side side_of(const Placement &placement, const Vec3<double> &point, const std::vector<int> &near,
             double longest_edge);

} // namespace pyclathrin::mesh
