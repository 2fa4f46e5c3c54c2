// fix langevin/oriented: Langevin dynamics of positions and orientations.
#include "kernels/math/quaternion.h"
#include "styles/base/other_fixes.h"
#include "styles/base/pins.h"
#include "styles/base/ramped.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"
#include "styles/oriented/fix_nve_oriented.h"

#include "force.h"

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

class FixLangevinOriented : public FixNveOriented {
public:
  FixLangevinOriented(LAMMPS *lmp, int narg, char **arg) : FixNveOriented(lmp, narg, arg) {
    key = random_key(lmp, id);
    Arguments args(lmp, command(), narg, arg, 3);
    while (!args.done()) {
      const auto &name = args.keyword({"temp", "damp", "seed", "spin", "rotate", "integrate"});
      if (name == "temp") temperature = Ramped(args);
      else if (name == "damp")
        damping = args.next_is_variable() ? Ramped(args) : Ramped(args.positive());
      else if (name == "seed") key.seed = static_cast<std::uint64_t>(args.integer(0));
      else if (name == "spin") spin = args.yes_or_no();
      else if (name == "rotate") rotate = args.yes_or_no();
      else time_integrate = args.yes_or_no();
    }
    args.require({"temp", "damp", "seed"});
    if (!spin && !time_integrate) args.fail("'spin no' needs 'integrate yes'");
    if (!atom->tag_enable) args.fail("atoms need IDs");
  }

  int setmask() override {
    return time_integrate ? FixNveOriented::setmask()
                          : FixConst::POST_NEIGHBOR | FixConst::POST_FORCE;
  }

  void init() override {
    FixNveOriented::init();
    temperature.init(lmp, command());
    damping.init(lmp, command());
    if (time_integrate && update->whichflag == 1) find_pins();
  }

  void setup(int vflag) override {
    if (time_integrate) return;
    post_force(vflag);
    // fix rigid sums the first forces before a later pin acts, and nothing would brake that kick.
    const auto &fixes = modify->get_fix_list();
    if (std::any_of(fixes.begin(), fixes.end(), [](const Fix *fix) { return fix->rigid_flag; }))
      Pins(lmp, command(), groupbit).apply();
  }

  void initial_integrate(int /*vflag*/) override {
    const oriented::Bath now = present_bath();
    if (pins.empty()) kick_and_drift(&now);
    else kick_and_drift_around([&](const oriented::Spheres &all) { bathe_through_pins(all, now); });
  }

  void post_force(int /*vflag*/) override { add_bath_forces(spheres(nullptr), present_bath()); }

  std::optional<oriented::Bath> bath() override { return present_bath(); }
  std::vector<std::string> bath_variables() const override {
    return {temperature.variable(), damping.variable()};
  }

private:
  void add_bath_forces(const oriented::Spheres &all, const oriented::Bath &now) const {
    on_threads([&](Range range) {
      dispatch([&](auto isa) { oriented::add_bath_forces<isa>(all, range, step(), now); });
    });
  }

  void find_pins() {
    pins = Pins(lmp, command(), groupbit);
    for (const Fix *pin : pins.list()) {
      const auto is_outside = [this](int i) { return !(atom->mask[i] & groupbit); };
      if (style_of(*pin) == "aveforce" && igroup != 0 && acts_on(lmp, *pin, is_outside))
        error->all(FLERR, Error::NOLASTLINE,
                   "{} would share the noise of {} with atoms that another fix moves, or none. Put "
                   "its whole group under one thermostat",
                   name_of(*pin), name_of(*this));
    }
  }

  // Friction and noise pass through the pins as forces, as those of the stock fix langevin do.
  void bathe_through_pins(const oriented::Spheres &all, oriented::Bath now) {
    // The bath whose forces, held for a step, give the exact Ornstein-Uhlenbeck step of this one.
    const double loss = -std::expm1(-update->dt / now.damping_time);
    now.damping_time = update->dt / loss;
    now.thermal_energy *= 1 - loss / 2;
    const oriented::Step whole_kick{2 * update->dt, force->ftm2v};
    pins.filter([&] { add_bath_forces(all, now); },
                [&] {
                  on_threads([&](Range range) {
                    dispatch([&](auto isa) { oriented::half_kick<isa>(all, range, whole_kick); });
                  });
                });
    if (spin || !rotate) return;
    on_threads([&](Range range) {
      for (long i = range.begin; i < range.end; ++i)
        if (all.inverse_inertia[i] > 0)
          store3(atom->angmom[i],
                 reject(load3(atom->angmom[i]), director(load4(all.quaternion + 4 * i))));
    });
  }

  oriented::Bath present_bath() {
    const double target = temperature.value(lmp);
    if (!(target >= 0))
      error->all(FLERR, "{}: 'temp' must not be negative, but is {} at step {}", command(), target,
                 update->ntimestep);
    const double damping_time = damping.value(lmp);
    if (!(damping_time > 0))
      error->all(FLERR, "{}: 'damp' must be positive, but is {} at step {}", command(),
                 damping_time, update->ntimestep);
    // As a force, friction is a first-order term that heats by dt / (2 damp).
    if (!time_integrate && update->dt > 0.1 * damping_time)
      error->all(FLERR, "{}: with 'integrate no', damp must be at least ten time steps", command());
    return {force->boltz * target / force->mvv2e, damping_time, spin, key,
            static_cast<std::uint64_t>(update->ntimestep)};
  }

  Pins pins;
  Ramped temperature, damping;
  bool spin = true;
  RandomKey key{};
};

const Registration<FixLangevinOriented> registration{"fix", "langevin/oriented"};

} // namespace
} // namespace pyclathrin
