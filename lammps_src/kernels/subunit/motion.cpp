#include "kernels/subunit/motion.h"

#include <stdexcept>
#include <string>

namespace pyclathrin::subunit {
namespace {

constexpr double long_strides_beyond = 100; // nm; there the paper halves lambda
constexpr int settling_moves = 1500;

Quaternion<double> turn_about(const Vector &axis, double angle) {
  if (std::abs(angle) < 0.5) return small_rotation(angle * axis);
  return {std::cos(angle / 2), std::sin(angle / 2) * axis};
}

// R3 R2 R1 of Eq. S4, where axis 1 is the long one.
Quaternion<double> turned(const Quaternion<double> &turn, const Mobility &mobility, double time,
                          const Vector &noise) {
  const double axial = std::sqrt(2 * mobility.axial * time);
  const double tumbling = std::sqrt(2 * mobility.tumbling * time);
  return renormalised(turn * (turn_about({0, 1, 0}, tumbling * noise.y) *
                              turn_about({1, 0, 0}, tumbling * noise.x) *
                              turn_about({0, 0, 1}, axial * noise.z)));
}

} // namespace

Pose displaced(const Pose &pose, const Mobility &mobility, double time, Steps kind, Dice &dice) {
  const auto noise = [&] {
    return kind == Steps::gaussian ? dice.normals() : dice.in_cube(std::sqrt(3.0));
  };
  const double along = std::sqrt(2 * mobility.parallel * time);
  const double across = std::sqrt(2 * mobility.perpendicular * time);
  const Vector shift = noise();
  return {pose.position +
              rotate(pose.turn, Vector{across * shift.x, across * shift.y, along * shift.z}),
          turned(pose.turn, mobility, time, noise())};
}

Motion::Motion(const Site &site, double divisor, Dice &dice)
    : site(site), dice(dice), divisor(divisor),
      memory(std::sqrt(site.mobility.mean() / site.mobility.tumbling)),
      fastest(std::max(site.mobility.parallel, site.mobility.perpendicular)), obstacles(site) {}

bool Motion::try_move(Walker &walker, const Pose &pose, int contacts) {
  steps += 1;
  const Contacts found = site.contacts(pose);
  // The energy comes first because it is much cheaper than the overlap.
  if (found.count < contacts || !metropolis_accepts(found.energy - walker.contacts.energy, dice) ||
      obstacles.block(pose))
    return false;
  walker = {pose, found};
  return true;
}

double Motion::step(Walker &walker) {
  const double distance = std::max(std::sqrt(walker.contacts.nearest_squared), site.binding_radius);
  double length = distance / divisor * (distance > long_strides_beyond ? 2 : 1);
  // Far from the site but near the lattice, a step of the paper's length could pass through it.
  if (const double safe = std::min(site.shape.radius, site.shape.half_length); length > safe)
    length = std::clamp(obstacles.clearance(walker.pose.position, 3 * safe) / 3, safe, length);
  const double time = time_of(length);
  try_move(walker, displaced(walker.pose, site.mobility, time, Steps::gaussian, dice), 0);
  return time;
}

bool Motion::jump(Walker &walker, double limit) {
  if (limit < memory || walker.contacts.nearest_squared < memory * memory) return false;
  Pose pose = walker.pose;
  double radius = std::min(limit, obstacles.clearance(pose.position, memory));
  if (radius < memory) return false;
  for (const Zone &zone : site.zones)
    radius = std::min(radius, norm(pose.position - zone.target) - norm(zone.point) - zone.range);
  if (radius < memory) return false;

  pose.position = pose.position + radius * any_direction(dice);
  const double time = radius * radius / (6 * site.mobility.mean()); // the mean time to get there
  if (time * std::min(site.mobility.axial, site.mobility.tumbling) > 2) pose.turn = dice.any_turn();
  else pose.turn = turned(pose.turn, site.mobility, time, dice.normals());
  walker = at(pose);
  steps += 1;
  return true;
}

Walker Motion::settled(int contacts) {
  Walker walker = at(site.bound_start);
  const int zones = static_cast<int>(site.zones.size());
  for (int move = 0; move < settling_moves; ++move) {
    // Turns about a zone, of many sizes: a subunit tilts far more freely than it shifts.
    const Vector pivot = site.zones[dice.below(zones)].target;
    const double angle = site.thermal_width / site.shape.reach * (1 << dice.below(6));
    const Pose motion = motion_about(pivot, dice.turn_within(angle),
                                     dice.in_ball(site.thermal_width * dice.uniform()));
    try_move(walker, motion * walker.pose, contacts);
  }
  return walker;
}

Walker Motion::on_sphere(const Vector &centre, double radius) {
  for (int attempt = 0; attempt < 100000; ++attempt) {
    const Vector position = centre + radius * any_direction(dice);
    if (const Pose pose{position, dice.any_turn()}; !obstacles.block(pose)) return at(pose);
  }
  throw std::runtime_error("the subunit starts inside the lattice wherever it is put on the "
                           "starting sphere. Make its radius larger");
}

} // namespace pyclathrin::subunit
