// compute STYLE/energy: the separate terms of the KernelBond of that STYLE.
#pragma once

#include "styles/oriented/kernel_bond.h"

#include "compute.h"
#include "error.h"
#include "force.h"
#include "update.h"

#include <string>

namespace pyclathrin {

class ComputeBondEnergy : public LAMMPS_NS::Compute {
public:
  ComputeBondEnergy(LAMMPS_NS::LAMMPS *lmp, int narg, char **arg) : Compute(lmp, narg, arg) {
    if (narg != 3) error->all(FLERR, "compute {} takes no arguments", style);
    if (igroup != 0) error->all(FLERR, "compute {} must use the group 'all'", style);
    vector_flag = extvector = peflag = timeflag = 1;
    size_vector = max_energy_terms;
    vector = terms;
  }

  void init() override {
    std::string name = style;
    name.erase(name.rfind('/'));
    bond = dynamic_cast<KernelBond *>(force->bond ? force->bond_match(name) : nullptr);
    if (!bond) error->all(FLERR, "compute {} needs bond_style {}", style, name);
  }

  void compute_vector() override {
    invoked_vector = update->ntimestep;
    if (update->eflag_global != invoked_vector)
      error->all(FLERR, "compute {}: energy was not tallied at step {}", style, invoked_vector);
    MPI_Allreduce(bond->energy_terms, terms, size_vector, MPI_DOUBLE, MPI_SUM, world);
  }

private:
  KernelBond *bond = nullptr;
  double terms[max_energy_terms] = {};
};

} // namespace pyclathrin
