// The binding constant: the integral of exp(-U) over the free poses with at least one contact.
// A sample puts one zone near its target and turns the subunit about it, both by a mixture of
// sizes.
#include "kernels/subunit/experiment.h"
#include "kernels/subunit/record.h"

namespace pyclathrin::subunit {
namespace {

constexpr int samples = 256; // in one trial
constexpr int shifts = 3;    // Gaussians, each twice as wide as the last
constexpr int turns = 6;     // likewise; one more part of the mixture is uniform

enum Score : std::uint8_t { volume, energy_volume };

// The sum of `count` Gaussian densities in three dimensions.
double gaussians(double squared, double narrowest, int count) {
  double widest = narrowest * (1 << (count - 1)), sum = 0;
  double factor = std::exp(-squared / (2 * widest * widest));
  for (int k = 0; k < count && factor > 1e-30; ++k) {
    sum += factor / (widest * widest * widest);
    factor = (factor * factor) * (factor * factor);
    widest /= 2;
  }
  return sum / std::pow(2 * M_PI, 1.5);
}

class Proposal {
public:
  explicit Proposal(const Site &site)
      : site(site), shift(0.6 * site.thermal_width),
        angle(std::min(0.5 * site.thermal_width / site.shape.reach, 0.02)) {}

  // Nothing, if the rotation vector falls outside the ball that covers each rotation once.
  std::optional<Pose> draw(RandomStream &rng) const {
    Quaternion<double> turn = rng.any_turn();
    if (const int size = rng.below(turns + 1); size < turns) {
      const Vector vector = (angle * (1 << size)) * rng.normals();
      const double length = norm(vector);
      if (length > M_PI) return std::nullopt;
      turn = {std::cos(length / 2), (std::sin(length / 2) / length) * vector};
    }
    turn = site.docked.turn * turn;
    const Zone &zone = site.zones[rng.below(static_cast<int>(site.zones.size()))];
    const double width = shift * (1 << rng.below(shifts));
    return Pose{zone.target + width * rng.normals() - rotate(turn, zone.point), turn};
  }

  // Per unit volume, and relative to uniform orientations.
  double density(const Pose &pose) const {
    double of_shift = 0;
    for (const Zone &zone : site.zones) {
      const Vector gap = pose.position + rotate(pose.turn, zone.point) - zone.target;
      of_shift += gaussians(dot(gap, gap), shift, shifts);
    }
    const Quaternion<double> turn = inverse(site.docked.turn) * pose.turn;
    const double sine = norm(turn.v), half = std::atan2(sine, std::abs(turn.w));
    const double haar = sine * sine / (half * half * 8 * M_PI * M_PI);
    const double of_turn = 1 + gaussians(4 * half * half, angle, turns) / haar;
    return of_shift * of_turn / (static_cast<double>(site.zones.size()) * shifts * (turns + 1));
  }

private:
  const Site &site;
  double shift, angle;
};

Trial sample(const Site &site, const Settings &settings, RandomStream &rng, std::uint64_t number) {
  Trial trial;
  trial.steps = samples;
  const Proposal proposal(site);
  Obstacles obstacles(site);
  for (int k = 0; k < samples; ++k) {
    const std::optional<Pose> pose = proposal.draw(rng);
    if (!pose) continue;
    const Contacts found = site.contacts(*pose);
    if (found.count == 0) continue;
    const bool blocked = obstacles.block(*pose);
    if (settings.record == Record::trials)
      trial.record += row_of(number, {1. * blocked, found.energy, 1. * found.count}, &*pose);
    if (blocked) continue;
    const double weight = std::exp(-found.energy) / (proposal.density(*pose) * samples);
    trial.scores[volume] += weight;
    trial.scores[energy_volume] += weight * found.energy;
  }
  return trial;
}

} // namespace

Experiment binding_constant(const Site &site, const Settings &settings) {
  Experiment experiment;
  experiment.run = [&](const Ladder &, RandomStream &rng, std::uint64_t number) {
    return sample(site, settings, rng, number);
  };
  experiment.quantities = {mean_of("binding_constant", "nm^3", volume, volume),
                           ratio_of("bond_energy", "kT", energy_volume, volume)};
  experiment.quantities.front().bound = no_bound;
  experiment.columns = std::string("overlap,energy,contacts,") + pose_columns;
  return experiment;
}

} // namespace pyclathrin::subunit
