// fix meshless/pressure: the pressure in a vesicle, as a push on each particle along its director.
#include "kernels/math/quaternion.h"
#include "styles/base/arguments.h"
#include "styles/base/orientations.h"
#include "styles/base/ramped.h"
#include "styles/base/registry.h"

#include "atom.h"
#include "fix.h"

#include <algorithm>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

class FixMeshlessPressure : public Fix {
public:
  FixMeshlessPressure(LAMMPS *lmp, int narg, char **arg) : Fix(lmp, narg, arg), orientations(lmp) {
    Arguments args(lmp, command, narg, arg, 3);
    pressure = Ramped(args.named("PRESSURE"));
    while (!args.done()) {
      args.keyword({"area"});
      area = args.positive();
    }
    orientations.require_atom_style(command);
  }

  int setmask() override { return FixConst::POST_FORCE; }
  void init() override { pressure.init(lmp, command); }
  void setup(int vflag) override { post_force(vflag); }

  // The normals of a closed surface add up to zero, so what the directors add up to is taken off.
  void post_force(int /*vflag*/) override {
    const double push = pressure.value(lmp) * area;
    const double *const quaternions = orientations.read(atom->nlocal);
    double sum[4] = {}; // of the directors, and their number
    for (int i = 0; i < atom->nlocal; ++i) {
      if (!(atom->mask[i] & groupbit)) continue;
      if (atom->ellipsoid[i] < 0) orientations.require_orientation(command, i);
      const Vec3<double> outward = director(load4(quaternions + 4L * i));
      add3(atom->f[i], push * outward);
      add3(sum, outward);
      sum[3] += 1;
    }
    MPI_Allreduce(MPI_IN_PLACE, sum, 4, MPI_DOUBLE, MPI_SUM, world);
    const Vec3<double> back = (-push / std::max(sum[3], 1.0)) * load3(sum);
    for (int i = 0; i < atom->nlocal; ++i)
      if (atom->mask[i] & groupbit) add3(atom->f[i], back);
  }

private:
  static constexpr const char *command = "fix meshless/pressure";

  Orientations orientations;
  Ramped pressure;
  double area = 1.3;
};

const Registration<FixMeshlessPressure> registration{"fix", "meshless/pressure"};

} // namespace
} // namespace pyclathrin
