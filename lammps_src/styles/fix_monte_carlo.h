// A fix that makes Monte Carlo moves every N steps, between the drift and the forces.
#pragma once

#include "kernels/monte_carlo.h"
#include "styles/ramped.h"
#include "styles/support.h"

#include "fix.h"
#include "force.h"
#include "universe.h"

#include <cstring>
#include <string>

namespace pyclathrin {

class FixMonteCarlo : public LAMMPS_NS::Fix {
public:
  FixMonteCarlo(LAMMPS_NS::LAMMPS *lmp, int narg, char **arg)
      : Fix(lmp, narg, arg), command(std::string("fix ") + style),
        args(lmp, command, narg, arg, 3) {
    nevery = static_cast<int>(std::min<std::int64_t>(args.named("N").integer(1), MAXSMALLINT));
    key.stream = static_cast<std::uint32_t>(stable_hash(id));
    key.replica = static_cast<std::uint32_t>(universe->iworld);
    vector_flag = size_vector = global_freq = restart_global = 1;
    extvector = 0;
  }

  int setmask() override { return LAMMPS_NS::FixConst::PRE_FORCE; }

  void init() override {
    temperature.init(lmp, command);
    if (update->whichflag == 1 && !LAMMPS_NS::utils::strmatch(update->integrate_style, "^verlet"))
      fail("it needs run_style verlet");
  }

  void setup_pre_force(int /*vflag*/) override { schedule(); }

  void pre_force(int /*vflag*/) override {
    if (update->ntimestep % nevery != 0) return;
    const double target = temperature.value(lmp);
    if (!(target > 0)) fail(fmt::format("'temp' must be positive, but is {}", target));
    Dice dice(key, static_cast<std::uint64_t>(update->ntimestep), force->boltz * target);
    make_moves(dice);
    schedule();
  }

  double compute_vector(int index) override {
    double rate = state.moves[index].rate();
    share(rate);
    return rate;
  }

  void write_restart(FILE *file) override {
    if (comm->me == 0)
      write_values(file, static_cast<int>(sizeof record_version + sizeof state), record_version,
                   state);
  }

  void restart(char *record) override {
    int version = 0;
    std::memcpy(&version, record, sizeof version);
    require_format(lmp, command, version, record_version);
    std::memcpy(&state, record + sizeof version, sizeof state);
  }

protected:
  virtual void make_moves(Dice &dice) = 0;

  // Reads the value of `temp` or `seed`, or returns false for another keyword.
  bool read_shared(const std::string &keyword) {
    if (keyword == "temp") temperature = Ramped(args);
    else if (keyword == "seed") key.seed = static_cast<std::uint64_t>(args.integer(0));
    return keyword == "temp" || keyword == "seed";
  }

  [[noreturn]] void fail(const std::string &cause) const {
    error->all(FLERR, LAMMPS_NS::Error::NOLASTLINE, "{}: {}", command, cause);
  }

  // Gives every rank the first one's value.
  template <class Value> void share(Value &value) const {
    MPI_Bcast(&value, sizeof value, MPI_BYTE, 0, world);
  }

  // What restart files keep. The counts are those of the first rank.
  struct State {
    Acceptance moves[2];
    double length = 0; // for a fix that samples one of its own
  } state;

  const std::string command;
  Arguments args; // for constructors only

private:
  static constexpr int record_version = 1;

  // A fix that sets `force_reneighbor` gets new neighbour lists before its moves.
  void schedule() { next_reneighbor = (update->ntimestep / nevery + 1) * nevery; }

  Ramped temperature;
  RandomKey key{};
};

} // namespace pyclathrin
