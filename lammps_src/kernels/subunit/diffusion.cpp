// The Metropolis steps alone, with no lattice, in the potential -F x + k x^2 / 2.
#include "kernels/subunit/experiment.h"
#include "kernels/subunit/record.h"

namespace pyclathrin::subunit {
namespace {

enum Score : std::uint8_t { runs, first_moment, second_moment };

Trial drift(const Site &site, const Settings &settings, RandomStream &rng, std::uint64_t number) {
  const auto energy = [&](const Pose &pose) {
    return (0.5 * settings.spring * pose.position.x - settings.force) * pose.position.x;
  };
  Noise noise(rng);
  const auto draw = [&] {
    return settings.gaussian ? noise.normals() : rng.in_cube(std::sqrt(3.0));
  };
  const double shortest =
      settings.time / std::max(std::round(settings.time / settings.timestep), 1.0);
  const double fastest = std::max(site.mobility.parallel, site.mobility.perpendicular);
  const Pose start{{settings.start, 0, 0}, rng.any_turn()};
  Pose pose = start;
  Trial trial;
  for (double left = settings.time; left > 1e-3 * shortest; trial.steps += 1) {
    const double length =
        settings.variable ? norm(pose.position - start.position) / settings.divisor : 0;
    const double time = std::min(std::max(length * length / (6 * fastest), shortest), left);
    const Vector shift = draw(), turn = draw();
    const Pose next = displaced(pose, site.mobility, time, shift, turn);
    if (metropolis_accepts(energy(next) - energy(pose), rng)) pose = next;
    left -= time;
  }
  const double x = pose.position.x;
  trial.scores = {1, x, x * x};
  if (settings.record == Record::trials) {
    const Pose in_first_frame = inverse(start) * pose;
    trial.record = row_of(number, {x}, &in_first_frame);
  }
  return trial;
}

} // namespace

Experiment diffusion(const Site &site, const Settings &settings) {
  Experiment experiment;
  experiment.run = [&](const Ladder &, RandomStream &rng, std::uint64_t number) {
    return drift(site, settings, rng, number);
  };
  const auto variance = [](const Scores &mean) {
    return mean[second_moment] - mean[first_moment] * mean[first_moment];
  };
  experiment.quantities = {{"variance", "nm^2", variance}, mean_of("mean", "nm", first_moment)};
  experiment.columns = std::string("position,") + pose_columns;
  return experiment;
}

} // namespace pyclathrin::subunit
