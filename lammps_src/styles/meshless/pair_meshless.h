// pair_style meshless
#pragma once

#include "kernels/meshless/force_compute.h"
#include "styles/base/dump_readers.h"
#include "styles/base/force_style.h"

#include "pair.h"

#include <vector>

namespace pyclathrin {

class PairMeshless : public ForceStyle<LAMMPS_NS::Pair> {
public:
  explicit PairMeshless(LAMMPS_NS::LAMMPS *lmp);
  ~PairMeshless() override;

  void coeff(int narg, char **arg) override;
  void init_style() override;
  double init_one(int i, int j) override;
  void compute(int eflag, int vflag) override;
  int pack_reverse_comm(int count, int first, double *buffer) override;
  void unpack_reverse_comm(int count, int *atoms, double *buffer) override;
  int pack_forward_comm(int count, int *atoms, double *buffer, int, int *) override;
  void unpack_forward_comm(int count, int first, double *buffer) override;
  void write_restart(FILE *file) override;
  void read_restart(FILE *file) override;
  void *extract(const char *name, int &dimension) override;
  double memory_usage() override;

  meshless::TypeCoefficients coefficients_of(int type) const;
  bool leaves_pairs_out() const { return !finds_pairs; }

private:
  enum Term : std::uint8_t { repulsion, attraction, tilt, bend };

  void allocate();
  void store(int type, const meshless::TypeCoefficients &given);
  bool has_bonded_beads() const;
  template <class Visit> void for_own_atoms(Visit visit) const;
  void tally(int receivers);
  void tally_energy(int i, Term term, double energy);

  double **epsilon = nullptr, **stiffness = nullptr, **curvature = nullptr; // on the diagonal
  double energy_terms[4] = {};
  bool finds_pairs = false; // itself, as it can where no pair is left out
  std::vector<meshless::TypeCoefficients> coefficients;
  meshless::ForceCompute kernel;
  DumpGuard guard{lmp, command, lacks_orientations};
};

} // namespace pyclathrin
