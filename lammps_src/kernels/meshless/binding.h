// The energy of turning a particle of the meshless membrane into an inclusion.
#pragma once

#include "kernels/math/vec3.h"

namespace pyclathrin::meshless {

// What tilt and bend know of a type.
struct Rigidity {
  double stiffness, curvature;
};

// By how much the energy of a pair rises when its first particle goes from `free` to `bound`.
// `apart` points from the second to the first, and is shorter than `alignment_range`.
double binding_energy(const Vec3<double> &apart, const Vec3<double> &first_director,
                      const Vec3<double> &second_director, Rigidity free, Rigidity bound,
                      Rigidity second);

} // namespace pyclathrin::meshless
