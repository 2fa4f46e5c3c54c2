// On-rates, and the chances of a subunit that starts near the site.
#include "kernels/subunit/experiment.h"
#include "kernels/subunit/record.h"

namespace pyclathrin::subunit {
namespace {

constexpr double per_micromolar_second = 602.214076; // in nm^3/ns
constexpr const char *rate_unit = "1/(uM s)";
constexpr int counted_contacts = 3;
constexpr double level_spacing = 1.2; // the ratio of the largest zone distances

// The scores, of which the last is followed by those of two and three contacts.
enum Score : std::uint8_t { successes, arrivals, one_contact };

struct Approach {
  Walker walker;
  bool arrived = false;
  int most_contacts = 0;
};

// Scores what the subunit has reached for the first time, and returns whether that was its goal.
bool reached_goal(const Site &site, bool until_arrival, Approach &approach, double weight,
                  Scores &scores) {
  const Walker &walker = approach.walker;
  const bool bound = site.is_bound(walker.contacts);
  if (!approach.arrived && (bound || walker.separation() <= site.radii.arrival)) {
    approach.arrived = true;
    scores[arrivals] += weight;
  }
  while (approach.most_contacts < std::min(walker.contacts.count, counted_contacts))
    scores[one_contact + approach.most_contacts++] += weight;
  const bool reached = until_arrival ? approach.arrived : bound;
  if (reached) scores[successes] += weight;
  return reached;
}

void jump_or_step(Motion &motion, Approach &approach, double limit) {
  if (!approach.arrived)
    limit = std::min(limit, approach.walker.separation() - motion.site.radii.arrival);
  if (!motion.jump(approach.walker, limit)) motion.step(approach.walker);
}

// A jump may pass the launch radius by as much as a step does.
double room_inside(double radius, const Walker &walker) {
  return std::max(radius - walker.separation(), radius / 5);
}

// Plain steps until the goal or the radius `end`.
bool walk(Motion &motion, bool until_arrival, Approach &approach, double end, double weight,
          Scores &scores, Path *path = nullptr) {
  for (double time = 0;; time += motion.step(approach.walker)) {
    if (path) path->add(time, approach.walker.contacts.count, approach.walker.pose);
    if (reached_goal(motion.site, until_arrival, approach, weight, scores)) return true;
    if (approach.walker.separation() >= end) return false;
  }
}

// Outside the sphere of this radius about the lattice, diffusion is free and isotropic.
double free_radius(const Site &site) {
  const double memory = std::sqrt(site.mobility.mean() / site.mobility.tumbling);
  return std::max(site.extent, norm(site.middle) + site.radii.arrival) + 3 * memory;
}

// Where a subunit outside that sphere next meets it, if it ever does.
bool returns(Motion &motion, Walker &walker, double radius) {
  const Vector offset = walker.pose.position - motion.site.middle;
  const double distance = norm(offset);
  RandomStream &rng = motion.rng;
  if (rng.uniform() * distance > radius) return false;
  // By Poisson's kernel, the inverse of the distance to that point is uniform.
  const double chord = (distance * distance - radius * radius) / (distance + rng.within(radius));
  const double height = (distance * distance + radius * radius - chord * chord) / (2 * distance);
  const Vector up = unit(offset), aside = unit(reject(rng.normals(), up));
  const double width = std::sqrt(std::max(radius * radius - height * height, 0.0));
  walker = motion.at({motion.site.middle + height * up + width * aside, rng.any_turn()});
  return true;
}

double progress_of(const Approach &approach) { return -approach.walker.contacts.furthest_squared; }

std::vector<double> thresholds_within(double distance, const Site &site, const Settings &settings) {
  std::vector<double> thresholds;
  if (!settings.fast || settings.until_arrival) return thresholds;
  for (int level = 0; distance * std::pow(level_spacing, -level) > site.binding_radius; ++level)
    thresholds.push_back(-distance * distance * std::pow(level_spacing, -2 * level));
  return thresholds;
}

// `returning` is the chance that a subunit whose trial has ended would have arrived again. Those
// later visits count too, as in Eq. S7.
void add_chances(Experiment &experiment, const Site &site, const Settings &settings,
                 const std::function<double(const Scores &)> &returning) {
  if (settings.until_arrival) return;
  std::vector<Quantity> &quantities = experiment.quantities;
  for (int k = 0; k < std::min<int>(counted_contacts, static_cast<int>(site.zones.size())); ++k) {
    const auto chance = [k, returning](const Scores &mean) {
      const double in_one_visit = mean[one_contact + k] / mean[arrivals];
      return in_one_visit / (1 - (1 - in_one_visit) * returning(mean));
    };
    quantities.push_back({"p_contacts_" + std::to_string(k + 1), "", chance, one_contact + k});
  }
}

// Eq. S7, with both rates in units of that at the outer radius.
double through(double inner, double fraction) {
  return inner * fraction / (1 - (1 - fraction) * inner);
}

Trial plain_on_trial(const Site &site, const Settings &settings, RandomStream &rng) {
  Trial trial;
  Motion motion(site, settings.divisor, settings.grow_from, settings.most_steps, rng);
  Approach approach{motion.on_sphere({0, 0, 0}, site.radii.launch)};
  if (walk(motion, true, approach, site.radii.far, 1, trial.scores) && !settings.until_arrival) {
    trial.scores[successes] = 0;
    for (int run = 0; run < settings.reuse; ++run) {
      Approach near = approach;
      walk(motion, false, near, site.radii.launch, 1. / settings.reuse, trial.scores);
    }
  }
  trial.steps = motion.steps;
  return trial;
}

Trial fast_on_trial(const Site &site, const Settings &settings, const Ladder &ladder,
                    RandomStream &rng) {
  Trial trial;
  Motion motion(site, settings.divisor, settings.grow_from, settings.most_steps, rng);
  const double radius = free_radius(site), leaving = radius + 3 * motion.memory;
  const auto advance = [&](Approach &approach, double weight) -> std::optional<double> {
    jump_or_step(motion, approach, INFINITY);
    const Vector offset = approach.walker.pose.position - site.middle;
    if (reached_goal(site, settings.until_arrival, approach, weight, trial.scores) ||
        (dot(offset, offset) > leaving * leaving && !returns(motion, approach.walker, radius)))
      return std::nullopt;
    return progress_of(approach);
  };
  split(ladder, Approach{motion.on_sphere(site.middle, radius)}, rng, trial.traffic, advance);
  trial.steps = motion.steps;
  return trial;
}

Trial capture_trial(const Site &site, const Settings &settings, const Ladder &ladder,
                    RandomStream &rng, std::uint64_t number) {
  Trial trial;
  Motion motion(site, settings.divisor, settings.grow_from, settings.most_steps, rng);
  Approach start{motion.on_sphere({0, 0, 0}, settings.from), settings.from <= site.radii.arrival};
  trial.scores[arrivals] = start.arrived;
  const double end = site.radii.launch;
  if (settings.fast) {
    const auto advance = [&](Approach &approach, double weight) -> std::optional<double> {
      if (reached_goal(site, settings.until_arrival, approach, weight, trial.scores) ||
          approach.walker.separation() >= end)
        return std::nullopt;
      jump_or_step(motion, approach, room_inside(end, approach.walker));
      return progress_of(approach);
    };
    split(ladder, start, rng, trial.traffic, advance);
  } else {
    Path path;
    const bool wanted = settings.record == Record::paths;
    const bool success =
        walk(motion, settings.until_arrival, start, end, 1, trial.scores, wanted ? &path : nullptr);
    constexpr std::uint64_t failures_kept = 8;
    if (wanted && (success || number < failures_kept)) trial.record = path.rows(number, success);
  }
  trial.steps = motion.steps;
  return trial;
}

} // namespace

bool binds(Motion &motion, Walker walker, bool jumps) {
  const double end = motion.site.radii.launch;
  while (!motion.site.is_bound(walker.contacts)) {
    if (walker.separation() >= end) return false;
    if (!jumps || !motion.jump(walker, room_inside(end, walker))) motion.step(walker);
  }
  return true;
}

Experiment on_rate(const Site &site, const Settings &settings) {
  const double smoluchowski = 4 * M_PI * site.mobility.mean() * per_micromolar_second; // Eq. S8
  const Radii &radii = site.radii;
  const auto arrival_rate = [=, &site, &settings](const Scores &mean) {
    if (settings.fast) return smoluchowski * free_radius(site) * mean[arrivals];
    return smoluchowski * radii.far * through(radii.launch / radii.far, mean[arrivals]);
  };
  const auto binding_rate = [=, &site, &settings](const Scores &mean) {
    if (settings.fast) return smoluchowski * free_radius(site) * mean[successes];
    if (mean[arrivals] == 0) return arrival_rate({0, mean[successes]});
    const double at_launch = smoluchowski * radii.launch;
    return at_launch * through(arrival_rate(mean) / at_launch, mean[successes] / mean[arrivals]);
  };
  Experiment experiment;
  experiment.run = [&](const Ladder &ladder, RandomStream &rng, std::uint64_t) {
    return settings.fast ? fast_on_trial(site, settings, ladder, rng)
                         : plain_on_trial(site, settings, rng);
  };
  if (!settings.until_arrival)
    experiment.quantities.push_back({"k_on", rate_unit, binding_rate, successes});
  experiment.quantities.push_back({"k_arrival", rate_unit, arrival_rate, arrivals});
  add_chances(experiment, site, settings, [=, &site, &settings](const Scores &mean) {
    return settings.fast ? 0 : arrival_rate(mean) / (smoluchowski * site.radii.launch);
  });
  experiment.thresholds = thresholds_within(free_radius(site) / 2, site, settings);
  return experiment;
}

Experiment capture(const Site &site, const Settings &settings) {
  Experiment experiment;
  experiment.run = [&](const Ladder &ladder, RandomStream &rng, std::uint64_t number) {
    return capture_trial(site, settings, ladder, rng, number);
  };
  experiment.quantities = {
      mean_of(settings.until_arrival ? "p_arrival" : "p_bound", "", successes, successes)};
  add_chances(experiment, site, settings, [](const Scores &) { return 0.0; });
  experiment.thresholds = thresholds_within(settings.from, site, settings);
  experiment.columns = Path::columns();
  return experiment;
}

} // namespace pyclathrin::subunit
