// pair_style patchy
#pragma once

#include "kernels/patchy/patch_pair.h"
#include "styles/oriented/kernel_pair.h"

#include <map>
#include <vector>

namespace pyclathrin {

class PairPatchy : public KernelPair<patchy::PairLaw> {
public:
  explicit PairPatchy(LAMMPS_NS::LAMMPS *lmp);

  void coeff(int narg, char **arg) override;

  // This rank's pairs of the two types whose energy is below -threshold times their
  // shallowest well.
  std::vector<IndexPair> bound_pairs(int type_i, int type_j, double threshold);

private:
  bool is_oriented(const patchy::PairLaw &law) const override { return law.has_patches; }
  int evaluate(const patchy::PairLaw &law, const PairTask &task) const override;
  void store_with(int index, patchy::PairLaw law, const std::vector<patchy::Binding> &own);
  void write_law(FILE *file, int index) const override;
  void read_law(FILE *file, int index) override;

  std::map<int, std::vector<patchy::Binding>> bindings; // to which the laws point
};

} // namespace pyclathrin
