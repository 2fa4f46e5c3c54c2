// bond_style meshless/rod
#pragma once

#include "kernels/meshless/rod_bond.h"
#include "styles/meshless/pair_meshless.h"
#include "styles/oriented/kernel_bond.h"

#include <vector>

namespace pyclathrin {

class BondMeshlessRod : public KernelBond {
public:
  explicit BondMeshlessRod(LAMMPS_NS::LAMMPS *lmp) : KernelBond(lmp, "meshless/rod", 1) {}

  void coeff(int narg, char **arg) override;
  void init_style() override;
  double equilibrium_distance(int type) override { return length[type]; }
  void write_restart(FILE *file) override;
  void read_restart(FILE *file) override;
  void *extract(const char *name, int &dimension) override;

  // Known once the forces have been evaluated.
  meshless::RodCoefficients coefficients_of(int type) const;

protected:
  IndexPair ends_of(int type, int first, int second) override;
  int evaluate(int type, const PairTask &task) const override;

private:
  void allocate();

  std::vector<double> k, length, stiffness, curvature; // by bond type
  std::vector<int> bead_type;                          // as found in the bonds
  PairMeshless *pair = nullptr;
};

} // namespace pyclathrin
