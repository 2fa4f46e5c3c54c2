// The arguments of subunit/measure.
#pragma once

#include "kernels/subunit/experiment.h"
#include "styles/base/arguments.h"

#include <string>

namespace pyclathrin {

struct Request {
  Request(Arguments &args, char **arg);

  // Throws std::runtime_error if the settings do not suit the site.
  subunit::Settings settings_for(const subunit::Site &site) const;
  subunit::Experiment experiment(const subunit::Site &site, const subunit::Settings &own) const;

  std::string site, what, label, file = "rates.csv", stop_file;
  std::string definition; // the words that decide what the trials give
  subunit::Settings settings;
  std::uint64_t seed = 0;
  double error = 0.05, budget = 1e9, trials = INFINITY, seconds = 10;

private:
  bool read_limit(Arguments &args, const std::string &key);
  bool read_general(Arguments &args, const std::string &key);
  void read_special(Arguments &args, const std::string &key);
  void check(const Arguments &args) const;
};

} // namespace pyclathrin
