#include "kernels/segmented/triskelion.h"

#include <algorithm>
#include <cmath>

namespace pyclathrin::segmented {

Shape shape_of(double pucker, double toe_angle, double toe_dihedral, double depth) {
  const Quaternion<double> next_leg{0.5, {0, 0, std::sqrt(0.75)}};
  const Vec3<double> axis{0, 0, 1}, hub = depth * axis;
  Vec3<double> proximal{std::sin(pucker), 0, std::cos(pucker)};
  Shape shape{};
  shape.site[hub_site] = hub;
  for (int leg = 0; leg < legs; ++leg, proximal = rotate(next_leg, proximal)) {
    // The distal segment lies along a leg of the neighbour whose hub is at this knee.
    const auto mirrored = [&](const Vec3<double> &v) {
      return v - 2 * dot(v, proximal) * proximal;
    };
    const Vec3<double> distal = mirrored(rotate(inverse(next_leg), proximal));
    const Vec3<double> cis = unit(reject(-proximal, distal));
    const Vec3<double> across =
        std::cos(toe_dihedral) * cis + std::sin(toe_dihedral) * cross(distal, cis);
    const Vec3<double> knee = hub + proximal, ankle = knee + distal;
    shape.site[leg] = ankle - std::cos(toe_angle) * distal + std::sin(toe_angle) * across;
    shape.site[legs + leg] = ankle;
    shape.site[2 * legs + leg] = knee;
    shape.half[leg] = 0.5 * proximal;
    shape.middle[leg] = hub + 0.5 * proximal;
    shape.polarity[leg] = unit(cross(axis, proximal)); // Eq. 5
    shape.half[legs + leg] = 0.5 * distal;
    shape.middle[legs + leg] = knee + 0.5 * distal;
    shape.polarity[legs + leg] = unit(cross(mirrored(axis), distal));
  }
  for (const Vec3<double> &site : shape.site) shape.radius = std::max(shape.radius, norm(site));
  // Two middles are never further apart than the mean distance of the ends.
  shape.reach = 2 * std::max(norm(shape.middle[0]), norm(shape.middle[legs])) + repulsion_range;
  return shape;
}

} // namespace pyclathrin::segmented
