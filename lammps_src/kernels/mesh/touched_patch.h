// The vertices of a mesh that beads touch, and the triangles round them. A vertex stays in the
// patch until `clear`, since finding its triangles costs more than measuring them.
#pragma once

#include "kernels/mesh/placement.h"

#include <vector>

namespace pyclathrin::mesh {

class TouchedPatch {
public:
  struct Site {
    int vertex, fan_end; // where its faces end in `fans`
    double exposure, mean_area;
  };

  // Must follow any change of the triangles, or of the order of the atoms.
  void clear(const Surface &surface);

  // The index of a vertex in `sites`, to which it is added if it is new.
  int site_of(const Placement &placement, int vertex) {
    return site_indices[vertex] != none ? site_indices[vertex] : add(placement, vertex);
  }

  // Finds each site's mean area, and from the exposures each triangle's energy per area.
  void weigh(const Placement &placement);
  // After `weigh`, adds the forces with which the triangles' energies pull at their corners.
  void pull(double *forces) const;

  std::size_t bytes() const;

  std::vector<Site> sites;
  std::vector<int> triangles;
  std::vector<double> tensions; // of each of `triangles`

private:
  int add(const Placement &placement, int vertex);

  std::vector<int> site_indices, face_indices; // by vertex and by triangle
  std::vector<int> fans, corners[3];
  std::vector<double> twice_areas, gradients[2][3];
};

} // namespace pyclathrin::mesh
