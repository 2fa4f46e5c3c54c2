// A binding site: a fixed lattice, and the one subunit that moves. Units are nm, ns and kT.
#pragma once

#include "kernels/math/pose.h"
#include "kernels/subunit/laws.h"
#include "kernels/subunit/shape.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

namespace pyclathrin::subunit {

// A point of the subunit, and the fixed point that attracts it.
struct Zone {
  Zone(Potential potential, const Vector &point, double depth, double width);

  double energy(double distance_squared) const {
    return zone_energy(potential, depth, width, distance_squared);
  }

  Potential potential;
  Vector point, target; // the target is in the docked subunit's frame until `prepare`
  double depth, width;  // the energy at zero distance; where the parabola ends, or r_m
  double binding_radius, thermal_width, range; // beyond `range` the energy is negligible
};

struct Contacts {
  double energy = 0;
  double nearest_squared = INFINITY, furthest_squared = 0; // of the zones, from their targets
  int count = 0;                                           // of zones within their binding radius
};

struct Mobility {
  double parallel, perpendicular, axial, tumbling;

  double mean() const { return (parallel + 2 * perpendicular) / 3; } // Eq. S9
};

// Distances from the centre of the partner.
struct Radii {
  double arrival = 10, unbinding = 11, launch = 400, far = 3200;
};

// The long axis of a subunit is its body z axis.
inline Body body_of(const Pose &pose) {
  const Vector &v = pose.turn.v;
  const double w = pose.turn.w;
  return {pose.position,
          {2 * (v.x * v.z + w * v.y), 2 * (v.y * v.z - w * v.x), 1 - 2 * (v.x * v.x + v.y * v.y)}};
}

struct Site {
  // Derives the rest from the members above it. Throws std::runtime_error if they make no sense.
  void prepare();

  Contacts contacts(const Pose &pose) const {
    Contacts found;
    for (const Zone &zone : zones) {
      const Vector gap = pose.position + rotate(pose.turn, zone.point) - zone.target;
      const double squared = dot(gap, gap);
      found.energy += zone.energy(squared);
      found.nearest_squared = std::min(found.nearest_squared, squared);
      found.furthest_squared = std::max(found.furthest_squared, squared);
      found.count += squared <= zone.binding_radius * zone.binding_radius;
    }
    return found;
  }

  bool is_bound(const Contacts &found) const {
    return found.count == static_cast<int>(zones.size());
  }

  Shape shape;
  Mobility mobility{};
  Radii radii;
  std::vector<Zone> zones;
  std::vector<Body> lattice; // the partner is first, at the origin
  Pose docked{};

  Pose bound_start{};        // next to the docked pose, which touches the lattice, and free
  double binding_radius = 0; // the smallest
  double thermal_width = 0;  // likewise
  double well_width = 0;     // likewise
  double well_depth = 0;     // of all zones
  Vector middle{};           // of a sphere outside which the subunit's centre meets nothing
  double extent = 0;         // its radius
};

} // namespace pyclathrin::subunit
