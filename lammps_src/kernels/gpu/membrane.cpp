#include "kernels/gpu/membrane.h"

#include "kernels/gpu/frame.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace pyclathrin::gpu {
namespace {

constexpr double skin = 1.0;
constexpr int largest_team = 8;
constexpr double most_cells = 1 << 24;

// Calls visit(first row, numbers for each particle, the host's array) for each part of the state.
template <class Visit> void for_each_part(const oriented::Spheres &s, Visit visit) {
  visit(position_row, 3, s.position);
  visit(velocity_row, 3, s.velocity);
  visit(momentum_row, 3, s.angular_momentum);
  visit(force_row, 3, s.force);
  visit(torque_row, 3, s.torque);
  visit(quaternion_row, 4, s.quaternion);
}

// Ten bits, with two zeros after each.
std::uint64_t spread(std::uint64_t bits) {
  bits = (bits | bits << 16) & 0x030000FFU;
  bits = (bits | bits << 8) & 0x0300F00FU;
  bits = (bits | bits << 4) & 0x030C30C3U;
  return (bits | bits << 2) & 0x09249249U;
}

// Sorts entries by their particle, and returns where those of each stand.
template <class Entry>
std::vector<Span> group(int count, const std::vector<std::pair<int, Entry>> &loose,
                        std::vector<Entry> &grouped) {
  std::vector<Span> spans(count);
  for (const auto &[i, entry] : loose) ++spans[i].end;
  int total = 0;
  for (Span &span : spans) total += std::exchange(span, Span{total, total}).end;
  grouped.resize(total);
  for (const auto &[i, entry] : loose) grouped[spans[i].end++] = entry;
  return spans;
}

} // namespace

void Schedule::use(const Coefficients &coefficients) {
  next = {0, 0, static_cast<int>(beads.size()), static_cast<int>(rods.size()),
          static_cast<int>(bends.size())};
  for (const auto &[epsilon, stiffness, curvature] : coefficients.beads)
    beads.push_back({static_cast<float>(stiffness / 2), static_cast<float>(curvature),
                     static_cast<float>(epsilon)});
  rods.insert(rods.end(), coefficients.rods.begin(), coefficients.rods.end());
  bends.insert(bends.end(), coefficients.bends.begin(), coefficients.bends.end());
}

void Schedule::add_step(const std::optional<oriented::Bath> &bath) {
  if (bath) {
    next.loss = -std::expm1(-step.dt / bath->damping_time);
    next.noise = static_cast<float>(std::sqrt(bath->thermal_energy * next.loss * (2 - next.loss)));
    spin = bath->spin;
    key = bath->key;
  }
  moments.push_back(next);
}

Membrane::~Membrane() {
  for (const auto &[array, block] : blocks) device->release(block.memory);
}

template <class Value> void Membrane::reserve(Value *&array, std::size_t count) {
  Block &block = blocks[static_cast<const void *>(&array)];
  if (const std::size_t bytes = count * sizeof(Value); bytes > block.bytes) {
    device->release(std::exchange(block, {}).memory);
    block = {device->allocate(bytes), bytes};
  }
  array = static_cast<Value *>(block.memory);
}

template <class Value> void Membrane::send(Value *&array, const std::vector<Value> &values) {
  reserve(array, values.size());
  if (!values.empty()) device->copy_in(array, values.data(), values.size() * sizeof(Value));
}

void Membrane::load(const Scene &scene) {
  arrays.count = scene.count;
  arrays.team = 1;
  while (arrays.team < largest_team && 2L * arrays.team * scene.count <= device->threads())
    arrays.team *= 2;
  arrays.list_rows = most_neighbours / arrays.team;
  divide_box(scene);
  order_particles(scene);
  send_particles(scene);
  send_topology(scene);
  make_room();
  status = {};
}

void Membrane::divide_box(const Scene &scene) {
  const Vec3<double> &sides = scene.lengths;
  const double shortest = std::min({sides.x, sides.y, sides.z});
  if (shortest < 2 * (reach + skin))
    throw std::runtime_error("each side of the box must be at least 8 long");
  const auto by_axis = [&](auto of) {
    return Vec3<decltype(of(0.0))>{of(sides.x), of(sides.y), of(sides.z)};
  };
  const double width = std::max(reach + skin, std::cbrt(sides.x * sides.y * sides.z / most_cells));
  arrays.skin = static_cast<float>(skin);
  arrays.box = {scene.origin, by_axis([](double side) { return 0x1p32 / side; }),
                by_axis([](double side) { return static_cast<float>(0x1p-32 * side); }),
                by_axis([&](double side) { return std::max(2, static_cast<int>(side / width)); })};
}

