#include "kernels/segmented/sampler/sampler.h"

namespace pyclathrin::segmented {

Layout::Layout(const Shape &shape, const Axes &axes)
    : middle{}, half{}, polarity{}, ankle{}, rows{} {
  for (int leg = 0; leg < legs; ++leg) ankle[leg] = axes.to_lab(shape.site[legs + leg]);
  for (int s = 0; s < segments; ++s) {
    middle[s] = axes.to_lab(shape.middle[s]);
    half[s] = axes.to_lab(shape.half[s]);
    polarity[s] = axes.to_lab(shape.polarity[s]);
    rows[0][s] = static_cast<float>(middle[s].x);
    rows[1][s] = static_cast<float>(middle[s].y);
    rows[2][s] = static_cast<float>(middle[s].z);
  }
}

void Sampler::prepare() {
  const Shape &shape = given.shape;
  energy_of_segments = dispatch([](auto isa) { return &segment_energy<isa>; });
  for (int k = 0; k < 2; ++k) {
    const double weight = given.linkers[k].weight();
    search_ranges[k] =
        std::min(given.linkers[k].length, 4.5 / std::sqrt(given.linkers[k].stiffness));
    linker_volumes[k] = std::pow(std::sqrt(pi) * given.linkers[k].length, 3) *
                        std::exp(std::lgamma(weight + 1) - std::lgamma(weight + 2.5));
  }
  for (int bead = 0; bead < beads_per_adaptor; ++bead)
    click_volumes[bead] =
        4 * pi / 3 * std::pow(given.clicks[bead].radius, 3) * std::exp(given.clicks[bead].strength);
  // Half a turn about the middle of a proximal segment puts a hub on the other's knee.
  for (int leg = 0; leg < legs; ++leg)
    for (int own = 0; own < legs; ++own) {
      const double half_angle = (leg - own) * pi / legs;
      dimer_turns[leg][own] =
          Quaternion<double>{0, unit(reject({0, 0, 1}, unit(shape.half[leg])))} *
          Quaternion<double>{std::cos(half_angle), {0, 0, std::sin(half_angle)}};
    }

  const double to_ankle = search_ranges[1] + given.clicks[beta2].radius;
  const auto count = static_cast<int>(coat.triskelia.size());
  cells.reset(coat.box, std::max(shape.reach, to_ankle + norm(shape.site[legs])), count);
  for (int t = 0; t < count; ++t) lay_out(t);
}

void Sampler::lay_out(int t) {
  layouts.resize(coat.triskelia.size());
  moving.resize(coat.triskelia.size());
  layouts[t] = Layout(given.shape, coat.triskelia[t].axes);
  cells.place(t, coat.triskelia[t].centre);
}

double Sampler::segment_energy_at(const Vec3<double> &centre, const Layout &layout) {
  if (given.eps == 0) return 0;
  neighbours.clear();
  cells.near(
      centre, given.shape.reach, [&](int other) { return moving[other]; },
      [&](int other, const Vec3<double> &apart) {
        neighbours.push_back({&layouts[other], apart});
      });
  if (neighbours.empty()) return 0;
  return energy_of_segments(given.eps, layout, neighbours.data(),
                            static_cast<int>(neighbours.size()));
}

// A count of the molecules that come and go would break detailed balance.
double Sampler::exchanges_due(double rate, Species species) const {
  constexpr double volume_per_triskelion = 25;
  if (given.concentrations[species] < 0) return 0;
  if (species == triskelion_species) return rate * coat.box.volume() / volume_per_triskelion;
  const std::size_t likely_adaptors = 3 * coat.triskelia.size() + coat.sheet.nodes.size() / 10 + 10;
  return rate * static_cast<double>(likely_adaptors);
}

bool Sampler::sweep(RandomStream &rng) {
  exchanged = false;
  const auto repeat = [&](double mean, Acceptance &acceptance, auto attempt) {
    for (auto left = rng.rounded(mean); left > 0; --left) acceptance.count(attempt());
  };
  const auto bodies = static_cast<int>(coat.triskelia.size());
  const auto adaptors = static_cast<double>(coat.adaptors.size());
  repeat(attempts.shifts * bodies, counts.shifts,
         [&] { return try_shift(rng.below(bodies), rng); });
  repeat(attempts.clusters * bodies, counts.clusters,
         [&] { return try_cluster(rng.below(bodies), rng); });
  repeat(attempts.regrowths * adaptors, counts.regrowths, [&] { return try_regrow(rng); });
  repeat(attempts.docks * bodies, counts.docks, [&] { return try_dock(rng); });
  repeat(exchanges_due(attempts.regrowths, adaptor_species), coat.counts.exchanges,
         [&] { return try_exchange_adaptor(rng); });
  repeat(exchanges_due(attempts.docks, triskelion_species), coat.counts.exchanges,
         [&] { return rng.below(2) == 0 ? try_add_triskelion(rng) : try_remove_triskelion(rng); });
  return exchanged;
}

} // namespace pyclathrin::segmented
