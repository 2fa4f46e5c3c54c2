// How a pinned particle may still move.
#pragma once

#include "kernels/math/vec3.h"

namespace pyclathrin {

struct Freedom {
  // A projection: what is left of a unit step along each axis.
  Vec3<double> of_x{1, 0, 0}, of_y{0, 1, 0}, of_z{0, 0, 1};
  bool turns = true;

  Vec3<double> operator()(const Vec3<double> &step) const {
    return step.x * of_x + step.y * of_y + step.z * of_z;
  }
  // The trace of a projection counts its directions.
  bool moves() const { return of_x.x + of_y.y + of_z.z > 0.5; }
  bool is_free() const { return turns && of_x.x + of_y.y + of_z.z > 2.5; }
};

} // namespace pyclathrin
