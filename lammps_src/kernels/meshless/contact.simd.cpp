#include "kernels/meshless/contact.h"

#include "kernels/cpu/simd_well.h"
#include "kernels/oriented/simd_pair_loop.h"

namespace pyclathrin::meshless {
namespace {

template <bool one_sided> struct Contact {
  static constexpr bool oriented = one_sided;
  ContactLaw law;

  double cutoff() const { return law.cutoff(); }

  template <class P>
  PYCLATHRIN_INLINE PairResponse<P> operator()(const PairGeometry<P> &pair) const {
    const auto radial = core_and_well(law.epsilon, law.sigma, pair.distance, pair.inverse_distance);
    P depth = splat<P>(law.sides == Sides::neither ? 0 : law.attraction);
    PairResponse<P> response{};
    if constexpr (one_sided) {
      const Vec3<P> director =
          rotate(law.bead_is_first ? pair.j : pair.i, splat<P>(Vec3<double>{1, 0, 0}));
      const bool along = (law.sides == Sides::positive) != law.bead_is_first;
      const P scale = splat<P>((along ? 1 : -1) / law.onset);
      const P unclipped = scale * dot(director, pair.direction);
      const P t = unclipped < 1 ? max(unclipped, P{}) : splat<P>(1);
      const P by_cosine = depth * radial.well.value * scale * 6 * t * (1 - t);
      depth = depth * t * t * (3 - 2 * t);
      response.by_direction = by_cosine * director;
      (law.bead_is_first ? response.torque_j : response.torque_i) =
          by_cosine * cross(pair.direction, director);
    }
    response.energy[0] = radial.core.value;
    response.energy[1] = depth * radial.well.value;
    response.by_distance = radial.core.slope + depth * radial.well.slope;
    return response;
  }
};

} // namespace

template <> int contacts<compiled_isa>(const ContactLaw &law, const PairTask &task) {
  if (is_one_side(law.sides)) return evaluate_pairs(Contact<true>{law}, task);
  return evaluate_pairs(Contact<false>{law}, task);
}

} // namespace pyclathrin::meshless
