// Points in a periodic box, listed by cell for Monte Carlo: each cell lists the points of the 27
// round it, as looking is far more frequent than moving.
#pragma once

#include "kernels/math/vec3.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace pyclathrin {

// std::floor is a library call on the oldest x86-64.
PYCLATHRIN_INLINE double whole_below(double value) {
  const auto cut = static_cast<double>(static_cast<std::int64_t>(value));
  return cut > value ? cut - 1 : cut;
}

// A periodic box whose origin is at zero.
struct PeriodicBox {
  Vec3<double> size;

  PYCLATHRIN_INLINE Vec3<double> wrap(const Vec3<double> &p) const {
    return {p.x - size.x * whole_below(p.x / size.x), p.y - size.y * whole_below(p.y / size.y),
            p.z - size.z * whole_below(p.z / size.z)};
  }

  // The shortest image of any separation.
  PYCLATHRIN_INLINE Vec3<double> shortest(const Vec3<double> &d) const {
    return wrap(d + 0.5 * size) - 0.5 * size;
  }

  // The same, and faster, for two points inside the box.
  PYCLATHRIN_INLINE Vec3<double> between(const Vec3<double> &from, const Vec3<double> &to) const {
    const auto fold = [](double d, double length) {
      return d - (2 * d > length ? length : 0) + (2 * d < -length ? length : 0);
    };
    return {fold(to.x - from.x, size.x), fold(to.y - from.y, size.y), fold(to.z - from.z, size.z)};
  }

  double volume() const { return size.x * size.y * size.z; }
  double narrowest() const { return std::min({size.x, size.y, size.z}); }
};

class CellLists {
public:
  // Starts again with `points` points, none of them placed. Where they gather in a small part of
  // the box, `spare_cells` keeps the cells narrow. If there are still too few, the grid repeats
  // across the box, and cells that are far apart share a list.
  void reset(const PeriodicBox &given, double range, int points, int spare_cells = 0) {
    box = given;
    const double most_cells = cells_per_point * (points + 8) + spare_cells;
    const double side = std::max(range, std::cbrt(box.volume() / most_cells));
    const auto along = [&](double length) { return std::max(1, static_cast<int>(length / side)); };
    counts = {along(box.size.x), along(box.size.y), along(box.size.z)};
    repeats = spare_cells > 0 ? static_cast<int>(side / range) : 1;
    per_length =
        static_cast<double>(repeats) *
        Vec3<double>{counts[0] / box.size.x, counts[1] / box.size.y, counts[2] / box.size.z};
    lists.resize(static_cast<std::size_t>(counts[0]) * counts[1] * counts[2]);
    for (auto &list : lists) list.clear();
    entries.assign(points, {});
  }

  void place(int point, const Vec3<double> &position) {
    if (point >= static_cast<int>(entries.size())) entries.resize(point + 1);
    const Vec3<double> inside = box.wrap(position);
    const Cell cell = cell_of(inside);
    if (cell != entries[point].cell) {
      remove(point);
      for_cells_round(cell, [&](std::vector<int> &list) { list.push_back(point); });
    }
    entries[point] = {inside, cell};
  }

  void remove(int point) {
    if (entries[point].cell[0] < 0) return;
    for_cells_round(entries[point].cell, [&](std::vector<int> &list) {
      *std::find(list.begin(), list.end(), point) = list.back();
      list.pop_back();
    });
    entries[point] = {};
  }

  // Calls visit(point, separation from `position`) for each point within `range`, which must not
  // exceed that of `reset`, unless skip(point).
  template <class Skip, class Visit>
  PYCLATHRIN_INLINE void near(const Vec3<double> &position, double range, Skip skip,
                              Visit visit) const {
    const Vec3<double> inside = box.wrap(position);
    const std::vector<int> &list = lists[index_of(cell_of(inside))];
    const Vec3<double> size = box.size;
    const Vec3<double> per_size{1 / size.x, 1 / size.y, 1 / size.z};
    // Adding and taking away this number rounds to a whole one.
    const auto fold = [](double d, double length, double inverse) {
      return d - length * ((d * inverse + 0x1.8p52) - 0x1.8p52);
    };
    // First sift without branches, which would be mispredicted.
    constexpr int batch = 32;
    for (std::size_t next = 0; next < list.size();) {
      int points[batch], found = 0;
      Vec3<double> separations[batch];
      for (; next < list.size() && found < batch; ++next) {
        const int point = points[found] = list[next];
        const Vec3<double> far = entries[point].position - inside;
        const Vec3<double> d =
            separations[found] = {fold(far.x, size.x, per_size.x), fold(far.y, size.y, per_size.y),
                                  fold(far.z, size.z, per_size.z)};
        found += static_cast<int>(dot(d, d) < range * range) & static_cast<int>(!skip(point));
      }
      for (int k = 0; k < found; ++k) visit(points[k], separations[k]);
    }
  }

private:
  using Cell = std::array<int, 3>;
  static constexpr double cells_per_point = 6; // limits the memory of a dilute system

  struct Entry {
    Vec3<double> position{};
    Cell cell{-1, -1, -1};
  };

  Cell cell_of(const Vec3<double> &inside) const {
    if (repeats > 1)
      return {static_cast<int>(inside.x * per_length.x) % counts[0],
              static_cast<int>(inside.y * per_length.y) % counts[1],
              static_cast<int>(inside.z * per_length.z) % counts[2]};
    return {std::min(static_cast<int>(inside.x * per_length.x), counts[0] - 1),
            std::min(static_cast<int>(inside.y * per_length.y), counts[1] - 1),
            std::min(static_cast<int>(inside.z * per_length.z), counts[2] - 1)};
  }

  std::size_t index_of(const Cell &cell) const {
    return (static_cast<std::size_t>(cell[0]) * counts[1] + cell[1]) * counts[2] + cell[2];
  }

  template <class Action> void for_cells_round(const Cell &cell, Action action) {
    int rows[3][3] = {};
    for (int c = 0; c < 3; ++c) {
      rows[c][0] = cell[c];
      rows[c][1] = cell[c] + 1 == counts[c] ? 0 : cell[c] + 1;
      rows[c][2] = (cell[c] == 0 ? counts[c] : cell[c]) - 1;
    }
    for (int a = 0; a < std::min(3, counts[0]); ++a)
      for (int b = 0; b < std::min(3, counts[1]); ++b)
        for (int c = 0; c < std::min(3, counts[2]); ++c)
          action(lists[index_of({rows[0][a], rows[1][b], rows[2][c]})]);
  }

  PeriodicBox box{};
  Cell counts{};
  int repeats = 1;
  Vec3<double> per_length{};
  std::vector<std::vector<int>> lists;
  std::vector<Entry> entries;
};

} // namespace pyclathrin
