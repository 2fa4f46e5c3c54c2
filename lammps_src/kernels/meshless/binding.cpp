#include "kernels/meshless/binding.h"

#include "kernels/meshless/constants.h"

#include <cmath>

namespace pyclathrin::meshless {

// Noguchi (2016), Eqs. 1 and 4. Repulsion and attraction are the same for both types.
double binding_energy(const Vec3<double> &apart, const Vec3<double> &first_director,
                      const Vec3<double> &second_director, Rigidity free, Rigidity bound,
                      Rigidity second) {
  const double r2 = dot(apart, apart), reach = r2 / (alignment_range * alignment_range);
  const double weight = std::exp(r2 / (gaussian_width * gaussian_width) / (reach * reach - 1));
  const Vec3<double> e = unit(apart), difference = first_director - second_director;
  const double first_tilt = dot(first_director, e), second_tilt = dot(second_director, e);
  const auto energy = [&](Rigidity first) {
    const Vec3<double> bend = difference - (first.curvature + second.curvature) * e;
    return (first.stiffness + second.stiffness) / 4 *
           (first_tilt * first_tilt + second_tilt * second_tilt + dot(bend, bend));
  };
  return weight * (energy(bound) - energy(free));
}

} // namespace pyclathrin::meshless
