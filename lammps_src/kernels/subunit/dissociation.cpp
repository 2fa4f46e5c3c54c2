// Off-rates: escapes from the bound state over the time that they took.
#include "kernels/subunit/experiment.h"
#include "kernels/subunit/record.h"

namespace pyclathrin::subunit {
namespace {

constexpr double per_second = 1e9; // in 1/ns

enum Score : std::uint8_t { escapes, lifetime, energy_time, breaks, rebound };

// A fair sample of a trial's escapes, by their weights, from which to try rebinding.
class Exits {
public:
  explicit Exits(int count) : walkers(count) {}

  void offer(const Walker &walker, double share, RandomStream &rng) {
    for (Walker &kept : walkers)
      if (rng.uniform() < share) kept = walker;
  }

  void try_rebinding(Motion &motion, bool jumps, Scores &scores) const {
    for (const Walker &walker : walkers)
      if (scores[escapes] > 0 && binds(motion, walker, jumps))
        scores[rebound] += scores[escapes] / static_cast<double>(walkers.size());
  }

private:
  std::vector<Walker> walkers;
};

// Takes a step and scores it. Returns the time that it took, or nothing if the subunit has left.
std::optional<double> stays(Motion &motion, const Settings &settings, Walker &walker, double weight,
                            Scores &scores, Exits &exits) {
  const Contacts before = walker.contacts;
  const double time = motion.step(walker);
  scores[lifetime] += weight * time;
  scores[energy_time] += weight * time * before.energy;
  if (before.count > 0 && walker.contacts.count == 0) scores[breaks] += weight;
  const Vector &position = walker.pose.position;
  if (dot(position, position) < settings.unbinding * settings.unbinding) return time;
  scores[escapes] += weight;
  exits.offer(walker, weight / scores[escapes], motion.rng);
  return std::nullopt;
}

Trial plain_trial(const Site &site, const Settings &settings, RandomStream &rng,
                  std::uint64_t number) {
  Trial trial;
  Scores &scores = trial.scores;
  Motion motion(site, settings.divisor, settings.grow_from, settings.most_steps, rng);
  Walker walker = motion.settled(static_cast<int>(site.zones.size()));
  Path path;
  Exits exits(settings.rebinding);
  for (bool going = true;; going = stays(motion, settings, walker, 1, scores, exits).has_value()) {
    if (settings.record == Record::paths)
      path.add(scores[lifetime], walker.contacts.count, walker.pose);
    if (!going || scores[lifetime] >= settings.limit) break;
  }
  exits.try_rebinding(motion, false, scores);
  if (settings.record == Record::paths) trial.record = path.rows(number, scores[escapes] > 0);
  if (settings.record == Record::trials)
    trial.record = row_of(number, {scores[escapes], scores[lifetime], scores[breaks]});
  trial.steps = motion.steps;
  return trial;
}

// The energy, and where that has levelled off, the distance.
double progress_of(const Site &site, const Walker &walker) {
  return walker.contacts.energy + std::sqrt(walker.contacts.nearest_squared) / site.well_width;
}

// A trial is all the excursions from the bottom of the well that begin within a stretch of time.
// That stretch starts in equilibrium, so they are a fair sample however short it is.
Trial fast_trial(const Site &site, const Settings &settings, const Ladder &ladder,
                 RandomStream &rng) {
  struct Stay {
    Walker walker;
    double clock;
  };
  Trial trial;
  Motion motion(site, settings.divisor, settings.grow_from, settings.most_steps, rng);
  const double stretch = 100 * settings.divisor * settings.divisor * motion.shortest_time();
  const double bottom = ladder.thresholds.front();
  Stay start{motion.settled(1), 0};
  while (progress_of(site, start.walker) >= bottom && start.clock < stretch &&
         start.walker.separation() < settings.unbinding)
    start.clock += motion.step(start.walker);

  Exits exits(settings.rebinding);
  const auto advance = [&](Stay &stay, double weight) -> std::optional<double> {
    const auto time = stays(motion, settings, stay.walker, weight, trial.scores, exits);
    if (!time) return std::nullopt;
    stay.clock += *time;
    const double progress = progress_of(site, stay.walker);
    if (progress < bottom && stay.clock >= stretch) return std::nullopt;
    return progress;
  };
  if (start.clock < stretch && start.walker.separation() < settings.unbinding)
    split(ladder, start, rng, trial.traffic, advance);
  exits.try_rebinding(motion, true, trial.scores);
  trial.steps = motion.steps;
  return trial;
}

} // namespace

Experiment off_rate(const Site &site, const Settings &settings) {
  Experiment experiment;
  experiment.run = [&](const Ladder &ladder, RandomStream &rng, std::uint64_t number) {
    return settings.fast ? fast_trial(site, settings, ladder, rng)
                         : plain_trial(site, settings, rng, number);
  };
  const auto rate = [](const Scores &mean) { return per_second * mean[escapes] / mean[lifetime]; };
  experiment.quantities = {{"k_off", "1/s", rate, escapes},
                           ratio_of("bond_energy", "kT", energy_time, lifetime),
                           ratio_of("breaks_per_escape", "1", breaks, escapes, escapes)};
  experiment.quantities.back().bound = no_bound;
  if (settings.rebinding > 0)
    experiment.quantities.push_back(ratio_of("p_rebinding", "", rebound, escapes, rebound));
  if (std::isfinite(settings.limit)) {
    const auto censored = [&](const Scores &mean) {
      return -per_second * std::log1p(-mean[escapes]) / settings.limit;
    };
    const auto bound = [&](const Scores &, double trials) {
      return per_second * std::log(20) / (trials * settings.limit);
    };
    experiment.quantities.push_back({"k_off_censored", "1/s", censored, escapes, bound});
  }
  if (settings.fast) {
    constexpr double thermal = 3.5, beyond = 4; // six coordinates hold 3 kT
    const double first = site.well_depth + thermal, spacing = std::max(1.0, -first / 60);
    for (int level = 0; level == 0 || first + level * spacing < beyond; ++level)
      experiment.thresholds.push_back(first + level * spacing);
  }
  experiment.columns =
      settings.record == Record::paths ? Path::columns() : "escaped,lifetime,breaks";
  return experiment;
}

} // namespace pyclathrin::subunit
