#include "kernels/meshless/pair_search.h"

#include "kernels/cpu/simd_gather.h"

namespace pyclathrin::meshless {

template <>
int later_points_near<compiled_isa>(const PointRows &points, int k, float range, int *found) {
  const PointRows all = points;
  const Vec3<Floats> own{broadcast(all.x + k), broadcast(all.y + k), broadcast(all.z + k)};
  int count = 0;
  for (int next = k + 1; next < all.count; next += lanes<float>) {
    const Vec3<Floats> d =
        own - Vec3<Floats>{load(all.x + next), load(all.y + next), load(all.z + next)};
    count += copy_marked(all.particle + next, lanes_below(dot(d, d), splat<Floats>(range * range)),
                         found + count);
  }
  return count;
}

} // namespace pyclathrin::meshless
