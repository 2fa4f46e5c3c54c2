// The change of a mesh's energy under a local move, in double precision. A move counts the
// triangles and edges that it touches with a sign of -1, makes its change, counts them again with
// +1, and then either commits or takes its change back.
#pragma once

#include "kernels/mesh/laws.h"
#include "kernels/mesh/surface.h"

#include <cmath>
#include <functional>
#include <vector>

namespace pyclathrin::mesh {

struct Vertex {
  Vec3<double> position;
  double height;    // unwrapped, along the axis of the volume
  double curvature; // spontaneous
};

// For a separation of less than one and a half periods.
PYCLATHRIN_INLINE Vec3<double> nearest_image(const Vec3<double> &d, const Vec3<double> &period) {
  const auto nearest = [](double part, double length) {
    return 2 * std::abs(part) > length ? part - std::copysign(length, part) : part;
  };
  return {nearest(d.x, period.x), nearest(d.y, period.y), nearest(d.z, period.z)};
}

PYCLATHRIN_INLINE Facet<double> facet_of(const Vec3<double> &a, const Vec3<double> &b,
                                         const Vec3<double> &c, const Vec3<double> &period) {
  const Vec3<double> first = nearest_image(b - a, period), third = nearest_image(a - c, period);
  return {first, -(first + third), third};
}

// A whole mesh at one instant.
struct Snapshot {
  std::vector<Vertex> vertices;
  Vec3<double> period;
  int axis;
  std::vector<double> exposures; // of each vertex to beads, if there are any; see contacts.h

  PYCLATHRIN_INLINE Vec3<double> between(const Vec3<double> &from, const Vec3<double> &to) const {
    return nearest_image(to - from, period);
  }

  PYCLATHRIN_INLINE Vec3<double> between(int from, int to) const {
    return between(vertices[from].position, vertices[to].position);
  }

  PYCLATHRIN_INLINE Facet<double> facet(const Triangle &corners) const {
    return facet_of(vertices[corners[0]].position, vertices[corners[1]].position,
                    vertices[corners[2]].position, period);
  }
};

class LocalEnergy {
public:
  // All three must outlive the moves.
  void prepare(const Surface &mesh, const Snapshot &snapshot, const Terms &coefficients);

  // False if the tether between two vertices would be broken.
  bool can_link(int a, int b) const {
    const Vec3<double> d = state->between(a, b);
    return dot(d, d) < longest_squared;
  }

  double tether(int a, int b) const;
  // The most that all but the tethers could fall in a move that touches only these vertices.
  double largest_gain(const std::array<int, 4> &vertices) const;

  void begin();
  void count_triangle(int t, double sign);
  void count_crease(int h, double sign);
  void count_edge(int h, double sign); // its tether and its crease
  bool is_impossible() const { return !(edge_change < HUGE_VAL); }
  double change(); // infinite or NaN for a state that cannot be
  void commit();

  // The energy of a triangle with whatever presses on it, if anything does. Flips count it.
  std::function<double(const Triangle &)> contact_energy;

private:
  struct Site {
    Fan<double> fan;
    double bending, curvature;
  };
  // The triangles at a vertex that beads touch.
  struct Cover {
    double area, triangles;

    double mean_area() const { return area / triangles; }
  };
  // Trial values of some vertices.
  template <class Value> using Touched = std::vector<std::pair<int, Value>>;

  void evaluate(int v, Site &site) const;
  Vec3<double> unit_normal_at(int h) const;

  const Surface *surface = nullptr;
  const Snapshot *state = nullptr;
  const Terms *terms = nullptr;
  double longest_squared = 0;
  bool has_sites = false;
  bool is_plain = false; // Helfrich bending that needs only the gradient and cell of each fan
  std::vector<Site> sites;
  std::vector<Cover> covers;
  Totals totals;

  Touched<Site> touched;
  Touched<Cover> touched_covers;
  Totals added;
  double edge_change = 0;
};

} // namespace pyclathrin::mesh
