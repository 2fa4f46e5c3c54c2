#include "kernels/meshless/sliding.h"

#include <algorithm>
#include <cmath>

namespace pyclathrin::meshless {
namespace {

// An end whose angle costs more, in kT, is neither made nor broken. That saves most of the work.
constexpr double steepest_angle = 10;

} // namespace

void Sliding::clear(const PeriodicBox &box, double range, int sites) {
  cells.reset(box, range, sites);
  directors.resize(sites);
  free_particles.assign(sites, -1);
}

void Sliding::add_site(int site, const Vec3<double> &position, const Vec3<double> &director,
                       bool is_free) {
  cells.place(site, position);
  directors[site] = director;
  if (is_free) free_particles[site] = site;
}

void Sliding::sweep(long attempts, RandomStream &rng, Acceptance &counts) {
  for (long attempt = 0; attempt < attempts; ++attempt)
    counts.count(slide(rods[rng.below(static_cast<int>(rods.size()))], rng));
}

void Sliding::add_choices(const Rod &rod, bool in_front, double thermal_energy) {
  const Bead &end = in_front ? rod.beads.front() : rod.beads.back();
  const Bead &inner = rod.beads[in_front ? 1 : rod.beads.size() - 2];
  const Vec3<double> inward = unit(inner.position - end.position);
  const auto is_taken = [&](int site) { return free_particles[site] < 0; };
  const auto consider = [&](int site, const Vec3<double> &apart) {
    const PairGeometry<double> bond = geometry_of(apart);
    const double kink = dot(bond.direction, inward) - rod.law.rest_cosine;
    const double angle = rod.law.angle_k * kink * kink;
    if (angle > steepest_angle * thermal_energy) return;
    const PairResponse<double> terms =
        RodBond{rod.law.bond}.between(bond, directors[end.site], directors[site]);
    choices.push_back(
        {{site, end.position + apart},
         in_front,
         angle + terms.energy[stretch] + terms.energy[extra_tilt] + terms.energy[extra_bend]});
  };
  cells.near(end.position, reach * rod.law.bond.length, is_taken, consider);
}

// A heat bath. All the rods that it chooses among share the same beads but one, so each of them
// would have found the same choices.
bool Sliding::slide(Rod &rod, RandomStream &rng) {
  const bool from_front = rng.below(2) == 0;
  const Choice before{from_front ? rod.beads.front() : rod.beads.back(), from_front, 0};
  if (from_front) rod.beads.pop_front();
  else rod.beads.pop_back();
  free_particles[before.bead.site] = before.bead.site;
  choices.clear();
  for (const bool in_front : {true, false}) add_choices(rod, in_front, rng.thermal_energy);

  const auto is_as_before = [&](const Choice &choice) {
    return choice.bead.site == before.bead.site && choice.in_front == before.in_front;
  };
  Choice chosen = before;
  if (std::any_of(choices.begin(), choices.end(), is_as_before)) {
    // With Gumbel noise, each energy is the lowest as often as Boltzmann's weight says.
    double lowest = infinity;
    for (const Choice &choice : choices) {
      const double noisy = choice.energy + rng.thermal_energy * std::log(-std::log(rng.uniform()));
      if (noisy < lowest) chosen = choice;
      lowest = std::min(lowest, noisy);
    }
  }
  if (chosen.in_front) rod.beads.push_front(chosen.bead);
  else rod.beads.push_back(chosen.bead);
  free_particles[before.bead.site] = free_particles[chosen.bead.site];
  free_particles[chosen.bead.site] = -1;
  return !is_as_before(chosen);
}

} // namespace pyclathrin::meshless
