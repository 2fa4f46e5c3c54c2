// pair_style patchy
#pragma once

#include "kernels/oriented/pair_batches.h"
#include "kernels/patchy/patch_pair.h"
#include "styles/force_style.h"

#include "pair.h"

#include <vector>

namespace pyclathrin {

class PairPatchy : public ForceStyle<LAMMPS_NS::Pair> {
public:
  explicit PairPatchy(LAMMPS_NS::LAMMPS *lmp);
  ~PairPatchy() override;

  void coeff(int narg, char **arg) override;
  void init_style() override;
  double init_one(int i, int j) override;
  void reinit() override {} // fix adapt changes nothing that init_one sets
  void compute(int eflag, int vflag) override;
  void write_restart(FILE *file) override;
  void read_restart(FILE *file) override;
  void *extract(const char *name, int &dimension) override;
  double memory_usage() override;

  // This rank's pairs of the two types whose energy is below -threshold * epsilon.
  std::vector<IndexPair> bound_pairs(int type_i, int type_j, double threshold);

  // Of two types, the lower first.
  patchy::PairCoefficients between(int type_i, int type_j) const {
    return coefficients_of(batch_of(type_i, type_j));
  }
  void store(int type_i, int type_j, const patchy::PairCoefficients &given);

private:
  void allocate();
  int batch_of(int type_i, int type_j) const;
  patchy::PairCoefficients coefficients_of(int batch) const;
  int evaluate(int batch, const PairTask &task) const;
  void sort_neighbours();
  bool types_changed() const;
  void tally(const PairResult &pair);

  std::vector<patchy::PairCoefficients> coefficients; // by batch
  double **epsilon = nullptr, **attraction = nullptr; // kept apart for fix adapt
  double energy_terms[2] = {};
  PairBatches batches;
  std::vector<int> types_when_sorted;
};

} // namespace pyclathrin
