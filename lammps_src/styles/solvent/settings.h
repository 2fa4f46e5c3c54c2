// The keywords of fix srd/coupled, and what they ask of the box and the time step.
#pragma once

#include "kernels/solvent/grid.h"
#include "styles/base/ramped.h"

#include <array>

namespace pyclathrin::solvent {

constexpr const char *command = "fix srd/coupled";

// What cannot change once the solvent exists.
struct Layout {
  std::array<int, 3> cells;
  int particles;
  double cell_size, mass;

  Grid grid() const { return {{cells[0], cells[1], cells[2]}, {}}; }
  bool matches(const Layout &other) const;
  std::string description() const;
};

struct Settings {
  Settings(LAMMPS_NS::LAMMPS *lmp, int narg, char **arg);

  // These stop the run if the present box or time step does not fit.
  Layout layout(LAMMPS_NS::LAMMPS *lmp) const;
  std::int64_t steps_per_collision(LAMMPS_NS::LAMMPS *lmp) const;

  double cell_size = 1, density = 5, mass = 1, interval = 0.1, degrees = 90;
  bool thermostat = true, shift = true;
  std::uint64_t seed = 0;
  Ramped temperature, sine_force;
  std::array<Ramped, 3> force;
};

} // namespace pyclathrin::solvent