// Along a Z-shaped curve, so that the threads of a warp have mostly the same neighbours.
void Membrane::order_particles(const Scene &scene) {
  std::vector<std::uint64_t> keys(scene.count);
  for (long i = 0; i < scene.count; ++i) {
    const Vec3<double> x = load3(scene.spheres.position + 3 * i) - scene.origin;
    const auto bits = [](double coordinate) { return spread(std::lrint(0.5 * coordinate) & 1023); };
    keys[i] = (bits(x.x) | bits(x.y) << 1 | bits(x.z) << 2) << 32 | i;
  }
  std::sort(keys.begin(), keys.end());
  order.resize(scene.count);
  for (int k = 0; k < scene.count; ++k) order[k] = static_cast<int>(keys[k] & 0xFFFFFFFFU);
}

void Membrane::send_particles(const Scene &scene) {
  const oriented::Spheres &s = scene.spheres;
  const long count = scene.count;
  state.resize(state_rows * count);
  for_each_part(s, [&](int row, long width, const double *values) {
    for (long k = 0; k < count; ++k)
      for (long c = 0; c < width; ++c) state[(row + c) * count + k] = values[width * order[k] + c];
  });
  constants.clear();
  for (const int i : order)
    constants.push_back({s.inverse_mass[i], s.inverse_inertia[i], s.id[i], scene.type[i]});
  send(arrays.state, state);
  send(arrays.constants, constants);
}

void Membrane::send_topology(const Scene &scene) {
  std::vector<int> at(scene.count);
  for (int k = 0; k < scene.count; ++k) at[order[k]] = k;
  std::vector<std::pair<int, BondEnd>> ends;
  for (const auto &[first, second, type] : scene.bonds) {
    ends.push_back({at[first], {at[second], type}});
    ends.push_back({at[second], {at[first], type}});
  }
  std::vector<std::pair<int, Bend>> corners;
  for (const auto &[first, middle, last, type] : scene.bends)
    for (const int i : {first, middle, last})
      corners.push_back({at[i], {at[first], at[middle], at[last], type}});
  std::vector<BondEnd> bonds;
  std::vector<Bend> bends;
  send(arrays.bond_spans, group(scene.count, ends, bonds));
  send(arrays.bend_spans, group(scene.count, corners, bends));
  send(arrays.bonds, bonds);
  send(arrays.bends, bends);
}

void Membrane::make_room() {
  Arrays &a = arrays;
  const std::size_t count = a.count, slots = a.slots();
  const std::size_t cells = std::size_t{1} * a.box.cells.x * a.box.cells.y * a.box.cells.z;
  const auto all = [&](std::size_t size, auto *&...array) { (reserve(array, size), ...); };
  all(count, a.densities, a.anchors, a.sorted, a.previous_in_cell, a.ranks);
  all(2 * count, a.places, a.headings);
  all(cells, a.last_in_cell, a.cell_spans);
  all(slots, a.listed_counts, a.near_counts);
  all(slots * a.list_rows, a.listed, a.near);
  all(slots * term_count, a.shares);
  all(std::size_t{term_count} * partial_sums, a.partial);
  device->fill(a.anchors, 0, count * sizeof(Place));
  device->fill(a.cell_spans, 0, cells * sizeof(Span));
  device->fill(a.last_in_cell, 0xFF, cells * sizeof(int)); // no_particle
}

std::optional<Failure> Membrane::advance(std::int64_t first_step, const Schedule &schedule) {
  stretch.first_step = first_step;
  stretch.steps = static_cast<int>(schedule.moments.size());
  stretch.step = schedule.step;
  stretch.spin = schedule.spin;
  stretch.key = schedule.key;
  send(stretch.moments, schedule.moments);
  send(stretch.beads, schedule.beads);
  send(stretch.rods, schedule.rods);
  send(stretch.bends, schedule.bends);
  if (status.builds == 0) {
    status.stale_at = first_step;
    send(arrays.status, {status});
  }
  device->take_steps(arrays, stretch);
  device->copy_out(&status, arrays.status, sizeof status);
  if (status.failure == Status::no_failure) return std::nullopt;
  return Failure{static_cast<Fault>(status.failure >> 32 & 0xFFU),
                 constants[status.failure & 0xFFFFFFFFU].id,
                 first_step + static_cast<std::int64_t>(status.failure >> 40)};
}

Totals Membrane::tally() {
  device->tally_last_step(arrays, stretch);
  std::vector<double> partial(std::size_t{term_count} * partial_sums);
  device->copy_out(partial.data(), arrays.partial, partial.size() * sizeof(double));
  Totals totals{};
  for (std::size_t k = 0; k < partial.size(); ++k) totals[k / partial_sums] += partial[k];
  return totals;
}

void Membrane::unload(const oriented::Spheres &spheres) {
  const long count = arrays.count;
  device->copy_out(state.data(), arrays.state, state.size() * sizeof(double));
  for_each_part(spheres, [&](int row, long width, double *values) {
    for (long k = 0; k < count; ++k)
      for (long c = 0; c < width; ++c) values[width * order[k] + c] = state[(row + c) * count + k];
  });
}

} // namespace pyclathrin::gpu
