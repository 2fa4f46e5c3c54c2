// A fix that makes Monte Carlo moves every N steps, between the drift and the forces.
#pragma once

#include "styles/base/fix_monte_carlo_base.h"
#include "styles/base/fix_record.h"

namespace pyclathrin {

class FixMonteCarlo : public FixMonteCarloBase {
public:
  FixMonteCarlo(LAMMPS_NS::LAMMPS *lmp, int narg, char **arg) : FixMonteCarloBase(lmp, narg, arg) {
    size_vector = 1;
  }

  int setmask() override { return LAMMPS_NS::FixConst::PRE_FORCE; }

  void init() override {
    FixMonteCarloBase::init();
    if (!runs_with_verlet(*update)) fail("it needs run_style verlet");
  }

  void setup_pre_force(int /*vflag*/) override { schedule(); }

  void pre_force(int /*vflag*/) override {
    if (!is_due()) return;
    RandomStream rng = rng_of_this_step();
    make_moves(rng);
    schedule();
  }

  double compute_vector(int index) override {
    double rate = state.moves[index].rate();
    share(rate);
    return rate;
  }

  void write_restart(FILE *file) override {
    if (comm->me == 0) write_record(file, record_version, state);
  }

  void restart(char *record) override {
    RecordReader(lmp, command, record, record_version).read(state);
  }

protected:
  // Gives every rank the first one's value.
  template <class Value> void share(Value &value) const {
    MPI_Bcast(&value, sizeof value, MPI_BYTE, 0, world);
  }

  // What restart files keep. The counts are those of the first rank.
  struct State {
    Acceptance moves[2];
    double length = 0; // for a fix that samples one of its own
  } state;

private:
  static constexpr int record_version = 1;
};

} // namespace pyclathrin
