#include "styles/solvent/settings.h"

#include "domain.h"

#include <cmath>

using namespace LAMMPS_NS;

namespace pyclathrin::solvent {
namespace {

// So that the kernels' 32-bit indices cannot overflow, and 24 bits of position resolve a cell.
constexpr double most_items = 1e9, most_cells_in_a_row = 16384;

bool is_whole(double ratio) {
  return ratio > 0.5 && std::abs(ratio - std::round(ratio)) <= 1e-9 * ratio;
}

void require_plain_box(LAMMPS *lmp) {
  const auto refuse = [&](const char *need) {
    lmp->error->all(FLERR, Error::NOLASTLINE, "{} needs {}", command, need);
  };
  if (lmp->domain->dimension != 3) refuse("three dimensions");
  if (lmp->domain->nonperiodic) refuse("a box that is periodic along x, y and z");
  if (lmp->domain->triclinic) refuse("an orthogonal box, not a triclinic one");
}

} // namespace

bool Layout::matches(const Layout &other) const {
  return cells == other.cells && particles == other.particles && cell_size == other.cell_size &&
         mass == other.mass;
}

std::string Layout::description() const {
  return fmt::format("{} particles of mass {} in {} x {} x {} cells of size {}", particles, mass,
                     cells[0], cells[1], cells[2], cell_size);
}

Settings::Settings(LAMMPS *lmp, int narg, char **arg) {
  Arguments args(lmp, command, narg, arg, 3);
  while (!args.done()) {
    const auto &name = args.keyword({"temp", "seed", "cell", "density", "mass", "interval", "angle",
                                     "thermostat", "shift", "force", "force/sine"});
    if (name == "temp") temperature = Ramped(args);
    else if (name == "seed") seed = static_cast<std::uint64_t>(args.integer(0));
    else if (name == "cell") cell_size = args.positive();
    else if (name == "density") density = args.positive();
    else if (name == "mass") mass = args.positive();
    else if (name == "interval") interval = args.positive();
    else if (name == "angle") degrees = args.number();
    else if (name == "thermostat") thermostat = args.yes_or_no();
    else if (name == "shift") shift = args.yes_or_no();
    else if (name == "force") force = {Ramped(args), Ramped(args), Ramped(args)};
    else sine_force = Ramped(args);
  }
  args.require({"temp", "seed"});
}

Layout Settings::layout(LAMMPS *lmp) const {
  require_plain_box(lmp);
  Layout result{{}, 0, cell_size, mass};
  double cells = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const double length = lmp->domain->prd[axis], row = length / cell_size;
    if (!is_whole(row) || row > most_cells_in_a_row)
      lmp->error->all(FLERR, Error::NOLASTLINE,
                      "{}: the box must be a whole number of cells, at most {}, but its length {} "
                      "along {} is {:.12g} cells of size {}. Change the box or 'cell'",
                      command, most_cells_in_a_row, length, "xyz"[axis], row, cell_size);
    result.cells[axis] = static_cast<int>(std::lround(row));
    cells *= result.cells[axis];
  }
  const double particles = std::round(density * cells);
  if (particles < 2 || particles > most_items || cells > most_items)
    lmp->error->all(FLERR, Error::NOLASTLINE,
                    "{}: 'cell' and 'density' give {:g} particles in {:g} cells, but there must be "
                    "at least 2 particles and at most {:g} of either",
                    command, particles, cells, most_items);
  result.particles = static_cast<int>(particles);
  return result;
}

std::int64_t Settings::steps_per_collision(LAMMPS *lmp) const {
  const double steps = interval / lmp->update->dt;
  if (!is_whole(steps) || steps > most_items)
    lmp->error->all(FLERR, Error::NOLASTLINE,
                    "{}: the time step {} does not divide the collision interval {}. Change "
                    "'timestep' or 'interval'",
                    command, lmp->update->dt, interval);
  return std::llround(steps);
}

} // namespace pyclathrin::solvent
