// The arguments of a `run` command, and those that finish it from a step in its middle.
#pragma once

#include "styles/checkpoint/deck_text.h"

#include "pointers.h"

#include <algorithm>

namespace pyclathrin {

class RunRequest {
public:
  // Of a run that began at the step `first`, whose `words` LAMMPS has taken once.
  RunRequest(LAMMPS_NS::LAMMPS *lmp, const Words &words, std::int64_t first)
      : first(first), every(std::find(words.begin(), words.end(), "every"), words.end()) {
    const auto number = [&](const std::string &word) {
      return LAMMPS_NS::utils::bnumeric(FLERR, word, false, lmp);
    };
    last = first + number(words.at(0));
    for (std::size_t k = 1; k < words.size() - every.size(); ++k) {
      if (words[k] == "upto") {
        last -= first;
        continue;
      }
      options[words[k]] = words.at(k + 1);
      ++k;
    }
    options["pre"] = "yes";
    if (!every.empty()) period = number(every.at(1));
    // Ramps go on where they were. With `every`, LAMMPS ramps within each period.
    if (every.empty())
      options.insert({{"start", std::to_string(first)}, {"stop", std::to_string(last)}});
  }

  std::int64_t last_step() const { return last; }
  bool has_periods() const { return !every.empty(); }

  // The keywords that give a run of no steps, at the last one, the same values of ramp().
  std::string ramp() const {
    Values ends = options;
    ends.insert({{"start", std::to_string(first)}, {"stop", std::to_string(last)}});
    return "start " + ends["start"] + " stop " + ends["stop"];
  }

  // The runs that are left at `step`. A checkpoint comes before the commands of `every`.
  std::vector<Words> rest_from(std::int64_t step) const {
    if (every.empty()) return {up_to(last)};
    const std::int64_t end_of_period = step + (period - (step - first) % period) % period;
    if (end_of_period >= last) return {up_to(last)};
    return {up_to(end_of_period), up_to(last)};
  }

private:
  Words up_to(std::int64_t step) const {
    Words words{std::to_string(step), "upto"};
    for (const auto &[keyword, value] : options) words.insert(words.end(), {keyword, value});
    words.insert(words.end(), every.begin(), every.end());
    return words;
  }

  std::int64_t first, last = 0, period = 0;
  Words every; // that keyword and all after it
  Values options;
};

} // namespace pyclathrin
