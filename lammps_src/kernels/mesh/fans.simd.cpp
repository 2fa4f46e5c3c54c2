#include "kernels/mesh/fans.h"

#include "kernels/cpu/simd_gather.h"
#include "kernels/cpu/simd_math.h"
#include "kernels/mesh/laws.h"

namespace pyclathrin::mesh {
namespace {

constexpr int width = lanes<double>;

PYCLATHRIN_INLINE Doubles nearest(Doubles part, double period) {
  const Doubles rounder = splat<Doubles>(0x1.8p52); // adding it rounds to a whole number
  return part - period * ((part * (1 / period) + rounder) - rounder);
}

// Packs of triangles go through each stage in turn, so that their long chains of operations
// overlap.
class Batch {
public:
  static constexpr int packs = 8;

  PYCLATHRIN_INLINE explicit Batch(const FanTask &task) : task(task) {}

  PYCLATHRIN_INLINE void add(int first) {
    const int left = task.triangles - first;
    const int count = left < packs * width ? (left + width - 1) / width : packs;
    Shape shapes[packs];
    for (int p = 0; p < count; ++p) measure(first + p * width, shapes[p]);
    for (int p = 0; p < count; ++p) {
      Shape &shape = shapes[p];
      shape.twice_area =
          shape.twice_area > 0 ? sqrt(shape.twice_area) : splat<Doubles>(not_a_number);
      shape.inverse = 1 / shape.twice_area;
      twice_area += first_lanes<Doubles>(left - p * width) * shape.twice_area;
    }
    for (int p = 0; p < count && task.records > 0; ++p) {
      const auto &[out, in, size, inverse] = shapes[p];
      spread({out, -(out + in), in, size, inverse}, first + p * width);
    }
  }

  PYCLATHRIN_INLINE Totals totals() const {
    Totals sums;
    for (int lane = 0; lane < width; ++lane) {
      sums.area += twice_area[lane] / 2;
      sums.volume += six_volumes[lane] / 6;
    }
    sums.triangles = task.triangles;
    return sums;
  }

private:
  struct Shape {
    Vec3<Doubles> out, in; // the edges at the first corner
    Doubles twice_area, inverse;
  };

  // Spare lanes repeat the last triangle.
  PYCLATHRIN_INLINE long corner(int t, int k) const {
    return task.corners[4L * (t < task.triangles ? t : task.triangles - 1) + k];
  }

  PYCLATHRIN_INLINE Records<Doubles> places_of(int first, int k) const {
    const double *records[width];
    for (int lane = 0; lane < width; ++lane)
      records[lane] = task.places + task.place_stride * corner(first + lane, k);
    return gather_records(records);
  }

  PYCLATHRIN_INLINE void measure(int first, Shape &shape) {
    const Records<Doubles> a = places_of(first, 0), b = places_of(first, 1),
                           c = places_of(first, 2);
    const auto between = [&](const Vec3<Doubles> &from, const Vec3<Doubles> &to, Vec3<Doubles> &d) {
      d.x = nearest(to.x - from.x, task.period.x);
      d.y = nearest(to.y - from.y, task.period.y);
      d.z = nearest(to.z - from.z, task.period.z);
    };
    between(a.vector, b.vector, shape.out);
    between(c.vector, a.vector, shape.in);
    const Vec3<Doubles> normal = cross(shape.in, shape.out);
    const Doubles real = first_lanes<Doubles>(task.triangles - first);
    const Doubles along = task.axis == 0 ? normal.x : task.axis == 1 ? normal.y : normal.z;
    shape.twice_area = dot(normal, normal); // squared, for now
    six_volumes += real * along * (a.scalar + b.scalar + c.scalar);
  }

  PYCLATHRIN_INLINE void spread(const Facet<Doubles> &facet, int first) const {
#pragma GCC unroll 3
    for (int k = 0; k < 3; ++k) {
      const auto add = [&](long record, const Records<Doubles> &values) {
        const Unpacked<double> unpacked(values);
#pragma GCC unroll 8
        for (int lane = 0; lane < width; ++lane) {
          if (first + lane >= task.triangles) break;
          const long v = task.corners[4L * (first + lane) + k];
          unpacked.add_to(task.fans + task.fan_stride * v + 4 * record, lane);
        }
      };
      const Fan<Doubles> share = share_of_corner(facet, k);
      add(0, {share.gradient, share.cell});
      if (task.records == 1) continue;
      add(1, {share.normal, share.area});
      add(2, {share.umbrella, Doubles{}});
    }
  }

  const FanTask task;
  Doubles twice_area{}, six_volumes{};
};

} // namespace

template <> Totals sum_fans<compiled_isa>(const FanTask &task) {
  Batch batch(task);
  for (int first = 0; first < task.triangles; first += Batch::packs * width) batch.add(first);
  return batch.totals();
}

} // namespace pyclathrin::mesh
