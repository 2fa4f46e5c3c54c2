#include "kernels/segmented/sheet.h"

#include "kernels/segmented/laws.h"

#include <numeric>
#include <stdexcept>

namespace pyclathrin::segmented {
namespace {

constexpr int rim = WallTable::rim;
constexpr double narrowest_cell = 0.5;

// F G of a point at `d` from a triangle's centroid, and its derivatives by `d` and by the normal.
struct Overlap {
  double value = 0;
  Vec3<double> by_offset{}, by_normal{};
};

PYCLATHRIN_INLINE Overlap overlap_of(const WallLaw &law, const Vec3<double> &d,
                                     const Vec3<double> &normal, double side) {
  const double across = dot(d, normal), above = side * across;
  if (above >= law.height || dot(d, d) >= law.reach * law.reach) return {};
  const Vec3<double> sideways = d - across * normal;
  const double distance = norm(sideways);
  const auto [value, by_above, by_aside] = wall_overlap_at(law.height, law.width, above, distance);
  if (value == 0) return {};
  const double by_across = side * by_above, by_distance = distance > 0 ? by_aside / distance : 0;
  return {value, by_across * normal + by_distance * sideways,
          (by_across - by_distance * across) * sideways};
}

} // namespace

void Sheet::update(const PeriodicBox &given) {
  box = given;
  if (!surface) return;
  lowest = highest = nodes[0].z;
  for (const Vec3<double> &node : nodes) {
    lowest = std::min(lowest, node.z);
    highest = std::max(highest, node.z);
  }
  middle = (lowest + highest) / 2;
  const double cell = std::max(law.reach / rim, narrowest_cell);
  across = static_cast<int>(box.size.x / cell);
  along = static_cast<int>(box.size.y / cell);
  if (std::min(across, along) < 2 * rim)
    throw std::runtime_error("the box must be over twice as wide as the wall's reach");
  if (has_wall() && highest - lowest + 2 * law.reach > box.size.z)
    throw std::runtime_error("the membrane comes within the wall's reach of its own image in z. "
                             "Make the box taller");
  inverse_x = 1 / box.size.x;
  inverse_y = 1 / box.size.y;
  per_x = across * inverse_x;
  per_y = along * inverse_y;
  table.columns = across + 2 * rim;
  list_nodes();
  if (!has_wall()) return;
  sort_plates();
  widen_bounds();
}

void Sheet::list_nodes() {
  first_nodes.assign(static_cast<std::size_t>(across) * along, unbound);
  next_nodes.resize(nodes.size());
  const auto cell_at = [](double place, int count) {
    const int cell = static_cast<int>(place + count) - count;
    return cell + (cell < 0 ? count : 0) - (cell >= count ? count : 0);
  };
  for (int v = 0; v < static_cast<int>(nodes.size()); ++v) {
    int &first = first_nodes[cell_at(nodes[v].y * per_y, along) * across +
                             cell_at(nodes[v].x * per_x, across)];
    next_nodes[v] = first;
    first = v;
  }
}

PYCLATHRIN_INLINE Sheet::Plate Sheet::plate_of(const mesh::Triangle &corners) const {
  const auto [a, b, c] = corners;
  const Vec3<double> first = box.between(nodes[a], nodes[b]),
                     last = box.between(nodes[a], nodes[c]);
  Vec3<double> centroid = nodes[a] + (1. / 3) * (first + last);
  centroid.x -= box.size.x * periods(centroid.x * inverse_x);
  centroid.y -= box.size.y * periods(centroid.y * inverse_y);
  const Vec3<double> normal = cross(first, last);
  const double inverse = 1 / norm(normal);
  return {centroid,
          inverse * normal,
          inverse * first,
          inverse * last,
          std::min(static_cast<int>(centroid.x * per_x), across - 1),
          std::min(static_cast<int>(centroid.y * per_y), along - 1)};
}

// Calls visit(cell, periods in x, periods in y) for a triangle and its copies in the rim.
template <class Visit>
PYCLATHRIN_INLINE void Sheet::for_copies(const Plate &plate, Visit visit) const {
  const int x = (plate.column < rim) - (plate.column >= across - rim);
  const int y = (plate.row < rim) - (plate.row >= along - rim);
  const int cell = (plate.row + rim) * table.columns + plate.column + rim;
  visit(cell, 0, 0);
  if (x != 0) visit(cell + x * across, x, 0);
  if (y != 0) visit(cell + y * along * table.columns, 0, y);
  if (x != 0 && y != 0) visit(cell + x * across + y * along * table.columns, x, y);
}

void Sheet::sort_plates() {
  const std::size_t cells = static_cast<std::size_t>(table.columns) * (along + 2 * rim);
  plates.resize(surface->triangle_count());
  starts.assign(cells + 1, 0);
  for (int t = 0; t < surface->triangle_count(); ++t) plates[t] = plate_of(surface->triangle(t));
  for (const Plate &plate : plates) for_copies(plate, [&](int cell, int, int) { ++starts[cell]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  triangles.resize(starts.back());
  for (std::vector<float> &column : columns) column.resize(starts.back() + widest_pack);
  bounds.assign(cells, {{-HUGE_VALF, -HUGE_VALF}});
  for (int t = 0; t < surface->triangle_count(); ++t) {
    const Vec3<double> &normal = plates[t].normal;
    // How far above its centroid a tilted triangle can be felt.
    const double tilt = std::sqrt(normal.x * normal.x + normal.y * normal.y);
    const double felt = 1e-4 + (normal.z > 0 ? law.height + law.width * tilt : law.reach);
    const Plate &plate = plates[t];
    for_copies(plate, [&](int cell, int x, int y) {
      const int slot = --starts[cell];
      const double values[] = {plate.centroid.x + x * box.size.x,
                               plate.centroid.y + y * box.size.y,
                               plate.centroid.z - middle,
                               plate.normal.x,
                               plate.normal.y,
                               plate.normal.z};
      for (int c = 0; c < 6; ++c) columns[c][slot] = static_cast<float>(values[c]);
      triangles[slot] = t;
      bounds[cell].include({{static_cast<float>(felt + plate.centroid.z),
                             static_cast<float>(felt - plate.centroid.z)}});
    });
  }
  table = {{columns[0].data(), columns[1].data(), columns[2].data()},
           {columns[3].data(), columns[4].data(), columns[5].data()},
           starts.data(),
           table.columns,
           static_cast<float>(law.height),
           static_cast<float>(law.width),
           static_cast<float>(law.reach)};
  overlap = dispatch([](auto isa) { return &wall_overlap<isa>; });
  contacts = dispatch([](auto isa) { return &wall_contacts<isa>; });
  touched.resize(triangles.size());
}

// Each cell takes the bounds of all those within reach: along x, and then along y.
void Sheet::widen_bounds() {
  for (const long stride : {1, table.columns}) {
    narrow_bounds = bounds;
    for (long cell = rim * stride; cell < static_cast<long>(bounds.size()) - rim * stride; ++cell) {
      Bounds widest = narrow_bounds[cell];
      for (int k = -rim; k <= rim; ++k) widest.include(narrow_bounds[cell + k * stride]);
      bounds[cell] = widest;
    }
  }
}

int Sheet::gap_of(const Vec3<double> &point) const {
  if (!has_wall()) return 0;
  const int image = static_cast<int>(whole_below((point.z - middle) / box.size.z + 0.5));
  const double height = point.z - image * box.size.z;
  if (height > highest || height < lowest) return height > highest ? image : image - 1;
  const int own_cell = locate(point, 0).cell;
  if (height > bounds[own_cell].beyond[0]) return image;
  if (-height > bounds[own_cell].beyond[1]) return image - 1;
  // A vertical line from the point upwards crosses the sheet an odd number of times from below.
  // The cells round the point have the centroid of every triangle that it can cross.
  bool below = false;
  const auto cross_with = [&](int t) {
    const auto [a, b, c] = surface->triangle(t);
    const Vec3<double> first = box.between(nodes[a], nodes[b]),
                       last = box.between(nodes[a], nodes[c]);
    // The nudge takes a point off the edges of a regular lattice.
    const Vec3<double> d = box.shortest(point - nodes[a] + Vec3<double>{1.3e-9, 0.7e-9, 0});
    const double area = cross(first, last).z;
    const double u = cross(d, last).z / area, v = cross(first, d).z / area;
    if (u > 0 && v > 0 && u + v < 1 && nodes[a].z + u * first.z + v * last.z > height)
      below = !below;
  };
  for (int row = -rim; row <= rim; ++row) {
    const int cell = own_cell + row * table.columns;
    for (int slot = starts[cell - rim]; slot < starts[cell + rim + 1]; ++slot)
      cross_with(triangles[slot]);
  }
  return below ? image - 1 : image;
}

double Sheet::push(const Vec3<double> &point, int gap, double share, Vec3<double> &force,
                   std::vector<Vec3<double>> &on_nodes) const {
  const Local at = locate(point, gap);
  if (!may_touch(at)) return 0;
  const double strength = share * law.strength;
  double found = 0;
  for (int k = 0, count = contacts(table, in_table(at), touched.data()); k < count; ++k) {
    const int slot = touched[k];
    const Vec3<double> rough{at.point.x - columns[0][slot], at.point.y - columns[1][slot],
                             at.point.z - middle - columns[2][slot]};
    const Plate &plate = plates[triangles[slot]];
    const Vec3<double> d = rough + box.between(rough, at.point - plate.centroid);
    const Overlap part = overlap_of(law, d, plate.normal, at.side);
    found += strength * part.value;
    force = force - strength * part.by_offset;
    const Vec3<double> shared = (strength / 3) * part.by_offset,
                       turning = strength * part.by_normal;
    const Vec3<double> by_first = cross(turning, plate.first), by_last = cross(turning, plate.last);
    const Vec3<double> pushes[] = {shared + by_first - by_last, shared + by_last,
                                   shared - by_first};
    const mesh::Triangle corners = surface->triangle(triangles[slot]);
    for (int c = 0; c < 3; ++c) on_nodes[corners[c]] = on_nodes[corners[c]] + pushes[c];
  }
  return found;
}

double Sheet::energy_of(const mesh::Triangle &corners, const Vec3<double> &point, int gap) const {
  const Local at = locate(point, gap);
  const Plate plate = plate_of(corners);
  Vec3<double> d = box.between(plate.centroid, at.point);
  d.z = at.point.z - plate.centroid.z;
  return law.strength * overlap_of(law, d, plate.normal, at.side).value;
}

} // namespace pyclathrin::segmented
