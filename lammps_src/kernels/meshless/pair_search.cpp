#include "kernels/meshless/pair_search.h"

#include "kernels/math/vec3.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace pyclathrin::meshless {
namespace {

constexpr double cells_per_particle = 8; // at most; a more dilute cloud gets wider cells
constexpr float nowhere = -1e15F;

// Whether this rank lists the pair of `i` and `j`, of which at least one is a ghost.
bool is_ours(const Cloud &cloud, int i, int j) {
  const long own = std::min(i, j), ghost = std::max(i, j);
  if (own >= cloud.owned || !cloud.id) return own < cloud.owned;
  const int a = cloud.id[own], b = cloud.id[ghost];
  if (a != b) return (a < b) == ((a ^ b) & 1); // the parity shares the work evenly
  const double *const x = cloud.position + 3 * own, *const image = cloud.position + 3 * ghost;
  return std::tie(x[2], x[1], x[0]) < std::tie(image[2], image[1], image[0]);
}

} // namespace

void PairSearch::Points::resize(std::size_t size) {
  for (auto *values : {&x, &y, &z}) values->resize(size);
  particle.resize(size);
}

void PairSearch::Points::copy(std::size_t to, const Points &from, int begin, int end) {
  std::copy(from.x.data() + begin, from.x.data() + end, x.data() + to);
  std::copy(from.y.data() + begin, from.y.data() + end, y.data() + to);
  std::copy(from.z.data() + begin, from.z.data() + end, z.data() + to);
  std::copy(from.particle.data() + begin, from.particle.data() + end, particle.data() + to);
}

// The grid has a border of empty cells. Returns the range, widened by the rounding to floats.
double PairSearch::sort_into_cells(const Cloud &cloud, double range) {
  Vec3<double> low = load3(cloud.position), high = low;
  for (long i = 0; i < cloud.total; ++i) {
    const Vec3<double> x = load3(cloud.position + 3 * i);
    low = {std::min(low.x, x.x), std::min(low.y, x.y), std::min(low.z, x.z)};
    high = {std::max(high.x, x.x), std::max(high.y, x.y), std::max(high.z, x.z)};
  }
  const Vec3<double> size = high - low;
  double side = range;
  const auto along = [&](double length) { return std::floor(length / side) + 3; };
  while (along(size.x) * along(size.y) * along(size.z) > cells_per_particle * cloud.total + 1000)
    side *= 1.25;
  const auto index = [per_length = 1 / side](double from_low, double last) {
    const double cell = from_low * per_length + 1;
    return static_cast<long>(cell >= 1 ? std::min(cell, last) : 1); // a NaN too gets a cell
  };
  const auto last_of = [&](double length) { return std::isfinite(length) ? along(length) - 2 : 1; };
  const Vec3<double> last{last_of(size.x), last_of(size.y), last_of(size.z)};
  row = std::lround(last.x) + 2;
  layer = row * (std::lround(last.y) + 2);

  cell_starts.assign(layer * (std::lround(last.z) + 2) + 2, 0);
  cells.resize(cloud.total);
  for (long i = 0; i < cloud.total; ++i) {
    const Vec3<double> x = load3(cloud.position + 3 * i) - low;
    const long cell = index(x.x, last.x) + row * index(x.y, last.y) + layer * index(x.z, last.z);
    cells[i] = static_cast<int>(cell);
    ++cell_starts[cell + 2];
  }
  std::partial_sum(cell_starts.begin(), cell_starts.end(), cell_starts.begin());
  sorted.resize(cloud.total);
  for (int i = 0; i < cloud.total; ++i) {
    const Vec3<double> x = load3(cloud.position + 3L * i) - low;
    const int k = cell_starts[cells[i] + 1]++;
    sorted.x[k] = static_cast<float>(x.x);
    sorted.y[k] = static_cast<float>(x.y);
    sorted.z[k] = static_cast<float>(x.z);
    sorted.particle[k] = i;
  }
  return range + 3e-7 * (norm(size) + range);
}

// Copies the points of a cell, and then those of the 13 later cells that touch it, to `nearby`.
int PairSearch::collect_round(long cell) {
  int count = 0;
  const auto add = [&](long first, long last) {
    const int begin = cell_starts[first], end = cell_starts[last + 1];
    if (begin == end) return;
    const std::size_t needed = count + end - begin + widest_pack;
    if (nearby.x.size() < needed) nearby.resize(2 * needed);
    nearby.copy(count, sorted, begin, end);
    count += end - begin;
  };
  add(cell, cell + 1);
  for (const long middle : {cell + row, cell + layer - row, cell + layer, cell + layer + row})
    add(middle - 1, middle + 1);
  std::fill_n(nearby.x.data() + count, widest_pack, nowhere);
  return count;
}

LongList PairSearch::find(const Cloud &cloud, double range) {
  if (cloud.total == 0) return {};
  const auto reach = static_cast<float>(sort_into_cells(cloud, range));
  const auto scan = dispatch([](auto isa) { return &later_points_near<isa>; });
  const auto is_ghost = [&](int i) { return i >= cloud.owned; };
  lengths.resize(cloud.total);
  std::size_t used = 0;
  for (int first = 0; first < cloud.total;) {
    const int cell = cells[sorted.particle[first]], count = collect_round(cell);
    const PointRows points{nearby.x.data(), nearby.y.data(), nearby.z.data(),
                           nearby.particle.data(), count};
    const bool has_ghosts = is_ghost(*std::max_element(points.particle, points.particle + count));
    for (int k = 0; first < cell_starts[cell + 1]; ++k, ++first) {
      if (entries.size() < used + count + widest_pack)
        entries.resize(used + used / 4 + count + widest_pack);
      const int i = points.particle[k];
      int *const begin = &entries[used], *end = begin + scan(points, k, reach, begin);
      if (has_ghosts)
        end = std::remove_if(
            begin, end, [&](int j) { return is_ghost(std::max(i, j)) && !is_ours(cloud, i, j); });
      used += lengths[i] = static_cast<int>(end - begin);
    }
  }
  neighbours.resize(cloud.total);
  const int *next = entries.data();
  for (const int i : sorted.particle) {
    neighbours[i] = next;
    next += lengths[i];
  }
  return {cloud.total, sorted.particle.data(), lengths.data(), neighbours.data(), ~0};
}

std::size_t PairSearch::bytes() const {
  return (cell_starts.capacity() + entries.capacity() + 8 * cells.capacity()) * sizeof(int);
}

} // namespace pyclathrin::meshless
