// A periodic membrane as the proteins see it at one instant: a wall (Eq. 28), and nodes to click
// to.
#pragma once

#include "kernels/mesh/local_energy.h"
#include "kernels/sampling/cell_lists.h"
#include "kernels/segmented/passes.h"

#include <vector>

namespace pyclathrin::segmented {

class Sheet {
public:
  // Call it whenever the nodes, the triangles or the box have changed.
  void update(const PeriodicBox &given);

  bool has_wall() const { return surface && law.strength > 0; }

  // The periodic images of the sheet cut space into gaps, and a molecule never leaves its own.
  // That is the paper's flag: it is inside the cell for the image below, outside for that above.
  int gap_of(const Vec3<double> &point) const;

  // True only if nothing within `radius` of this height can touch the wall.
  PYCLATHRIN_INLINE bool is_clear(double z, int gap, double radius) const {
    const double height = z - gap * box.size.z;
    return height - radius > highest + law.reach &&
           height + radius < lowest + box.size.z - law.reach;
  }

  struct Local {
    Vec3<double> point; // in the box, and beside the nearer of its gap's two walls
    double side;
    int cell;
  };

  PYCLATHRIN_INLINE Local locate(const Vec3<double> &point, int gap) const {
    const double x = point.x - box.size.x * periods(point.x * inverse_x);
    const double y = point.y - box.size.y * periods(point.y * inverse_y);
    const double z = point.z - gap * box.size.z;
    const int outside = z >= middle + box.size.z / 2;
    const int column = std::min(static_cast<int>(x * per_x), across - 1) + WallTable::rim;
    const int row = std::min(static_cast<int>(y * per_y), along - 1) + WallTable::rim;
    return {{x, y, z - outside * box.size.z}, 1.0 - 2 * outside, row * table.columns + column};
  }

  PYCLATHRIN_INLINE bool may_touch(const Local &at) const {
    return at.side * at.point.z <= bounds[at.cell].beyond[at.side < 0];
  }

  // The energy of a point, with each triangle's part in single precision.
  PYCLATHRIN_INLINE double energy_at(const Local &at) const {
    return law.strength * overlap(table, in_table(at));
  }

  PYCLATHRIN_INLINE double energy(const Vec3<double> &point, int gap) const {
    const Local at = locate(point, gap);
    return may_touch(at) ? energy_at(at) : 0;
  }

  // `share` of the same in double precision. Adds the forces on the point and on the nodes.
  double push(const Vec3<double> &point, int gap, double share, Vec3<double> &force,
              std::vector<Vec3<double>> &on_nodes) const;

  // The part of one triangle, which need not be in the surface.
  double energy_of(const mesh::Triangle &corners, const Vec3<double> &point, int gap) const;

  // Calls visit(node, separation from the point) for each node within `radius` of the point.
  template <class Visit> void near(const Vec3<double> &point, double radius, Visit visit) const {
    const Vec3<double> inside = box.wrap(point);
    if (std::abs(box.shortest({0, 0, point.z - middle}).z) > highest - middle + radius) return;
    const auto span = [&](double at, double per_length, int count) {
      const int first = static_cast<int>(whole_below((at - radius) * per_length));
      const int last = static_cast<int>((at + radius) * per_length);
      return IndexPair{first + count, std::min(last, first + count - 1) + count};
    };
    const IndexPair xs = span(inside.x, per_x, across), ys = span(inside.y, per_y, along);
    const auto fold = [](int cell, int count) {
      return cell - count * (cell >= count) - count * (cell >= 2 * count);
    };
    for (int y = ys.first; y <= ys.second; ++y)
      for (int x = xs.first; x <= xs.second; ++x)
        for (int v = first_nodes[fold(y, along) * across + fold(x, across)]; v != unbound;
             v = next_nodes[v])
          if (const Vec3<double> d = box.between(inside, nodes[v]); dot(d, d) < radius * radius)
            visit(v, d);
  }

  WallLaw law{};
  const mesh::Surface *surface = nullptr; // null without a membrane
  std::vector<Vec3<double>> nodes;        // in or near the box, and whole along z
  double lowest = 0, middle = 0, highest = 0;

private:
  struct Bounds {
    float beyond[2]; // a point in the cell is free above this z, or this -z

    PYCLATHRIN_INLINE void include(const Bounds &other) {
      for (int k = 0; k < 2; ++k) beyond[k] = std::max(beyond[k], other.beyond[k]);
    }
  };
  struct Plate {
    Vec3<double> centroid, normal;
    Vec3<double> first, last; // the edges from its first corner, over twice its area
    int column, row;
  };

  // The nearest whole number to `value` - 1/2: its floor, but for ties, which do no harm.
  PYCLATHRIN_INLINE static double periods(double value) {
    constexpr double rounder = 0x1.8p52;
    return (value - 0.5 + rounder) - rounder;
  }

  PYCLATHRIN_INLINE WallPoint in_table(const Local &at) const {
    return {at.cell, static_cast<float>(at.point.x), static_cast<float>(at.point.y),
            static_cast<float>(at.point.z - middle), static_cast<float>(at.side)};
  }

  Plate plate_of(const mesh::Triangle &corners) const;
  template <class Visit> void for_copies(const Plate &plate, Visit visit) const;
  void list_nodes();
  void sort_plates();
  void widen_bounds();

  PeriodicBox box{};
  int across = 0, along = 0; // cells in x and y, without the rim
  double per_x = 0, per_y = 0, inverse_x = 0, inverse_y = 0;
  std::vector<int> first_nodes, next_nodes, starts, triangles;
  std::vector<Plate> plates;
  std::vector<float> columns[6];
  std::vector<Bounds> bounds, narrow_bounds;
  WallTable table{};
  float (*overlap)(const WallTable &, const WallPoint &) = nullptr;
  int (*contacts)(const WallTable &, const WallPoint &, int *) = nullptr;
  mutable std::vector<int> touched; // scratch, for slots
};

} // namespace pyclathrin::segmented
