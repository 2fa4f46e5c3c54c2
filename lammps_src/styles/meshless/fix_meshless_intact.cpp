// fix meshless/intact: warns when a sheet across x and y has torn.
#include "styles/base/arguments.h"
#include "styles/base/registry.h"

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "error.h"
#include "fix.h"
#include "update.h"

#include <algorithm>
#include <cmath>
#include <vector>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

class FixMeshlessIntact : public Fix {
public:
  FixMeshlessIntact(LAMMPS *lmp, int narg, char **arg) : Fix(lmp, narg, arg) {
    Arguments args(lmp, "fix meshless/intact", narg, arg, 3);
    nevery = args.named("N").small_integer(1);
    while (!args.done()) {
      args.keyword({"hole"});
      hole = args.positive();
    }
    scalar_flag = global_freq = dynamic_group_allow = 1;
    extscalar = 0;
  }

  int setmask() override { return FixConst::END_OF_STEP; }

  void end_of_step() override {
    if (warned || !domain->xperiodic || !domain->yperiodic || domain->triclinic) return;
    warned = compute_scalar() > 0;
    if (warned && comm->me == 0)
      error->warning(FLERR,
                     "fix meshless/intact: the sheet has torn by step {}: it has a hole at least "
                     "{} wide, so it no longer holds its tension. Lower the tension, or raise eps",
                     update->ntimestep, hole);
  }

  // The share of the columns along z that are empty. A whole sheet crosses them all, however it
  // is folded.
  double compute_scalar() override {
    const int counts[2] = {columns_along(0), columns_along(1)};
    std::vector<int> filled(static_cast<std::size_t>(counts[0]) * counts[1]);
    for (int i = 0; i < atom->nlocal; ++i) {
      if (!(atom->mask[i] & groupbit)) continue;
      int column[2];
      for (int c = 0; c < 2; ++c) {
        const double share = (atom->x[i][c] - domain->boxlo[c]) / domain->prd[c];
        column[c] =
            std::clamp(static_cast<int>(counts[c] * (share - std::floor(share))), 0, counts[c] - 1);
      }
      filled[static_cast<std::size_t>(column[0]) * counts[1] + column[1]] = 1;
    }
    MPI_Allreduce(MPI_IN_PLACE, filled.data(), static_cast<int>(filled.size()), MPI_INT, MPI_MAX,
                  world);
    return static_cast<double>(std::count(filled.begin(), filled.end(), 0)) /
           static_cast<double>(filled.size());
  }

private:
  int columns_along(int axis) const {
    return static_cast<int>(std::clamp(domain->prd[axis] / hole, 1.0, most_columns));
  }

  static constexpr double most_columns = 4096;
  double hole = 4;
  bool warned = false;
};

const Registration<FixMeshlessIntact> registration{"fix", "meshless/intact"};

} // namespace
} // namespace pyclathrin
