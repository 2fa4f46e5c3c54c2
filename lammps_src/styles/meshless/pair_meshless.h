// pair_style meshless
#pragma once

#include "kernels/meshless/membrane.h"
#include "styles/orientations.h"

#include "pair.h"

#include <vector>

namespace pyclathrin {

class PairMeshless : public LAMMPS_NS::Pair {
public:
  explicit PairMeshless(LAMMPS_NS::LAMMPS *lmp);
  ~PairMeshless() override;

  void settings(int narg, char **arg) override;
  void coeff(int narg, char **arg) override;
  void init_style() override;
  double init_one(int i, int j) override;
  void compute(int eflag, int vflag) override;
  int pack_forward_comm(int count, int *atoms, double *buffer, int, int *) override;
  void unpack_forward_comm(int count, int first, double *buffer) override;
  void write_restart(FILE *file) override;
  void read_restart(FILE *file) override;
  void write_restart_settings(FILE *file) override;
  void read_restart_settings(FILE *file) override;
  void *extract(const char *name, int &dimension) override;
  double memory_usage() override;

  meshless::TypeCoefficients coefficients_of(int type) const;

private:
  void allocate();
  void store(int type, const meshless::TypeCoefficients &given);
  void tally();

  Precision precision = Precision::mixed;
  double **epsilon = nullptr, **stiffness = nullptr, **curvature = nullptr; // on the diagonal
  double energy_terms[4] = {};
  std::vector<meshless::TypeCoefficients> coefficients;
  std::vector<meshless::Share> shares;
  meshless::Membrane membrane;
  Orientations orientations;
};

} // namespace pyclathrin
