// fix srd/coupled: a stochastic-rotation-dynamics solvent whose collisions the group's atoms join.
#include "kernels/sampling/monte_carlo.h"
#include "styles/base/pins.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"
#include "styles/solvent/delivery.h"
#include "styles/solvent/record.h"

#include "domain.h"
#include "fix.h"
#include "force.h"

#include <cmath>
#include <memory>

using namespace LAMMPS_NS;

namespace pyclathrin::solvent {
namespace {

class FixSrdCoupled : public Fix {
public:
  FixSrdCoupled(LAMMPS *lmp, int narg, char **arg)
      : Fix(lmp, narg, arg), settings(lmp, narg, arg), layout(settings.layout(lmp)),
        key(random_key(lmp, id, settings.seed)) {
    restart_global = dynamic_group_allow = vector_flag = 1;
    size_vector = static_cast<int>(observed.size());
    nevery = global_freq = 1;
    extvector = 0; // thermo must not divide the solvent's sums by the number of atoms
  }

  int setmask() override { return FixConst::PRE_FORCE | FixConst::END_OF_STEP; }

  void init() override {
    find_variables();
    if (!settings.layout(lmp).matches(layout))
      error->all(
          FLERR, Error::NOLASTLINE,
          "{}: the box has changed under a solvent of {}. Define the fix again for a new one",
          command, layout.description());
    if (update->whichflag != 1) return;
    settings.steps_per_collision(lmp);
    pins = Pins(lmp, command, groupbit);
    bool before_this = true;
    for (const Fix *other : modify->get_fix_list()) {
      before_this = before_this && other != this;
      require_compatible(*other, before_this);
    }
  }

  void setup(int /*vflag*/) override {
    filled();
    read_conditions();
  }

  void pre_force(int /*vflag*/) override {
    if (!pins.empty() && update->ntimestep % settings.steps_per_collision(lmp) == 0)
      freedoms = pins.freedoms();
  }

  void end_of_step() override {
    // At every step, since that is when variables ask LAMMPS to have their computes ready.
    const Conditions now = read_conditions();
    if (update->ntimestep % settings.steps_per_collision(lmp) == 0) stream_and_collide(now);
  }

  double compute_vector(int index) override {
    if (!observed_is_current) observe();
    return observed.at(index);
  }

  void write_restart(FILE *file) override {
    write_record(lmp, file, layout, collisions, solvent.get());
  }

  void restart(char *bytes) override {
    const Record record(lmp, bytes, layout);
    if (!record.has_particles()) return;
    collisions = record.collisions();
    record.pour_into(emptied());
  }

  double memory_usage() override { return solvent ? static_cast<double>(solvent->bytes()) : 0; }

private:
  struct Conditions {
    double thermal_speed;
    Flight flight;
  };

  void find_variables() {
    settings.temperature.init(lmp, command);
    settings.sine_force.init(lmp, command);
    for (Ramped &component : settings.force) component.init(lmp, command);
  }

  void require_compatible(const Fix &other, bool before_this) const {
    const auto refuse = [&](const char *why) {
      error->all(FLERR, Error::NOLASTLINE, "{}: fix {} ({}) {}", command, other.id, other.style,
                 why);
    };
    if (other.box_change & (BOX_CHANGE_SIZE | BOX_CHANGE_SHAPE))
      refuse("changes the box, but the solvent needs a fixed one");
    if (before_this && std::string_view(other.style) == "checkpoint")
      refuse("would save the state before its step's collision. Define it after this fix");
    if (other.rigid_flag && shares_atoms_with(other))
      refuse("would undo the collisions of its atoms. Leave them out of the group");
  }

  bool shares_atoms_with(const Fix &other) const {
    int here = std::any_of(atom->mask, atom->mask + atom->nlocal,
                           [&](int mask) { return (mask & groupbit) && (mask & other.groupbit); });
    int anywhere = 0;
    MPI_Allreduce(&here, &anywhere, 1, MPI_INT, MPI_MAX, world);
    return anywhere != 0;
  }

  Conditions read_conditions() {
    const double temperature = settings.temperature.value(lmp);
    if (!(temperature > 0) || !std::isfinite(temperature))
      error->all(FLERR, Error::NOLASTLINE, "{}: 'temp' must be positive, but is {} at step {}",
                 command, temperature, update->ntimestep);
    const auto half_kick = [&](const Ramped &source) {
      const double value = source.value(lmp);
      if (!std::isfinite(value))
        error->all(FLERR, Error::NOLASTLINE, "{}: the force on the solvent is {} at step {}",
                   command, value, update->ntimestep);
      return static_cast<float>(0.5 * settings.interval * force->ftm2v * value / settings.mass);
    };
    Flight flight{};
    for (int axis = 0; axis < 3; ++axis) {
      flight.ticks_per_speed[axis] =
          static_cast<float>(ticks_per_box * settings.interval / domain->prd[axis]);
      flight.half_kick[axis] = half_kick(settings.force[axis]);
    }
    flight.half_sine_kick = half_kick(settings.sine_force);
    flight.speed_limit = static_cast<float>(speed_limit());
    return {std::sqrt(force->boltz * temperature / (force->mvv2e * settings.mass)), flight};
  }

  double speed_limit() const {
    return 0.5 * std::min({domain->xprd, domain->yprd, domain->zprd}) / settings.interval;
  }

  Solvent &emptied() {
    solvent = std::make_unique<Solvent>(layout.grid(), layout.particles, comm->me, comm->nprocs,
                                        comm->nthreads);
    return *solvent;
  }

  // Not in the constructor: a restart may bring the particles, and `temp` may be defined later.
  Solvent &filled() {
    if (solvent) return *solvent;
    find_variables();
    const double thermal_speed = read_conditions().thermal_speed;
    emptied().fill(key, thermal_speed);
    return *solvent;
  }

