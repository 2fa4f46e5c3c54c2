// The deck's force styles, as the GPU stands in for them.
#pragma once

#include "kernels/gpu/membrane.h"
#include "styles/meshless/bond_meshless_rod.h"

namespace pyclathrin {

class ForceStyles {
public:
  // Throws a std::runtime_error that names what the GPU cannot do.
  explicit ForceStyles(LAMMPS_NS::LAMMPS *lmp);

  gpu::Coefficients coefficients() const;
  // From the present neighbour lists, between owned atoms.
  std::vector<gpu::Bond> bonds() const;
  std::vector<gpu::Bend> bends() const;
  // Puts energies and virials where the styles would have left them for the computes.
  void hand_over(const gpu::Totals &totals) const;

private:
  int owner_of(int i) const;

  LAMMPS_NS::LAMMPS *lmp;
  PairMeshless *pair;
  BondMeshlessRod *bond;
};

} // namespace pyclathrin
