// The base of fixes that move patchy molecules by Monte Carlo every N steps, on a copy of their
// own.
#pragma once

#include "kernels/patchy/sampler/molecules.h"
#include "styles/base/fix_monte_carlo_base.h"
#include "styles/base/orientations.h"
#include "styles/base/pins.h"
#include "styles/patchy/pair_patchy.h"

#include <vector>

namespace pyclathrin {

class FixMolecules : public FixMonteCarloBase {
public:
  FixMolecules(LAMMPS_NS::LAMMPS *lmp, int narg, char **arg);

  int setmask() override { return LAMMPS_NS::FixConst::PRE_EXCHANGE; }
  void init() override;
  void setup(int /*vflag*/) override { schedule(); }
  void pre_exchange() override;

protected:
  // Brings the box, the coefficients and the poses of `molecules` up to date.
  void read_atoms();
  // The energy of the fixes in `umbrellas`, at the present poses of `molecules`.
  double bias_energy();

  patchy::Molecules molecules;
  PairPatchy *pair = nullptr;
  Pins pins;
  std::vector<LAMMPS_NS::Fix *> umbrellas;
  bool beside_dynamics = false;

private:
  struct Joint {
    int other, type;
  };

  void check_system();
  void check_exclusions() const;
  void check_bond(int i, int other, int type) const;
  void read_pins();
  void read_topology();
  void add_branch(int atom_id, Joint from, const std::vector<std::vector<Joint>> &joints);
  void write_atoms();

  Orientations orientations;
  std::vector<int> ids; // of each bead
  std::vector<int> bead_of;
  std::vector<Pose> poses;
};

} // namespace pyclathrin
