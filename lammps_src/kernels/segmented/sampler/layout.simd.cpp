#include "kernels/segmented/sampler/layout.h"

#include "kernels/cpu/simd_gather.h"
#include "kernels/cpu/simd_math.h"
#include "kernels/segmented/laws.h"

namespace pyclathrin::segmented {
namespace {

// Pairs of segments that wait until they fill a pack.
class Batch {
public:
  PYCLATHRIN_INLINE explicit Batch(double eps) : eps(eps) {}

  PYCLATHRIN_INLINE void add(const Layout &own, int a, const Neighbour &neighbour, int b) {
    const Layout &other = *neighbour.layout;
    put(0, neighbour.apart + other.middle[b] - own.middle[a]);
    put(3, own.half[a]);
    put(6, own.polarity[a]);
    put(9, other.half[b]);
    put(12, other.polarity[b]);
    rows[15][waiting] = a / legs == b / legs;
    if (++waiting == room) flush();
  }

  PYCLATHRIN_INLINE double total() {
    flush();
    double found = 0;
    for (int lane = 0; lane < lanes<double>; ++lane) found += sum[lane];
    return found;
  }

private:
  static constexpr int room = 32;

  PYCLATHRIN_INLINE void put(int row, const Vec3<double> &vector) {
    rows[row][waiting] = vector.x;
    rows[row + 1][waiting] = vector.y;
    rows[row + 2][waiting] = vector.z;
  }

  void flush() {
    Doubles number;
    for (int lane = 0; lane < lanes<double>; ++lane) number[lane] = lane;
    for (int k = 0; k < waiting; k += lanes<double>) {
      const auto is_pair = number < splat<Doubles>(waiting - k);
      const auto at = [&](int row) { return is_pair ? load(rows[row] + k) : Doubles{}; };
      const auto vector = [&](int row) { return Vec3<Doubles>{at(row), at(row + 1), at(row + 2)}; };
      const Doubles energy =
          segment_pair(eps, vector(0), {vector(3), vector(6)}, {vector(9), vector(12)}, at(15) > 0)
              .energy;
      sum += is_pair ? energy : Doubles{};
    }
    waiting = 0;
  }

  double eps;
  double rows[16][room];
  int waiting = 0;
  Doubles sum{};
};

} // namespace

// Two middles are never further apart than the mean distance of the ends.
template <>
double segment_energy<compiled_isa>(double eps, const Layout &own, const Neighbour *neighbours,
                                    int count) {
  constexpr auto far = static_cast<float>(repulsion_range * repulsion_range + 1e-3);
  constexpr auto near = static_cast<float>(attraction_range * attraction_range + 1e-3);
  static constexpr float limits[2][widest_pack] = {{far, far, far, near, near, near},
                                                   {near, near, near, far, far, far}};
  Batch batch(eps);
  for (int n = 0; n < count; ++n) {
    const auto &other = neighbours[n].layout->rows;
    std::uint64_t close = 0;
    for (int b = 0; b < segments; b += lanes<float>) {
      const Vec3<Floats> there =
          splat<Floats>(neighbours[n].apart) +
          Vec3<Floats>{load(other[0] + b), load(other[1] + b), load(other[2] + b)};
#pragma GCC unroll 6
      for (int a = 0; a < segments; ++a) {
        const Vec3<Floats> gap{there.x - own.rows[0][a], there.y - own.rows[1][a],
                               there.z - own.rows[2][a]};
        close |= lanes_below(dot(gap, gap), load(limits[a / legs] + b)) << (8 * a + b);
      }
    }
    for (; close != 0; close &= close - 1)
      batch.add(own, __builtin_ctzll(close) / 8, neighbours[n], __builtin_ctzll(close) % 8);
  }
  return batch.total();
}

} // namespace pyclathrin::segmented
