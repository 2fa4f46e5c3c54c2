// The vectorised parts of a step: the forces of segments, and the wall's energy.
#pragma once

#include "kernels/cpu/isa.h"
#include "kernels/segmented/triskelion.h"

namespace pyclathrin::segmented {

struct IndexPair {
  int first, second;
};

struct SegmentTask {
  const Shape *shape;
  double eps;
  Vec3<double> period;
  const Triskelion *triskelia;
  int count;
  const IndexPair *pairs;
  int pair_count;
  float *middles; // scratch: 3 * widest_pack for each triskelion
  double *loads;  // out, eight for each: force, energy, torque, and a spare
};

// `records` is scratch: 12 * segments for each triskelion.
template <Isa isa, class Real> void segment_loads(const SegmentTask &task, Real *records);

// F and G of Eqs. 29 and 30, and the distance beyond which a triangle is ignored.
struct WallLaw {
  double strength, height, width, reach;
};

// Triangles in the order of the cells of a grid in x and y, with periodic copies round its rim.
struct WallTable {
  static constexpr int rim = 2; // cells that cover the wall's reach
  const float *centroid[3], *normal[3];
  const int *starts; // of each cell
  int columns;
  float height, width, reach;
};

// A point in a `cell` of the table, which belongs on the `side` (1 or -1) of the normals.
struct WallPoint {
  int cell;
  float x, y, z, side;
};

// The sum of F G.
template <Isa isa> float wall_overlap(const WallTable &table, const WallPoint &point);
// Writes the slots of the triangles that may add to it, and returns their number.
template <Isa isa> int wall_contacts(const WallTable &table, const WallPoint &point, int *slots);

} // namespace pyclathrin::segmented
