// The sums over all triangles of a mesh with which its Monte Carlo moves start, in double
// precision.
#pragma once

#include "kernels/cpu/isa.h"
#include "kernels/math/vec3.h"
#include "kernels/mesh/terms.h"

namespace pyclathrin::mesh {

struct FanTask {
  int triangles;
  const int *corners;   // four for each triangle, of which the last is unused
  const double *places; // position and height, for each vertex
  long place_stride;
  Vec3<double> period;
  int axis; // of the heights
  // A Fan of each vertex and a spare number, of which the first `records` times four are added to.
  double *fans;
  long fan_stride;
  int records;
};

// Returns the area, which is NaN if a triangle has none, and the volume.
template <Isa isa> Totals sum_fans(const FanTask &task);

} // namespace pyclathrin::mesh
