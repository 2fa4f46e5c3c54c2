// What all Monte Carlo fixes have: moves every N steps, a temperature and a seed.
#pragma once

#include "kernels/sampling/monte_carlo.h"
#include "styles/base/ramped.h"
#include "styles/base/support.h"

#include "fix.h"
#include "force.h"

#include <string>

namespace pyclathrin {

class FixMonteCarloBase : public LAMMPS_NS::Fix {
public:
  FixMonteCarloBase(LAMMPS_NS::LAMMPS *lmp, int narg, char **arg)
      : Fix(lmp, narg, arg), command(std::string("fix ") + style), args(lmp, command, narg, arg, 3),
        key(random_key(lmp, id)) {
    nevery = args.named("N").small_integer(1);
    vector_flag = global_freq = restart_global = 1;
    extvector = 0;
  }

  void init() override { temperature.init(lmp, command); }

protected:
  virtual void make_moves(RandomStream &rng) = 0;

  // Reads the value of `temp` or `seed`, or returns false for another keyword.
  bool read_shared(const std::string &keyword) {
    if (keyword == "temp") temperature = Ramped(args);
    else if (keyword == "seed") key.seed = static_cast<std::uint64_t>(args.integer(0));
    return keyword == "temp" || keyword == "seed";
  }

  [[noreturn]] void fail(const std::string &cause) const {
    error->all(FLERR, LAMMPS_NS::Error::NOLASTLINE, "{}: {}", command, cause);
  }

  bool is_due() const { return update->ntimestep % nevery == 0; }

  RandomStream rng_of_this_step() const {
    const double target = temperature.value(lmp);
    if (!(target > 0)) fail(fmt::format("'temp' must be positive, but is {}", target));
    return {key, static_cast<std::uint64_t>(update->ntimestep), force->boltz * target};
  }

  // A fix that sets `force_reneighbor` gets new neighbour lists in the steps of its moves.
  void schedule() { next_reneighbor = (update->ntimestep / nevery + 1) * nevery; }

  const std::string command;
  Arguments args; // for constructors only

private:
  Ramped temperature;
  RandomKey key;
};

} // namespace pyclathrin
