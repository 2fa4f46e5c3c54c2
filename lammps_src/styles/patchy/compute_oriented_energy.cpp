// compute oriented/energy: the stretching, bending and twisting parts of bond_style oriented.
#include "styles/patchy/bond_oriented.h"
#include "styles/registry.h"

#include "compute.h"
#include "error.h"
#include "force.h"
#include "update.h"

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

class ComputeOrientedEnergy : public Compute {
public:
  ComputeOrientedEnergy(LAMMPS *lmp, int narg, char **arg) : Compute(lmp, narg, arg) {
    if (narg != 3) error->all(FLERR, "compute oriented/energy takes no arguments");
    if (igroup != 0) error->all(FLERR, "compute oriented/energy must use the group 'all'");
    vector_flag = extvector = peflag = timeflag = 1;
    size_vector = max_energy_terms;
    vector = terms;
  }

  void init() override {
    bond = dynamic_cast<BondOriented *>(force->bond ? force->bond_match("oriented") : nullptr);
    if (!bond) error->all(FLERR, "compute oriented/energy needs bond_style oriented");
  }

  void compute_vector() override {
    invoked_vector = update->ntimestep;
    if (update->eflag_global != invoked_vector)
      error->all(FLERR, "compute oriented/energy: energy was not tallied at step {}",
                 invoked_vector);
    MPI_Allreduce(bond->energy_terms, terms, size_vector, MPI_DOUBLE, MPI_SUM, world);
  }

private:
  BondOriented *bond = nullptr;
  double terms[max_energy_terms] = {};
};

const Registration<ComputeOrientedEnergy> registration{"compute", "oriented/energy"};

} // namespace
} // namespace pyclathrin
