// compute mesh: the separate energies and the size of the meshes in a group.
#include "styles/base/registry.h"
#include "styles/mesh/angle_mesh.h"

#include "compute.h"

#include <algorithm>
#include <iterator>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

class ComputeMesh : public Compute {
public:
  ComputeMesh(LAMMPS *lmp, int narg, char **arg) : Compute(lmp, narg, arg) {
    if (narg != 3) error->all(FLERR, "compute mesh takes no arguments");
    vector_flag = extvector = peflag = timeflag = 1;
    size_vector = static_cast<int>(std::size(values));
    vector = values;
  }

  void init() override { membranes = AngleMesh::in_group(lmp, groupbit, "compute mesh"); }

  void compute_vector() override {
    invoked_vector = update->ntimestep;
    if (membranes.empty() || membranes.front()->tallied_at != invoked_vector)
      error->all(FLERR, "compute mesh: energy was not tallied at step {}", invoked_vector);
    std::fill_n(values, size_vector, 0);
    for (const auto &membrane : membranes) {
      const mesh::Totals &totals = membrane->totals;
      const mesh::Global global = global_energies(membrane->terms(), totals);
      double own[] = {0,
                      0,
                      global.area,
                      global.volume,
                      global.curvature,
                      totals.area,
                      membrane->has_volume ? totals.volume : 0,
                      totals.curvature};
      MPI_Allreduce(membrane->energies, own, 2, MPI_DOUBLE, MPI_SUM, world);
      for (int k = 0; k < size_vector; ++k) values[k] += own[k];
    }
  }

private:
  Membranes membranes;
  double values[8] = {};
};

const Registration<ComputeMesh> registration{"compute", "mesh"};

} // namespace
} // namespace pyclathrin
