#include "kernels/segmented/passes.h"

#include "kernels/cpu/simd_gather.h"
#include "kernels/cpu/simd_words.h"
#include "kernels/segmented/laws.h"

namespace pyclathrin::segmented {
namespace {

// Few of the 36 pairs of segments of two triskelia are close. Their middles pick those out, and a
// batch of them is then evaluated together.
template <class Real> class SegmentPass {
  using P = Pack<Real>;

public:
  SegmentPass(const SegmentTask &task, Real *records)
      : task(task), middles(records), halves(records + 4L * segments * task.count),
        polarities(records + 8L * segments * task.count) {
    for (int a = 0; a < 2; ++a)
      for (int b = 0; b < segments; ++b) {
        const double range = (a == b / legs ? repulsion_range : attraction_range) + 1e-3;
        limits[a][b] = static_cast<float>(range * range);
      }
  }

  void run() {
    std::memset(task.loads, 0, 8 * sizeof(double) * task.count);
    for (int t = 0; t < task.count; ++t) lay_out(t);
    const Vec3<double> period = task.period, inverse{1 / period.x, 1 / period.y, 1 / period.z};
    const double reach = task.shape->reach * task.shape->reach;
    for (int k = 0; k < task.pair_count; ++k) {
      const auto [i, j] = task.pairs[k];
      Vec3<double> d = task.triskelia[j].centre - task.triskelia[i].centre;
      d = d - Vec3<double>{period.x * __builtin_rint(d.x * inverse.x),
                           period.y * __builtin_rint(d.y * inverse.y),
                           period.z * __builtin_rint(d.z * inverse.z)};
      if (dot(d, d) >= reach) continue;
      collect(i, j, d);
      if (waiting >= batch) flush();
    }
    flush();
  }

private:
  static constexpr int batch = 192, room = batch + segments * segments + widest_pack;

  PYCLATHRIN_INLINE static void put(Real *record, const Vec3<double> &vector, int scalar) {
    record[0] = static_cast<Real>(vector.x);
    record[1] = static_cast<Real>(vector.y);
    record[2] = static_cast<Real>(vector.z);
    record[3] = static_cast<Real>(scalar);
  }

  PYCLATHRIN_INLINE void lay_out(long t) const {
    const Axes axes = task.triskelia[t].axes;
    float *rows = task.middles + 3L * widest_pack * t;
    for (int s = 0; s < segments; ++s) {
      const long at = 4 * (segments * t + s);
      const Vec3<double> middle = axes.to_lab(task.shape->middle[s]);
      put(middles + at, middle, s / legs);
      put(halves + at, axes.to_lab(task.shape->half[s]), 0);
      put(polarities + at, axes.to_lab(task.shape->polarity[s]), 0);
      rows[s] = static_cast<float>(middle.x);
      rows[widest_pack + s] = static_cast<float>(middle.y);
      rows[2 * widest_pack + s] = static_cast<float>(middle.z);
    }
  }

  PYCLATHRIN_INLINE void collect(int i, int j, const Vec3<double> &d) {
    const float *own = task.middles + 3L * widest_pack * i;
    const float *other = task.middles + 3L * widest_pack * j;
    std::uint64_t close = 0;
    for (int b = 0; b < segments; b += lanes<float>) {
      const Vec3<Floats> there =
          splat<Floats>(d) + Vec3<Floats>{load(other + b), load(other + widest_pack + b),
                                          load(other + 2L * widest_pack + b)};
#pragma GCC unroll 6
      for (int a = 0; a < segments; ++a) {
        const Vec3<Floats> gap{there.x - own[a], there.y - own[widest_pack + a],
                               there.z - own[2 * widest_pack + a]};
        close |= lanes_below(dot(gap, gap), load(limits[a / legs] + b)) << (8 * a + b);
      }
    }
    for (; close != 0; close &= close - 1, ++waiting) {
      const int bit = __builtin_ctzll(close);
      firsts[waiting] = segments * i + bit / 8;
      seconds[waiting] = segments * j + bit % 8;
      slots[waiting] = waiting;
      put(offsets + 4L * waiting, d, 0);
    }
  }

  void flush() {
    for (int k = waiting; k < waiting + lanes<Real>; ++k) firsts[k] = seconds[k] = slots[k] = 0;
    for (int k = 0; k < waiting; k += lanes<Real>) evaluate(k);
    waiting = 0;
  }

  PYCLATHRIN_INLINE void evaluate(int k) const {
    const Records<P> from = gather_records(middles, firsts + k);
    const Records<P> to = gather_records(middles, seconds + k);
    const Vec3<P> own_half = gather_records(halves, firsts + k).vector;
    const Vec3<P> other_half = gather_records(halves, seconds + k).vector;
    const Vec3<P> own_polarity = gather_records(polarities, firsts + k).vector;
    const Vec3<P> other_polarity = gather_records(polarities, seconds + k).vector;
    const Vec3<P> apart = gather_records(offsets, slots + k).vector + to.vector - from.vector;
    const SegmentResponse<P> found =
        segment_pair(task.eps, apart, {own_half, own_polarity}, {other_half, other_polarity},
                     from.scalar == to.scalar);
    const Vec3<P> &force = found.force;
    const Unpacked<Real> forces({force, found.energy}), reactions({-force, P{}});
    const Unpacked<Real> own({cross(from.vector, force) + found.own_torque, P{}});
    const Unpacked<Real> other({found.other_torque - cross(to.vector, force), P{}});
    for (int lane = 0; lane < lanes<Real> && k + lane < waiting; ++lane) {
      double *first = task.loads + 8L * (firsts[k + lane] / segments);
      double *second = task.loads + 8L * (seconds[k + lane] / segments);
      forces.add_to(first, lane);
      own.add_to(first + 4, lane);
      reactions.add_to(second, lane);
      other.add_to(second + 4, lane);
    }
  }

  const SegmentTask task;
  Real *const middles, *const halves, *const polarities;
  float limits[2][widest_pack] = {};
  int firsts[room] = {}, seconds[room] = {}, slots[room] = {}, waiting = 0;
  Real offsets[4 * room] = {};
};

// Calls visit(first slot, squared distances, heights, lanes that count) for the triangles nearby.
template <class Visit>
PYCLATHRIN_INLINE void for_plates(const WallTable &table, const WallPoint &point, Visit visit) {
#pragma GCC unroll 5
  for (int row = -WallTable::rim; row <= WallTable::rim; ++row) {
    const int *starts = table.starts + (point.cell + row * table.columns);
    const int end = starts[WallTable::rim + 1];
    for (int k = starts[-WallTable::rim]; k < end; k += lanes<float>) {
      const Vec3<Floats> d{point.x - load(table.centroid[0] + k),
                           point.y - load(table.centroid[1] + k),
                           point.z - load(table.centroid[2] + k)};
      const Vec3<Floats> normal{load(table.normal[0] + k), load(table.normal[1] + k),
                                load(table.normal[2] + k)};
      visit(k, dot(d, d), point.side * dot(d, normal), counting_from(k) < end);
    }
  }
}

PYCLATHRIN_INLINE float total_of(Floats sum) {
  using Quarter [[gnu::vector_size(16)]] = float;
  Quarter parts[lanes<float> / 4], total{};
  std::memcpy(parts, &sum, sizeof sum);
  for (const Quarter &part : parts) total += part;
  return (total[0] + total[2]) + (total[1] + total[3]);
}

} // namespace

template <Isa isa, class Real> void segment_loads(const SegmentTask &task, Real *records) {
  SegmentPass<Real>(task, records).run();
}

template <Isa isa> float wall_overlap(const WallTable &table, const WallPoint &point) {
  const Floats reach = splat<Floats>(table.reach * table.reach);
  const Floats height = splat<Floats>(table.height), width = splat<Floats>(table.width);
  Floats sum{};
  for_plates(table, point, [&](int, Floats squared, Floats above, auto listed) {
    const Floats aside = sqrt(max(squared - above * above, Floats{}));
    const Floats overlap = wall_overlap_at(height, width, above, aside).value;
    sum += ((squared < reach) & listed) ? overlap : Floats{};
  });
  return total_of(sum);
}

template <Isa isa> int wall_contacts(const WallTable &table, const WallPoint &point, int *slots) {
  constexpr double rounding = 1e-3;
  const Floats reach = splat<Floats>(table.reach * table.reach + rounding);
  const Floats height = splat<Floats>(table.height + rounding);
  const Floats width = splat<Floats>(table.width * table.width + rounding);
  int count = 0;
  for_plates(table, point, [&](int first, Floats squared, Floats above, auto listed) {
    const auto is_near = (squared < reach) & (squared - above * above < width) & listed;
    for (auto bits = lanes_below(is_near ? above : height, height); bits != 0; bits &= bits - 1)
      slots[count++] = first + __builtin_ctzll(bits);
  });
  return count;
}

template void segment_loads<compiled_isa>(const SegmentTask &, float *);
template void segment_loads<compiled_isa>(const SegmentTask &, double *);
template float wall_overlap<compiled_isa>(const WallTable &, const WallPoint &);
template int wall_contacts<compiled_isa>(const WallTable &, const WallPoint &, int *);

} // namespace pyclathrin::segmented