  void stream_and_collide(const Conditions &now) {
    ++collisions;
    observed_is_current = false;
    const Grid grid =
        settings.shift ? randomly_shifted(layout.grid(), key, collisions) : layout.grid();
    std::vector<Particle> leavers;
    if (!filled().stream(now.flight, grid, leavers))
      error->one(FLERR, Error::NOLASTLINE,
                 "{}: at step {} a solvent particle has no finite speed, or crosses half the box "
                 "between two collisions. Shorten 'interval', or lower 'temp' or the force",
                 command, update->ntimestep);
    Delivery<Particle> migration(world, leavers, [&](const Particle &particle) {
      return solvent->rank_of(grid.cell_of(particle.position));
    });
    list_solutes(grid);
    if (!pins.empty()) warm_pinned_solutes(now.thermal_speed);
    Delivery<Solute> visit(world, solutes,
                           [&](const Solute &solute) { return solvent->rank_of(solute.cell); });
    solvent->collide(migration.received(), visit.received(),
                     {settings.degrees, settings.thermostat, now.thermal_speed, key, collisions});
    visit.send_back();
    auto solute = solutes.begin();
    for (int i = 0; i < atom->nlocal; ++i) {
      if (!(atom->mask[i] & groupbit)) continue;
      const Vec3<double> after = load3((solute++)->velocity), before = load3(atom->v[i]);
      store3(atom->v[i], is_pinned(i) ? before + freedoms[i](after - before) : after);
    }
  }

  // A rerun has no pre_force, and so no freedoms.
  bool is_pinned(int i) const {
    return !pins.empty() && i < static_cast<int>(freedoms.size()) && !freedoms[i].is_free();
  }

  // Where it cannot move, an atom collides with a thermal velocity, lest it cool its cell.
  void warm_pinned_solutes(double thermal_speed) {
    auto solute = solutes.begin();
    for (int i = 0; i < atom->nlocal; ++i) {
      if (!(atom->mask[i] & groupbit)) continue;
      Solute &own = *solute++;
      if (!is_pinned(i)) continue;
      const auto tag = static_cast<std::uint32_t>(atom->tag[i]);
      RandomStream rng({key.seed, key.stream + tag, key.replica}, collisions, 1);
      const Vec3<double> thermal = (thermal_speed / std::sqrt(own.mass)) * rng.normals();
      add3(own.velocity, thermal - freedoms[i](thermal));
    }
  }

  void list_solutes(const Grid &grid) {
    solutes.clear();
    const double limit = speed_limit();
    const Vec3<double> origin = load3(domain->boxlo);
    const Vec3<double> per_length{ticks_per_box / domain->xprd, ticks_per_box / domain->yprd,
                                  ticks_per_box / domain->zprd};
    for (int i = 0; i < atom->nlocal; ++i) {
      if (!(atom->mask[i] & groupbit)) continue;
      const Vec3<double> v = load3(atom->v[i]), x = load3(atom->x[i]) - origin;
      const Vec3<double> ticks{x.x * per_length.x, x.y * per_length.y, x.z * per_length.z};
      if (!(dot(v, v) < limit * limit && dot(ticks, ticks) < 0x1p124)) report_runaway(i);
      // Dropping the high bits wraps an atom that has left the box since the last neighbour build.
      const auto wrap = [](double t) { return static_cast<std::uint32_t>(std::int64_t(t)); };
      const std::uint32_t position[3] = {wrap(ticks.x), wrap(ticks.y), wrap(ticks.z)};
      const double mass = atom->rmass ? atom->rmass[i] : atom->mass[atom->type[i]];
      solutes.push_back({mass / settings.mass, {v.x, v.y, v.z}, grid.cell_of(position)});
    }
  }

  [[noreturn]] void report_runaway(int i) const {
    const Vec3<double> v = load3(atom->v[i]), x = load3(atom->x[i]);
    error->one(FLERR, Error::NOLASTLINE,
               "{}: atom {} is at ({:.4g}, {:.4g}, {:.4g}) with speed {:.4g} in step {}. Shorten "
               "the time step or remove overlaps",
               command, atom->tag_enable ? atom->tag[i] : 0, x.x, x.y, x.z, std::sqrt(dot(v, v)),
               update->ntimestep);
  }

  void observe() {
    Totals own = filled().totals(), all{};
    MPI_Allreduce(&own, &all, sizeof own / sizeof(double), MPI_DOUBLE, MPI_SUM, world);
    const Vec3<double> sum = load3(all.velocity), drift = (1 / all.count) * sum;
    const double mass = settings.mass, energy_unit = force->mvv2e * mass;
    const double relative = energy_unit * (all.speed_squared - dot(sum, drift));
    observed = {relative / (3 * (all.count - 1) * force->boltz),
                mass * sum.x,
                mass * sum.y,
                mass * sum.z,
                2 * (all.sine_flow - drift.x * all.sine) / all.count,
                0.5 * energy_unit * all.speed_squared,
                all.count};
    observed_is_current = true;
  }

  Settings settings;
  Layout layout;
  RandomKey key;
  std::unique_ptr<Solvent> solvent;
  std::uint64_t collisions = 0; // counts the random numbers, so reset_timestep does not replay them
  std::vector<Solute> solutes;
  Pins pins;
  std::vector<Freedom> freedoms; // of the owned atoms, if there are pins
  std::array<double, 7> observed{};
  bool observed_is_current = false;
};

const Registration<FixSrdCoupled> registration{"fix", "srd/coupled"};

} // namespace
} // namespace pyclathrin::solvent
