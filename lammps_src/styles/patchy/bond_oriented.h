// bond_style oriented
#pragma once

#include "kernels/oriented/pair_batches.h"
#include "kernels/patchy/oriented_bond.h"
#include "styles/orientations.h"

#include "bond.h"

#include <vector>

namespace pyclathrin {

class BondOriented : public LAMMPS_NS::Bond {
public:
  explicit BondOriented(LAMMPS_NS::LAMMPS *lmp);
  ~BondOriented() override;

  void settings(int narg, char **arg) override;
  void coeff(int narg, char **arg) override;
  void init_style() override;
  void compute(int eflag, int vflag) override;
  double equilibrium_distance(int type) override;
  double single(int type, double distance_squared, int i, int j, double &force_over_r) override;
  void write_restart(FILE *file) override;
  void read_restart(FILE *file) override;
  void write_restart_settings(FILE *file) override;
  void read_restart_settings(FILE *file) override;
  void *extract(const char *name, int &dimension) override;
  double memory_usage() override;

  // This rank's stretching, bending and twisting energy at the last energy evaluation.
  double energy_terms[max_energy_terms] = {};

private:
  // The atom types tell the two ends apart: LAMMPS does not keep the order of a bond's atoms.
  struct BondType {
    int atom_type_i, atom_type_j;
    patchy::BondCoefficients coefficients;
  };

  void allocate();
  void store(int type, const BondType &given);
  BondType current(int type) const;
  IndexPair directed(int type, int first, int second) const;
  int evaluate(int type, const PairTask &task) const;
  void sort_bonds();
  void tally(const PairResult &bond);
  void report_broken_bond() const;

  Precision precision = Precision::mixed;
  std::vector<BondType> types;
  std::vector<double> k, bend, twist; // kept apart for fix adapt
  PairBatches batches;
  Orientations orientations;
};

} // namespace pyclathrin
