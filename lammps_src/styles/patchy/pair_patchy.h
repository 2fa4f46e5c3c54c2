// pair_style patchy
#pragma once

#include "kernels/patchy/patch_pair.h"
#include "styles/oriented/kernel_pair.h"

#include <vector>

namespace pyclathrin {

class PairPatchy : public KernelPair<patchy::PairCoefficients> {
public:
  explicit PairPatchy(LAMMPS_NS::LAMMPS *lmp);

  void coeff(int narg, char **arg) override;

  // This rank's pairs of the two types whose energy is below -threshold * epsilon.
  std::vector<IndexPair> bound_pairs(int type_i, int type_j, double threshold);

private:
  bool is_oriented(const patchy::PairCoefficients &law) const override { return law.has_patches; }
  int evaluate(const patchy::PairCoefficients &law, const PairTask &task) const override;
};

} // namespace pyclathrin
