// The part of a pair's energy that changes when a particle of the membrane becomes an inclusion.
#pragma once

#include "kernels/meshless/laws.h"

#include "kernels/math/vec3.h"

namespace pyclathrin::meshless {

// What tilt and bend know of a type. Repulsion and attraction are the same for both types.
struct Rigidity {
  double stiffness, curvature;
};

// The tilt and bend of two particles where they are now, for any two types.
class PairShape {
public:
  PairShape() = default; // of a pair with no such energy

  // `apart` points from the second to the first, and is shorter than `alignment_range`.
  PairShape(const Vec3<double> &apart, const Vec3<double> &first, const Vec3<double> &second)
      : weight(weight_of(alignment_logarithm(dot(apart, apart)).value)),
        directors_product(dot(first, second)) {
    const Vec3<double> e = unit(apart);
    first_lean = dot(first, e);
    second_lean = dot(second, e);
  }

  double energy(Rigidity first, Rigidity second) const {
    const double curvature = first.curvature + second.curvature;
    return weight * (first.stiffness + second.stiffness) / 2 *
           align<true>(first_lean, second_lean, directors_product, curvature).energy;
  }

private:
  double weight = 0, directors_product = 0, first_lean = 0, second_lean = 0;
};

} // namespace pyclathrin::meshless
