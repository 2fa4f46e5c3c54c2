// A fix whose sweeps change which particles of a meshless membrane are inclusions.
#pragma once

#include "kernels/sampling/lattice_gas.h"
#include "styles/base/fix_monte_carlo.h"
#include "styles/meshless/site_energies.h"

#include <string>
#include <vector>

namespace pyclathrin {

// Every rank makes the same sweep over all sites. It comes just before the neighbour lists are
// built, since those of a hybrid depend on the types.
class FixSites : public FixMonteCarlo {
public:
  FixSites(LAMMPS_NS::LAMMPS *lmp, int narg, char **arg);

  int setmask() override { return LAMMPS_NS::FixConst::PRE_NEIGHBOR; }
  void setup(int vflag) override;
  void pre_neighbor() override { pre_force(0); }

protected:
  // Reads the value of `types`, `temp` or `seed`, or returns false for another keyword.
  bool read_common(const std::string &keyword);
  bool is_site(int i) const;
  // `tags` has the atom ID of each site, in ascending order.
  virtual void sweep(LatticeGas &gas, const std::vector<LAMMPS_NS::tagint> &tags,
                     RandomStream &rng) = 0;

  SiteTypes types;

private:
  void make_moves(RandomStream &rng) override;

  SiteEnergies energies;
  LatticeGas inclusions;
};

} // namespace pyclathrin
