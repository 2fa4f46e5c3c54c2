// A measurement as independent trials. Each is a pure function of its number and the seed.
#pragma once

#include "kernels/subunit/motion.h"
#include "kernels/subunit/splitting.h"

#include <array>
#include <functional>
#include <string>
#include <vector>

namespace pyclathrin::subunit {

using Scores = std::array<double, 6>;

struct Trial {
  Scores scores{}; // the first counts the successes
  double steps = 0;
  Traffic traffic;
  std::string record; // rows for the record file
};

// Something that follows from the mean scores.
struct Quantity {
  std::string name, unit;
  std::function<double(const Scores &)> value;
  int events = -1; // for a rate or probability, the score that counts its events
  // If it is given, this is the bound for no event, from the means and the number of trials.
  std::function<double(const Scores &, double)> bound = nullptr;
};

struct Experiment {
  std::function<Trial(const Ladder &, RandomStream &, std::uint64_t)> run;
  std::vector<Quantity> quantities; // the error of the first decides when to stop
  std::vector<double> thresholds;   // of the splitting, if there is any
  std::string columns;              // of the record
};

enum class Record : std::uint8_t { nothing, trials, paths };

struct Settings {
  bool fast = true;
  double divisor = 10;
  double grow_from = 0;    // the distance between zones up to which steps stay shortest
  double most_steps = 1e9; // of one trial
  Record record = Record::nothing;

  bool until_arrival = false; // on, capture
  int reuse = 20;             // on: near-field runs from each arrival, in the plain method
  double from = 0;            // capture: the starting radius
  double unbinding = 0;       // off
  double limit = INFINITY;    // off: the time at which a plain run is given up
  int rebinding = 0;          // off: runs from the escapes of each trial

  double time = 0, timestep = 0, start = 0, force = 0, spring = 0; // diffusion
  bool gaussian = true;  // or uniform steps of the same variance, as in the older method
  bool variable = false; // whether steps grow with the distance from the start, by Eq. S6
};

// `site` and `settings` must outlive what these return.
Experiment on_rate(const Site &site, const Settings &settings);
Experiment capture(const Site &site, const Settings &settings);
Experiment off_rate(const Site &site, const Settings &settings);
Experiment binding_constant(const Site &site, const Settings &settings);
Experiment diffusion(const Site &site, const Settings &settings);

// Whether the subunit binds before it reaches the launch radius.
bool binds(Motion &motion, Walker walker, bool jumps);

// For a quantity of which no event tells nothing. It then has no row.
inline double no_bound(const Scores &, double) { return INFINITY; }

// The quantity that is one score, or one over another.
inline Quantity mean_of(const char *name, const char *unit, int score, int events = -1) {
  return {name, unit, [score](const Scores &mean) { return mean[score]; }, events};
}

inline Quantity ratio_of(const std::string &name, const char *unit, int top, int bottom,
                         int events = -1) {
  return {name, unit, [top, bottom](const Scores &mean) { return mean[top] / mean[bottom]; },
          events};
}

} // namespace pyclathrin::subunit
