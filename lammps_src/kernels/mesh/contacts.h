// Beads against a mesh (Matthews and Likos 2013, Appendix A.4). The energy is the sum over vertices
// of their exposure, the bead-vertex energies per unit area, times the mean area of their
// triangles.
#pragma once

#include "kernels/math/sides.h"
#include "kernels/math/well.h"
#include "kernels/mesh/touched_patch.h"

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
    int pair, site;
    Vec3<double> separation; // from the vertex to the bead
  };

  // Starts a new list, which holds while nothing has moved by half the `skin`.
  void clear(double skin, double longest_edge);
  void add(const Pair &pair) { pairs.push_back(pair); }
  // Ends the list. Every bead's index is below `count`.
  void group_by_bead(int count);

  // Finds the pairs in range, and the exposure of their vertices. The `revision` must change
  // whenever the triangles do.
  void touch(const Placement &placement, const ContactLaw *laws, int revision);
  void add_exposures(std::vector<double> &of_vertices) const;

  // After `touch`, adds the forces. Calls on_pair(pair, energy, separation, force on the bead) and
  // on_triangle(triangle, energy per area) for the tallies.
  template <class OnPair, class OnTriangle>
  void push(const Placement &placement, double *forces, OnPair on_pair, OnTriangle on_triangle) {
    patch.weigh(placement);
    for (int k = 0; k < touch_count; ++k) {
      const Touch &touch = touches[k];
      const Pair &pair = pairs[touch.pair];
      const double area = patch.sites[touch.site].mean_area;
      const Vec3<double> force = (area * forces_over_r[k]) * touch.separation;
      add3(forces + 3L * pair.bead, force);
      add3(forces + 3L * pair.atom, -force);
      on_pair(pair, area * exposures[k], touch.separation, force);
    }
    patch.pull(forces);
    for (std::size_t face = 0; face < patch.triangles.size(); ++face)
      on_triangle(patch.triangles[face], patch.tensions[face]);
  }

  std::size_t bytes() const;

private:
  enum class Known : std::uint8_t { no, positive, negative };

  void find_touches(const Placement &placement, const ContactLaw *laws);
  bool is_positive(const Placement &placement, int pair);

  std::vector<Pair> pairs;
  std::vector<Touch> touches;
  int touch_count = 0;
  std::vector<double> squares, depths, exposures, forces_over_r; // of each touch, per unit area
  TouchedPatch patch;
  int patch_revision = none;
  std::vector<int> near;
  std::vector<Known> known_sides; // of each pair's bead
  double skin = 0, longest_edge = 0;
};

} // namespace pyclathrin::mesh
