#include "kernels/subunit/motion.h"

#include <stdexcept>
#include <string>

namespace pyclathrin::subunit {
namespace {

constexpr double long_strides_beyond = 100; // nm; there the paper halves lambda
constexpr int settling_moves = 1500;

struct HalfAngle {
  PYCLATHRIN_INLINE explicit HalfAngle(double angle) {
    const Quaternion<double> turn = small_rotation({angle, 0, 0});
    cosine = std::abs(angle) < 0.5 ? turn.w : std::cos(angle / 2);
    sine = std::abs(angle) < 0.5 ? turn.v.x : std::sin(angle / 2);
  }
  double cosine, sine;
};

// R3 R2 R1 of Eq. S4, about y, x and z: the paper's first axis is the long one.
PYCLATHRIN_INLINE Quaternion<double>
turned(const Quaternion<double> &turn, const Mobility &mobility, double time, const Vector &noise) {
  const double tumbling = std::sqrt(2 * mobility.tumbling * time);
  const HalfAngle x(tumbling * noise.x), y(tumbling * noise.y);
  const HalfAngle z(std::sqrt(2 * mobility.axial * time) * noise.z);
  const double cc = y.cosine * x.cosine, cs = y.cosine * x.sine;
  const double sc = y.sine * x.cosine, ss = y.sine * x.sine;
  const Quaternion<double> step{
      cc * z.cosine + ss * z.sine,
      {cs * z.cosine + sc * z.sine, sc * z.cosine - cs * z.sine, cc * z.sine - ss * z.cosine}};
  return renormalised(turn * step);
}

} // namespace

Pose displaced(const Pose &pose, const Mobility &mobility, double time, const Vector &shift,
               const Vector &turn) {
  const double along = std::sqrt(2 * mobility.parallel * time);
  const double across = std::sqrt(2 * mobility.perpendicular * time);
  return {pose.position +
              rotate(pose.turn, Vector{across * shift.x, across * shift.y, along * shift.z}),
          turned(pose.turn, mobility, time, turn)};
}

Motion::Motion(const Site &site, double divisor, double grow_from, double most_steps,
               RandomStream &rng)
    : site(site), rng(rng), divisor(divisor),
      memory(std::sqrt(site.mobility.mean() / site.mobility.tumbling)), most_steps(most_steps),
      fastest(std::max(site.mobility.parallel, site.mobility.perpendicular)),
      delay(std::max(0.0, grow_from - site.binding_radius)), obstacles(site), noise(rng) {}

bool Motion::try_move(Walker &walker, const Pose &pose, int contacts) {
  steps += 1;
  const Contacts found = site.contacts(pose);
  // The energy comes first because it is much cheaper than the overlap.
  if (found.count < contacts || !metropolis_accepts(found.energy - walker.contacts.energy, rng) ||
      obstacles.block(pose))
    return false;
  walker = {pose, found};
  return true;
}

double Motion::step(Walker &walker) {
  if (steps > most_steps)
    throw std::runtime_error("one trial has taken more steps than the whole budget, and may never "
                             "end. Make the wells shallower or 'divisor' lower, or raise 'budget'");
  // Beside a wall, steps that grow are refused more often, which breaks detailed balance.
  const double distance =
      std::max(std::sqrt(walker.contacts.nearest_squared) - delay, site.binding_radius);
  double length = distance / divisor * (distance > long_strides_beyond ? 2 : 1);
  // Far from the site but near the lattice, a step of the paper's length could pass through it.
  if (const double safe = std::min(site.shape.radius, site.shape.half_length); length > safe)
    length = std::clamp(obstacles.clearance(walker.pose.position, 3 * safe, 3 * length) / 3, safe,
                        length);
  const double time = time_of(length);
  const Vector shift = noise.normals(), turn = noise.normals();
  try_move(walker, displaced(walker.pose, site.mobility, time, shift, turn), 0);
  return time;
}

bool Motion::jump(Walker &walker, double limit) {
  if (limit < memory || walker.contacts.nearest_squared < memory * memory) return false;
  Pose pose = walker.pose;
  double radius = std::min(limit, obstacles.clearance(pose.position, memory, limit));
  if (radius < memory) return false;
  for (const Zone &zone : site.zones)
    radius = std::min(radius, norm(pose.position - zone.target) - norm(zone.point) - zone.range);
  if (radius < memory) return false;

  pose.position = pose.position + radius * unit(noise.normals());
  const double time = radius * radius / (6 * site.mobility.mean()); // the mean time to get there
  if (time * std::min(site.mobility.axial, site.mobility.tumbling) > 2) pose.turn = rng.any_turn();
  else pose.turn = turned(pose.turn, site.mobility, time, noise.normals());
  walker = at(pose);
  steps += 1;
  return true;
}

Walker Motion::settled(int contacts) {
  Walker walker = at(site.bound_start);
  const int zones = static_cast<int>(site.zones.size());
  for (int move = 0; move < settling_moves; ++move) {
    // Turns about a zone, of many sizes: a subunit tilts far more freely than it shifts.
    const Vector pivot = site.zones[rng.below(zones)].target;
    const double angle = site.thermal_width / site.shape.reach * (1 << rng.below(6));
    const Pose motion = motion_about(pivot, rng.turn_within(angle),
                                     rng.in_ball(site.thermal_width * rng.uniform()));
    try_move(walker, motion * walker.pose, contacts);
  }
  return walker;
}

Walker Motion::on_sphere(const Vector &centre, double radius) {
  for (int attempt = 0; attempt < 100000; ++attempt) {
    const Vector position = centre + radius * unit(noise.normals());
    if (const Pose pose{position, rng.any_turn()}; !obstacles.block(pose)) return at(pose);
  }
  throw std::runtime_error("the subunit starts inside the lattice wherever it is put on the "
                           "starting sphere. Make its radius larger");
}

} // namespace pyclathrin::subunit
