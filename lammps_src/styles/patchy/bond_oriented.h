// bond_style oriented
#pragma once

#include "kernels/patchy/oriented_bond.h"
#include "styles/oriented/kernel_bond.h"

#include <vector>

namespace pyclathrin {

class BondOriented : public KernelBond {
public:
  // The atom types tell the two ends apart: LAMMPS does not keep the order of a bond's atoms.
  // Between equal types the bond starts at the lower atom ID.
  struct BondType {
    int atom_type_i, atom_type_j;
    patchy::BondCoefficients coefficients;
  };

  explicit BondOriented(LAMMPS_NS::LAMMPS *lmp);

  void coeff(int narg, char **arg) override;
  double equilibrium_distance(int type) override;
  void write_restart(FILE *file) override;
  void read_restart(FILE *file) override;
  void *extract(const char *name, int &dimension) override;

  BondType current(int type) const;
  // Whether atom i is the `from` end of its bond to j.
  bool starts_at(int type, int i, int j) const;

protected:
  IndexPair ends_of(int type, int first, int second) override;
  int evaluate(int type, const PairTask &task) const override;

private:
  void allocate();
  BondType without_torsion(int type) const;
  void store(int type, const BondType &given);

  std::vector<BondType> types;
  std::vector<double> k, bend, twist, pucker, torsion; // kept apart for fix adapt
};

} // namespace pyclathrin
