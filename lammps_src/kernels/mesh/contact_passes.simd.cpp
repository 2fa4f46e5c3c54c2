#include "kernels/mesh/contact_passes.h"

#include "kernels/cpu/simd.h"
#include "kernels/math/well.h"
#include "kernels/mesh/laws.h"

namespace pyclathrin::mesh {
namespace {

static_assert(lanes<double> <= column_padding);

PYCLATHRIN_INLINE Vec3<Doubles> places(const double *x, const int *atoms) {
  Vec3<Doubles> found{};
#pragma GCC unroll 8
  for (int lane = 0; lane < lanes<double>; ++lane) {
    const double *own = x + 3L * atoms[lane];
    found.x[lane] = own[0];
    found.y[lane] = own[1];
    found.z[lane] = own[2];
  }
  return found;
}

PYCLATHRIN_INLINE Vec3<Doubles> folded(const Vec3<Doubles> &d, const Vec3<double> &period) {
  const auto fold = [](Doubles part, double length) {
    const Doubles whole = splat<Doubles>(length);
    return 2 * part > whole ? part - whole : (2 * part < -whole ? part + whole : part);
  };
  return {fold(d.x, period.x), fold(d.y, period.y), fold(d.z, period.z)};
}

} // namespace

template <> void evaluate_touches<compiled_isa>(const TouchColumns &columns, int count) {
  for (int k = 0; k < count; k += lanes<double>) {
    const Doubles distance = sqrt(load(columns.squared + k)), inverse = 1 / distance;
    const auto found = well::core_and_well(1, 1, distance, inverse).sum(load(columns.depth + k));
    store(columns.energy + k, found.value);
    store(columns.force_over_r + k, -found.slope * inverse);
  }
}

template <>
void measure_faces<compiled_isa>(const FaceColumns &columns, int count, const double *x,
                                 const Vec3<double> &period) {
  for (int k = 0; k < count; k += lanes<double>) {
    const Vec3<Doubles> a = places(x, columns.atoms[0] + k);
    const Vec3<Doubles> first = folded(places(x, columns.atoms[1] + k) - a, period);
    const Vec3<Doubles> third = folded(a - places(x, columns.atoms[2] + k), period);
    const Facet<Doubles> facet(first, -(first + third), third);
    store(columns.twice_area + k, facet.twice_area);
    for (int corner = 0; corner < 2; ++corner) {
      const Vec3<Doubles> gradient = cross(facet.unit, facet.edge[corner + 1]);
      store(columns.gradient[corner][0] + k, gradient.x);
      store(columns.gradient[corner][1] + k, gradient.y);
      store(columns.gradient[corner][2] + k, gradient.z);
    }
  }
}

} // namespace pyclathrin::mesh
