// The rigid triskelion of Giani et al. (2017), in its body frame and from its hydrodynamic centre.
#pragma once

#include "kernels/math/quaternion.h"

namespace pyclathrin::segmented {

constexpr int legs = 3;
constexpr int segments = 2 * legs;    // proximal, then distal
constexpr int click_sites = 2 * legs; // toes, then ankles
constexpr int sites = 3 * legs + 1;   // those, then the knees and the hub
constexpr int hub_site = sites - 1;

// Attraction (A = 4) and repulsion (A = 0.8) of Table I.
constexpr double attraction_range = 0.4, attraction_steepness = 4;
constexpr double repulsion_range = 0.8, repulsion_steepness = 0.8, repulsion_strength = 10;

struct Shape {
  Vec3<double> site[sites];
  // A segment runs from middle - half to middle + half, away from the hub.
  Vec3<double> middle[segments], half[segments], polarity[segments];
  double radius; // of the furthest site
  double reach;  // centres further apart do not interact
};

// Angles are in radians. The centre is `depth` below the hub.
Shape shape_of(double pucker, double toe_angle, double toe_dihedral, double depth);

// A rotation as a matrix, which is cheaper than its quaternion for many vectors.
struct Axes {
  Vec3<double> x, y, z;

  PYCLATHRIN_INLINE Vec3<double> to_lab(const Vec3<double> &body) const {
    return body.x * x + body.y * y + body.z * z;
  }
  PYCLATHRIN_INLINE Vec3<double> to_body(const Vec3<double> &lab) const {
    return {dot(x, lab), dot(y, lab), dot(z, lab)};
  }
};

// Eq. 11.
PYCLATHRIN_INLINE Axes axes_of(const Quaternion<double> &q) {
  const Vec3<double> &v = q.v;
  return {
      director(q),
      {2 * (v.x * v.y - q.w * v.z), 1 - 2 * (v.x * v.x + v.z * v.z), 2 * (v.y * v.z + q.w * v.x)},
      {2 * (v.x * v.z + q.w * v.y), 2 * (v.y * v.z - q.w * v.x), 1 - 2 * (v.x * v.x + v.y * v.y)}};
}

constexpr int unbound = -1;

// What LAMMPS calls a molecule and its atoms; zero until it has seen an inserted one.
struct Names {
  int molecule = 0, atoms[3] = {};
};

struct Triskelion {
  Vec3<double> centre{}; // not wrapped
  Quaternion<double> turn{};
  Axes axes{};
  double wall = 0; // its energy there
  int gap = 0;     // it is between this image of the membrane and the next one up
  int held[click_sites] = {unbound, unbound, unbound, unbound, unbound, unbound}; // adaptors
  Names names;
};

// A force, and a torque about the centre.
struct Load {
  Vec3<double> force, torque;
};

} // namespace pyclathrin::segmented
