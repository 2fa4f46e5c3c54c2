#include "kernels/subunit/obstacles.h"

namespace pyclathrin::subunit {

Obstacles::Obstacles(const Site &site) : site(site), planes(site.lattice.size()) {}

void Obstacles::survey(const Vector &centre) {
  const Shape &shape = site.shape;
  const double skin = 0.75 * shape.radius, contact = shape.reach + shape.capsule_radius;
  near.clear();
  surveyed_at = centre;
  clearance_there = norm(centre - site.middle) - site.extent;
  if (clearance_there < site.extent) {
    double least = INFINITY;
    for (int k = 0; k < static_cast<int>(site.lattice.size()); ++k) {
      const Vector gap = shape.from_core(site.lattice[k], centre);
      least = std::min(least, dot(gap, gap));
      if (dot(gap, gap) < (contact + skin) * (contact + skin)) near.push_back(k);
    }
    clearance_there = std::sqrt(least) - contact;
  }
  valid_within = std::max(skin, clearance_there);
}

double Obstacles::clearance(const Vector &centre, double useful, double ample) {
  const double moved = norm(centre - surveyed_at);
  if (valid_within > 0 && (clearance_there + moved < useful || clearance_there - moved >= ample))
    return clearance_there - moved;
  survey(centre);
  return clearance_there;
}

bool Obstacles::block(const Pose &pose) {
  const Vector moved = pose.position - surveyed_at;
  if (valid_within < 0 || dot(moved, moved) > valid_within * valid_within) survey(pose.position);
  const Body mover = body_of(pose);
  for (const int k : near)
    if (overlaps(mover, site.lattice[k], planes[k])) return true;
  return false;
}

// From the cheapest test that can tell them apart to the dearest.
bool Obstacles::overlaps(const Body &mover, const Body &fixed, Plane &plane) const {
  const Shape &shape = site.shape;
  const auto capsule_height = [&](const Body &body, const Vector &normal) {
    return shape.core * std::abs(dot(body.axis, normal)) + shape.capsule_radius;
  };
  const double room = plane.offset - dot(plane.normal, mover.centre);
  const double lack = capsule_height(mover, plane.normal) - room;
  if (lack < 0) return false;
  const bool is_recent = plane.touches && lack < 0.25 * shape.radius;
  if (is_recent && room > dot(plane.normal, shape.support(mover.axis, plane.normal))) return false;

  const Vector gap = shape.between_cores(mover, fixed);
  const double distance = norm(gap);
  if (distance > 2 * shape.capsule_radius) {
    const Vector normal = (1 / distance) * gap;
    plane = {normal, dot(normal, fixed.centre) - capsule_height(fixed, normal), false};
    return false;
  }
  if (distance < std::max(2 * shape.inner_radius, 1e-9 * shape.radius)) return true;
  Vector normal = is_recent ? plane.normal : gap;
  if (shape.overlap(mover, fixed, normal)) return true;
  plane = {normal, dot(normal, fixed.centre - shape.support(fixed.axis, normal)), true};
  return false;
}

} // namespace pyclathrin::subunit
