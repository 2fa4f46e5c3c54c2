// The hard super-ellipsoid (rho / b)^n + |z / a|^n <= 1, and whether two of them overlap.
#pragma once

#include "kernels/math/vec3.h"

#include <algorithm>
#include <cmath>

namespace pyclathrin::subunit {

using Vector = Vec3<double>;

// The shape is round about its axis, so this is all of a pose that it needs.
struct Body {
  Vector centre, axis;
};

class Shape {
public:
  Shape() = default;
  Shape(double half_length, double radius, double exponent);

  // The point of the surface that is furthest along `direction`, from the centre.
  Vector support(const Vector &axis, const Vector &direction) const;
  // By how much the shape must be scaled for its surface to pass through `offset`.
  double gauge(const Vector &axis, const Vector &offset) const;

  // The search starts from `normal`. If the bodies are apart, it ends as the unit normal of a plane
  // between them that points from `a` to `b`.
  bool overlap(const Body &a, const Body &b, Vector &normal) const;

  // The shortest vector from the core of a's capsule to that of b's, or to a point.
  Vector between_cores(const Body &a, const Body &b) const;
  Vector from_core(const Body &a, const Vector &point) const {
    const Vector offset = point - a.centre;
    return offset - std::min(std::max(dot(offset, a.axis), -core), core) * a.axis;
  }

  double half_length = 0, radius = 0, exponent = 2;
  double reach = 0;                    // the radius of a sphere that holds the shape
  double core = 0, capsule_radius = 0; // it is within the second of the segment [-core, core]
  double inner_radius = INFINITY;      // and holds all points within this of that segment

private:
  double dual = 2; // the exponent of the support function
};

} // namespace pyclathrin::subunit
