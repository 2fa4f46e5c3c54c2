// The tables and scratch space of one patch; see passes.h.
#pragma once

#include "kernels/mesh/passes.h"
#include "kernels/mesh/surface.h"

#include <cstddef>
#include <vector>

namespace pyclathrin::mesh {

class Patch {
public:
  // Cuts the patch of some vertices, in ascending order, out of `surface`.
  void cut(const Surface &surface, const int *owned_vertices, int count);

  Totals measure(const Positions &positions, const Terms &terms, Precision precision, bool tally);
  bool push(const Positions &positions, const Terms &terms, const Global &slopes);

  const double *force(int k) const { return &forces[4L * k]; }
  const double *tallies_of(int k) const { return &tallies[static_cast<long>(tally_size) * k]; }
  void drop_tallies() { tallies = std::vector<double>(); }
  std::size_t bytes() const;

  int owned = 0;
  std::vector<int> vertices; // of the surface: the owned ones, then the halo

  // The caller fills these after `cut`: for all vertices, and for the owned ones.
  std::vector<int> atoms;
  std::vector<double> heights, curvatures;
  int axis = 0;

private:
  void take_all_triangles(const Surface &surface);
  int make_room();
  void take_triangles(const Surface &surface);
  PatchTables tables() const;
  template <class Work> auto with_scratch(Work work);
  template <class Real> Scratch<Real> scratch_in(std::vector<Real> &space);

  std::vector<int> vertex_slots, triangle_slots; // from the surface's numbers to the patch's
  std::vector<int> corners[3], across[3];
  std::vector<float> inner, single_space;
  std::vector<double> double_space, forces, tallies;
  int triangles = 0;
  Precision precision_now = Precision::full;
  bool tallying = false;
};

} // namespace pyclathrin::mesh
