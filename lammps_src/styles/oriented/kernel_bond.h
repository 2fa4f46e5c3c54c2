// The base of bond styles whose physics is a kernel for pairs of oriented particles.
#pragma once

#include "kernels/oriented/pair_batches.h"
#include "styles/base/dump_readers.h"
#include "styles/base/force_style.h"

#include "bond.h"

#include <string>
#include <vector>

namespace pyclathrin {

class KernelBond : public ForceStyle<LAMMPS_NS::Bond> {
public:
  KernelBond(LAMMPS_NS::LAMMPS *lmp, const std::string &style, int restart_version);
  ~KernelBond() override;

  void init_style() override;
  void compute(int eflag, int vflag) override;
  double single(int type, double distance_squared, int i, int j, double &force_over_r) override;
  double memory_usage() override;

  // This rank's share of each of the kernel's terms, at the last energy evaluation.
  double energy_terms[max_energy_terms] = {};

protected:
  // Checks a bond's atoms, and returns them in the kernel's order.
  virtual IndexPair ends_of(int type, int first, int second) = 0;
  virtual int evaluate(int type, const PairTask &task) const = 0;

  // Allocates `setflag` on first use, and returns the size of a table by bond type.
  int table_size();

private:
  IndexPair oriented_ends(int type, int first, int second);
  void sort_bonds();
  void tally(const PairResult &bond);
  void report_broken_bond();

  PairBatches batches;
  std::vector<int> bonded; // atoms
  DumpGuard guard{lmp, command, lacks_orientations};
};

} // namespace pyclathrin
