// Beads against a mesh (Matthews and Likos 2013, Appendix A.4). The energy is the sum over vertices
// of their exposure, the bead-vertex energies per unit area, times the mean area of their
// triangles.
#pragma once

#include "kernels/math/sides.h"
#include "kernels/math/well.h"
#include "kernels/mesh/placement.h"

#include <cstddef>
#include <vector>

namespace pyclathrin::mesh {

struct ContactLaw {
  double epsilon, sigma;
  double attraction; // gamma_att
  double area;       // of a triangle at which the weight is 1
  Sides sides;       // that attract

  double cutoff() const {
    return sigma * (sides == Sides::neither ? well::core_range : well::range);
  }
  bool is_one_sided() const { return is_one_side(sides); }
};

class Contacts {
public:
  struct Pair {
    int bead, atom, vertex; // `atom` is the image of the vertex that is near the bead
    int law;
  };

  struct Touch {
    int pair;
    Vec3<double> separation;       // from the vertex to the bead
    double exposure, force_over_r; // both per unit area
  };

  // Starts a new list, which holds while nothing has moved by half the `skin`.
  void clear(double skin, double longest_edge);
  void add(const Pair &pair) { pairs.push_back(pair); }
  // Ends the list. Every bead's index is below `count`.
  void group_by_bead(int count);

  // Finds the pairs in range, and the exposure of their vertices.
  void touch(const Placement &placement, const ContactLaw *laws);
  void add_exposures(std::vector<double> &of_vertices) const;

  // After `touch`, adds the forces. Calls on_pair(pair, energy, separation, force on the bead) and
  // on_triangle(triangle, facet, energy per area) for the tallies.
  template <class OnPair, class OnTriangle>
  void push(const Placement &placement, double *forces, OnPair on_pair, OnTriangle on_triangle) {
    weigh(placement);
    for (int k = 0; k < touch_count; ++k) {
      const Touch &touch = touches[k];
      const Pair &pair = pairs[touch.pair];
      const double area = sites[site_of[pair.vertex]].mean_area;
      const Vec3<double> force = (area * touch.force_over_r) * touch.separation;
      add3(forces + 3L * pair.bead, force);
      add3(forces + 3L * pair.atom, -force);
      on_pair(pair, area * touch.exposure, touch.separation, force);
    }
    for (const auto &[t, facet, tension] : faces) {
      for (int k = 0; k < 3; ++k)
        add3(forces + 3L * placement.atoms[placement.surface.origin(4 * t + k)],
             (-tension / 2) * cross(facet.unit, facet.edge[(k + 1) % 3]));
      on_triangle(t, facet, tension);
    }
  }

  std::size_t bytes() const;

private:
  struct Site {
    int vertex, fan_end; // where its faces end in `fans`
    double exposure, mean_area;
  };
  struct Face {
    Face(const Placement &placement, int t) : triangle(t), facet(placement.facet(t)) {}

    int triangle;
    Facet<double> facet;
    double tension = 0;
  };
  enum class Known : std::uint8_t { no, positive, negative };

  void find_touches(const Placement &placement, const ContactLaw *laws);
  bool is_positive(const Placement &placement, int pair);
  void weigh(const Placement &placement);

  std::vector<Pair> pairs;
  std::vector<Touch> touches;
  int touch_count = 0;
  std::vector<Site> sites; // the vertices that are touched
  std::vector<Face> faces; // and their triangles
  std::vector<int> site_of, face_of, near, fans, triangles;
  std::vector<Known> known_sides; // of each pair's bead
  double skin = 0, longest_edge = 0;
};

} // namespace pyclathrin::mesh
