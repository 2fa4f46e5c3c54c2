#include "kernels/subunit/site.h"

#include "kernels/sampling/monte_carlo.h"
#include "kernels/subunit/obstacles.h"

#include <sstream>
#include <stdexcept>

namespace pyclathrin::subunit {
namespace {

constexpr double surface_tolerance = 0.02; // relative, for points typed with two decimals
constexpr double negligible_energy = 1e-3;

template <class... Parts> [[noreturn]] void refuse(const Parts &...parts) {
  std::ostringstream text;
  text.precision(4);
  (text << ... << parts);
  throw std::runtime_error(text.str());
}

void check_zones(const Site &site) {
  for (std::size_t k = 0; k < site.zones.size(); ++k) {
    const Vector &point = site.zones[k].point;
    if (const double gauge = site.shape.gauge({0, 0, 1}, point);
        std::abs(gauge - 1) > surface_tolerance)
      refuse("zone ", k + 1, " at (", point.x, ", ", point.y, ", ", point.z,
             ") is off the subunit's surface: it is ", gauge, " times as far from the centre");
    if (norm(site.zones[k].target - point) > site.zones[k].binding_radius / 2)
      refuse("zone ", k + 1,
             " is not bound in the docked pose: its target must be within half of "
             "its binding radius");
  }
}

void check_radii(const Site &site) {
  const Radii &radii = site.radii;
  const double bound = norm(site.docked.position) + site.binding_radius;
  if (std::min(radii.arrival, radii.unbinding) <= bound ||
      std::max(radii.arrival, radii.unbinding) >= radii.launch || radii.launch >= radii.far)
    refuse("the radii are out of order: arrival (", radii.arrival, ") and unbinding (",
           radii.unbinding, ") must exceed the distance of a bound subunit (", bound, "), launch (",
           radii.launch, ") must exceed both, and far (", radii.far, ") must exceed launch");
  if (const double least = norm(site.middle) + site.extent; radii.launch <= least)
    refuse("a subunit could start inside the lattice: the launch radius is ", radii.launch,
           ", but must exceed ", least);
}

Pose find_bound_start(const Site &site) {
  const Shape &shape = site.shape;
  const Shape shrunk(0.999 * shape.half_length, 0.999 * shape.radius, shape.exponent);
  for (std::size_t k = 0; k < site.lattice.size(); ++k)
    if (Vector normal{0, 0, 1}; shrunk.overlap(body_of(site.docked), site.lattice[k], normal))
      refuse("the docked subunit starts inside the lattice: it overlaps lattice subunit ", k + 1);
  RandomStream rng({}, 0, 1);
  Obstacles obstacles(site);
  for (int attempt = 0; attempt < 10000; ++attempt) {
    const Pose pose{site.docked.position + rng.in_ball(site.binding_radius / 2), site.docked.turn};
    if (!obstacles.block(pose)) return pose;
  }
  refuse("the docked subunit has no room to move: the lattice encloses it");
}

} // namespace

Zone::Zone(Potential potential, const Vector &point, double depth, double width)
    : potential(potential), point(point), target(point), depth(depth), width(width),
      binding_radius(width), thermal_width(width / std::sqrt(std::max(-2 * depth, 1.0))),
      range(width) {
  if (potential == Potential::harmonic) return;
  this->width = std::pow(2, 1. / 6) * width;
  binding_radius = (std::pow(13. / 7, 1. / 6) - 1) * this->width; // where the force is greatest
  thermal_width = std::min(this->width / std::sqrt(-72 * depth), binding_radius);
  range = this->width * std::pow(-2 * depth / negligible_energy, 1. / 6);
}

void Site::prepare() {
  check_zones(*this);
  const Vector origin = lattice.front().centre;
  docked.position = docked.position - origin;
  middle = {0, 0, 0};
  for (Body &body : lattice) {
    body.centre = body.centre - origin;
    middle = middle + (1. / static_cast<double>(lattice.size())) * body.centre;
  }
  extent = 0;
  for (const Body &body : lattice)
    extent = std::max(extent, norm(body.centre - middle) + 2 * shape.reach);
  binding_radius = thermal_width = well_width = INFINITY;
  well_depth = 0;
  for (Zone &zone : zones) {
    zone.target = docked.position + rotate(docked.turn, zone.target);
    binding_radius = std::min(binding_radius, zone.binding_radius);
    thermal_width = std::min(thermal_width, zone.thermal_width);
    well_width = std::min(well_width, zone.width);
    well_depth += zone.depth;
    extent = std::max(extent, norm(zone.target - middle) + norm(zone.point) + zone.range);
  }
  bound_start = find_bound_start(*this);
  check_radii(*this);
}

} // namespace pyclathrin::subunit
