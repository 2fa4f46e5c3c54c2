#include "kernels/meshless/binding.h"

#include "kernels/meshless/laws.h"

namespace pyclathrin::meshless {

// Repulsion and attraction are the same for both types.
double binding_energy(const Vec3<double> &apart, const Vec3<double> &first_director,
                      const Vec3<double> &second_director, Rigidity free, Rigidity bound,
                      Rigidity second) {
  const double weight = weight_of(alignment_logarithm(dot(apart, apart)).value);
  const Vec3<double> e = unit(apart);
  const auto energy = [&](Rigidity first) {
    return (first.stiffness + second.stiffness) / 2 *
           align<true>(dot(first_director, e), dot(second_director, e),
                       dot(first_director, second_director), first.curvature + second.curvature)
               .energy;
  };
  return weight * (energy(bound) - energy(free));
}

} // namespace pyclathrin::meshless
