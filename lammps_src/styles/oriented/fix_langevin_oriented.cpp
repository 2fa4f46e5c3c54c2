// fix langevin/oriented: Langevin dynamics of positions and orientations.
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
      else if (name == "damp") damping_time = args.positive();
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
    // As a force, friction is a first-order term that heats by dt / (2 damp).
    if (!time_integrate && update->dt > 0.1 * damping_time)
      error->all(FLERR, "{}: with 'integrate no', damp must be at least ten time steps", command());
  }

  void setup(int vflag) override {
    if (!time_integrate) post_force(vflag);
  }

  void initial_integrate(int /*vflag*/) override {
    const oriented::Bath now = bath();
    kick_and_drift(&now);
  }

  void post_force(int /*vflag*/) override {
    const oriented::Bath now = bath();
    const oriented::Spheres all = spheres(nullptr);
    on_threads([&](Range range) {
      dispatch([&](auto isa) { oriented::add_bath_forces<isa>(all, range, step(), now); });
    });
  }

private:
  oriented::Bath bath() {
    const double target = temperature.value(lmp);
    if (!(target >= 0))
      error->all(FLERR, "{}: 'temp' must not be negative, but is {} at step {}", command(), target,
                 update->ntimestep);
    return {force->boltz * target / force->mvv2e, damping_time, spin, key,
            static_cast<std::uint64_t>(update->ntimestep)};
  }

  Ramped temperature;
  double damping_time = 0;
  bool spin = true;
  RandomKey key{};
};

const Registration<FixLangevinOriented> registration{"fix", "langevin/oriented"};

} // namespace
} // namespace pyclathrin
