#include "styles/subunit/request.h"

#include <cctype>
#include <stdexcept>

namespace pyclathrin {
namespace {

using subunit::Record;

// Reads one of two words, and returns whether it is the first.
bool either(Arguments &args, const std::string &key, const char *first, const char *second) {
  const std::string word = args.word();
  if (word != first && word != second)
    args.fail("'" + key + "' is '" + first + "' or '" + second + "', not '" + word + "'");
  return word == first;
}

int small_count(Arguments &args, int at_least) {
  const std::int64_t count = args.integer(at_least);
  if (count > 1000000) args.fail("a number of runs must be at most a million");
  return static_cast<int>(count);
}

} // namespace

Request::Request(Arguments &args, char **arg)
    : site(args.named("site").word()), what(args.named("measurement").word()) {
  if (what != "on" && what != "off" && what != "constant" && what != "capture" &&
      what != "diffusion")
    args.fail("it measures on, off, constant, capture or diffusion, not '" + what + "'");
  while (!args.done()) {
    const int first = args.index();
    const std::string &key =
        args.keyword({"seed",      "error", "budget",    "trials",   "file",     "label", "record",
                      "seconds",   "stop",  "method",    "divisor",  "goal",     "reuse", "from",
                      "unbinding", "limit", "rebinding", "time",     "timestep", "start", "force",
                      "spring",    "steps", "variable",  "grow_from"});
    if (read_limit(args, key)) continue;
    if (!read_general(args, key)) read_special(args, key);
    for (int k = first; k < args.index(); ++k) definition += std::string(arg[k]) + ' ';
  }
  check(args);
}

// These may change when a run is resumed.
bool Request::read_limit(Arguments &args, const std::string &key) {
  if (key == "error") error = args.non_negative();
  else if (key == "budget") budget = args.non_negative();
  else if (key == "trials") trials = args.positive();
  else if (key == "seconds") seconds = args.non_negative();
  else if (key == "stop") stop_file = args.word();
  else if (key == "file") file = args.word();
  else return false;
  return true;
}

bool Request::read_general(Arguments &args, const std::string &key) {
  if (key == "seed") seed = args.integer(0);
  else if (key == "label") label = args.word();
  else if (key == "record")
    settings.record = either(args, key, "trials", "paths") ? Record::trials : Record::paths;
  else return false;
  return true;
}

void Request::read_special(Arguments &args, const std::string &key) {
  const auto is = [&](const char *name, const std::string &measurements) {
    if (key == name && (" " + measurements + " ").find(" " + what + " ") == std::string::npos)
      args.fail("'" + key + "' is not for '" + what + "', only for: " + measurements);
    return key == name;
  };
  if (is("method", "on off capture")) settings.fast = either(args, key, "fast", "plain");
  if (is("divisor", "on off capture")) settings.divisor = args.positive();
  if (is("grow_from", "on off capture")) settings.grow_from = args.non_negative();
  if (is("goal", "on capture")) settings.until_arrival = either(args, key, "arrival", "bound");
  if (is("reuse", "on")) settings.reuse = small_count(args, 1);
  if (is("from", "capture")) settings.from = args.positive();
  if (is("unbinding", "off")) settings.unbinding = args.positive();
  if (is("limit", "off")) settings.limit = args.positive();
  if (is("rebinding", "off")) settings.rebinding = small_count(args, 0);
  if (is("time", "diffusion")) settings.time = args.positive();
  if (is("timestep", "diffusion")) settings.timestep = args.positive();
  if (is("start", "diffusion")) settings.start = args.number();
  if (is("force", "diffusion")) settings.force = args.number();
  if (is("spring", "diffusion")) settings.spring = args.non_negative();
  if (is("steps", "diffusion")) settings.gaussian = either(args, key, "gaussian", "uniform");
  if (is("variable", "diffusion")) settings.variable = args.yes_or_no();
}

void Request::check(const Arguments &args) const {
  args.require({"seed"});
  if (what == "diffusion") args.require({"time", "timestep"});
  if (settings.divisor < 2) args.fail("'divisor' must be at least 2");
  for (const char c : label)
    if (!std::isalnum(static_cast<unsigned char>(c)) && c != '_' && c != '.' && c != '-')
      args.fail("a label may hold only letters, digits and . _ -, not '" + label + "'");
  const bool plain_off = what == "off" && !settings.fast;
  if (std::isfinite(settings.limit) && !plain_off) args.fail("'limit' needs 'method plain'");
  if (settings.record == Record::paths && !plain_off && (what != "capture" || settings.fast))
    args.fail("'record paths' is for off and capture, with 'method plain'");
  if (settings.record == Record::trials && !plain_off && what != "constant" && what != "diffusion")
    args.fail("'record trials' is for constant, diffusion, and off with 'method plain'");
}

subunit::Settings Request::settings_for(const subunit::Site &place) const {
  subunit::Settings own = settings;
  if (own.unbinding == 0) own.unbinding = place.radii.unbinding;
  if (own.from == 0) own.from = place.radii.arrival;
  if (own.unbinding <= norm(place.docked.position) + place.binding_radius ||
      std::max(own.unbinding, own.from) >= place.radii.launch)
    throw std::runtime_error(
        "the radii are out of order: 'unbinding' must exceed the distance of a "
        "bound subunit, and it and 'from' must be below the launch radius");
  own.most_steps = std::max(own.most_steps, budget);
  if (what == "diffusion" && own.time / own.timestep > own.most_steps)
    throw std::runtime_error("one trial of 'time' over 'timestep' steps would take more than the "
                             "whole budget. Change one of them, or raise 'budget'");
  if (own.divisor * own.divisor > own.most_steps)
    throw std::runtime_error(
        "with this 'divisor', one trial would take more than the whole budget");
  // An escape takes about exp(-depth) steps, times a share of the poses that is far above this.
  constexpr double least_share = 1e-11;
  const bool until_escape = what == "off" && !own.fast && !std::isfinite(own.limit);
  for (const subunit::Zone &zone : place.zones)
    if (until_escape && least_share * std::exp(-zone.depth) > own.most_steps)
      throw std::runtime_error(fmt::format("with 'method plain' no subunit would leave a well of "
                                           "{:g} kT. Give a 'limit', or use 'method fast'",
                                           zone.depth));
  return own;
}

subunit::Experiment Request::experiment(const subunit::Site &place,
                                        const subunit::Settings &own) const {
  if (what == "on") return subunit::on_rate(place, own);
  if (what == "off") return subunit::off_rate(place, own);
  if (what == "constant") return subunit::binding_constant(place, own);
  if (what == "capture") return subunit::capture(place, own);
  return subunit::diffusion(place, own);
}

} // namespace pyclathrin
