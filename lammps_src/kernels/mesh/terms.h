// The coefficients of a mesh's energy, and the terms that belong to the surface as a whole.
#pragma once

#include "kernels/math/inline.h"

#include <cstdint>

namespace pyclathrin::mesh {

// W(s) = strength exp(-1 / s) / (range - s) for 0 < s < range (Noguchi and Gompper 2005).
// If it has a `knee`, it goes on along its tangent from that depth, and ends half its range later.
struct Wall {
  double strength, range, knee = 0;

  PYCLATHRIN_INLINE double end() const { return knee > 0 ? 1.5 * range : range; }
};

enum class TetherKind : std::uint8_t { wall, fene };
enum class BendingKind : std::uint8_t { none, dihedral, laplacian, helfrich };

// W(r - length), or a FENE spring of stiffness `strength` that may stray `range` from `length`.
struct Tether {
  TetherKind kind = TetherKind::wall;
  double strength = 0, length = 0, range = 0, knee = 0;

  PYCLATHRIN_INLINE Wall wall() const { return {strength, range, knee}; }
};

struct Spring {
  double k = 0, rest = 0;

  PYCLATHRIN_INLINE double energy(double value) const {
    return k * (value - rest) * (value - rest);
  }
  PYCLATHRIN_INLINE double slope(double value) const { return 2 * k * (value - rest); }
};

struct Terms {
  Tether tether;
  BendingKind bending = BendingKind::none;
  double modulus = 0;
  Spring area, volume, curvature; // the last holds the integrated mean curvature
  double area_per_triangle = 0;   // adds to the area's rest value
  double pressure = 0;            // inside less outside
  bool clamped = false;           // border triangles bend against the z axis

  PYCLATHRIN_INLINE bool has_volume() const { return volume.k != 0 || pressure != 0; }
  PYCLATHRIN_INLINE bool bends_at_vertices() const {
    return bending == BendingKind::laplacian || bending == BendingKind::helfrich;
  }
};

struct Totals {
  double area = 0, volume = 0, curvature = 0, triangles = 0;

  PYCLATHRIN_INLINE Totals operator+(const Totals &other) const {
    return {area + other.area, volume + other.volume, curvature + other.curvature,
            triangles + other.triangles};
  }
};

// One value for each of the terms that depend on the totals.
struct Global {
  double area, volume, curvature;

  PYCLATHRIN_INLINE double sum() const { return area + volume + curvature; }
};

PYCLATHRIN_INLINE Global global_energies(const Terms &terms, const Totals &totals) {
  return {terms.area.energy(totals.area - terms.area_per_triangle * totals.triangles),
          terms.volume.energy(totals.volume) - terms.pressure * totals.volume,
          terms.curvature.energy(totals.curvature)};
}

PYCLATHRIN_INLINE Global global_slopes(const Terms &terms, const Totals &totals) {
  return {terms.area.slope(totals.area - terms.area_per_triangle * totals.triangles),
          terms.volume.slope(totals.volume) - terms.pressure,
          terms.curvature.slope(totals.curvature)};
}

} // namespace pyclathrin::mesh
