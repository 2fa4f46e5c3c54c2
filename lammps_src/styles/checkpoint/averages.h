// LAMMPS's averaging fixes keep their sums in no restart file. `fix` is the command's arguments.
#pragma once

#include "styles/checkpoint/deck_text.h"

#include <algorithm>
#include <cstdint>

namespace pyclathrin {

// Whether it has taken samples before `step` for a value that comes after it.
inline bool is_averaging_at(const Words &fix, std::int64_t step) {
  const std::string &style = fix[2];
  if (style.rfind("ave/", 0) != 0 || style == "ave/correlate/long") return false;
  const std::int64_t every = std::stoll(fix[3]), repeats = std::stoll(fix[4]);
  const std::int64_t period = std::stoll(fix[5]), ahead = period - step % period;
  return ahead < period && (style == "ave/correlate" || ahead < (repeats - 1) * every);
}

// Whether its values depend on those that it gave earlier.
inline bool has_history(const Words &fix) {
  if (fix[2] == "vector") return true;
  const auto mode = std::find(fix.begin() + 3, fix.end(), "ave");
  return fix[2].rfind("ave/", 0) == 0 && fix.end() - mode > 1 && mode[1] != "one";
}

} // namespace pyclathrin
