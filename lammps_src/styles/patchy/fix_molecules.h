// The base of fixes that move patchy molecules by Monte Carlo every N steps, on a copy of their
// own.
#pragma once

#include "kernels/monte_carlo.h"
#include "kernels/patchy/sampler/molecules.h"
#include "styles/arguments.h"
#include "styles/orientations.h"
#include "styles/patchy/pair_patchy.h"
#include "styles/ramped.h"

#include "fix.h"

#include <string>
#include <vector>

namespace pyclathrin {

class FixMolecules : public LAMMPS_NS::Fix {
public:
  FixMolecules(LAMMPS_NS::LAMMPS *lmp, int narg, char **arg);

  int setmask() override { return LAMMPS_NS::FixConst::PRE_EXCHANGE; }
  void init() override;
  void setup(int vflag) override;
  void pre_exchange() override;

protected:
  virtual void make_moves(Dice &dice) = 0;

  // Reads the value of `temp` or `seed`, or returns false for another keyword.
  bool read_shared(const std::string &keyword);
  [[noreturn]] void fail(const std::string &cause) const;
  // Brings the box, the coefficients and the poses of `molecules` up to date.
  void read_atoms();

  const std::string command;
  Arguments args; // for constructors only
  patchy::Molecules molecules;
  PairPatchy *pair = nullptr;
  bool beside_dynamics = false;

private:
  struct Joint {
    int other, type;
  };

  void check_system();
  void read_topology();
  void add_branch(int atom_id, Joint from, const std::vector<std::vector<Joint>> &joints);
  void write_atoms();

  Orientations orientations;
  Ramped temperature;
  RandomKey key{};
  std::vector<int> ids; // of each bead
  std::vector<int> bead_of;
  std::vector<Pose> poses;
};

} // namespace pyclathrin
