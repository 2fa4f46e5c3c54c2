// compute temp/oriented: the temperature of point particles and of particles with a shape together.
// It counts the degrees of freedom anew each time, so atoms may come and go.
#include "styles/base/arguments.h"
#include "styles/base/orientations.h"
#include "styles/base/registry.h"
#include "styles/edits/shape.h"

#include "compute.h"
#include "domain.h"
#include "error.h"
#include "force.h"
#include "input.h"
#include "update.h"
#include "variable.h"

#include <cmath>
#include <limits>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

class ComputeTempOriented : public Compute {
public:
  ComputeTempOriented(LAMMPS *lmp, int narg, char **arg) : Compute(lmp, narg, arg) {
    for (Arguments args(lmp, command, narg, arg, 3); !args.done();) {
      if (args.keyword({"frozen", "halfstep"}) == "halfstep") {
        at_half_step = true;
        continue;
      }
      if (!args.next_is_variable()) args.fail("'frozen' takes a variable, as v_NAME");
      frozen_name = args.word().substr(2);
    }
    Orientations(lmp).require_atom_style(command);
    if (domain->dimension != 3) error->all(FLERR, "{} needs three dimensions", command);
    scalar_flag = vector_flag = extvector = tempflag = dynamic_group_allow = 1;
    extscalar = 0;
    size_vector = tensor_size;
    vector = sums;
    extra_dof = std::numeric_limits<double>::quiet_NaN(); // until compute_modify sets it
  }

  void init() override {
    if (frozen_name.empty()) return;
    frozen_variable = input->variable->find(frozen_name.c_str());
    if (frozen_variable < 0 || !input->variable->equalstyle(frozen_variable))
      error->all(FLERR, "{}: there is no equal-style variable {}", command, frozen_name);
  }

  // Thermostats read `dof` before they ask for a temperature.
  void setup() override {
    adjust_dof_fix();
    sum_up();
  }

  double compute_scalar() override {
    invoked_scalar = update->ntimestep;
    if (dynamic_user) adjust_dof_fix();
    sum_up();
    scalar = dof > 0 ? (sums[0] + sums[1] + sums[2]) / (dof * force->boltz) : 0;
    return scalar;
  }

  void compute_vector() override {
    invoked_vector = update->ntimestep;
    sum_up();
  }

private:
  static constexpr const char *command = "compute temp/oriented";
  static constexpr int tensor_size = 6;

  // Finds twice the kinetic energy, as the tensor of compute temp/asphere, and `dof`.
  void sum_up() {
    double own[tensor_size + 1] = {};
    const auto add = [&](const Vec3<double> &inertia, const Vec3<double> &velocity) {
      own[0] += inertia.x * velocity.x * velocity.x;
      own[1] += inertia.y * velocity.y * velocity.y;
      own[2] += inertia.z * velocity.z * velocity.z;
      own[3] += inertia.x * velocity.x * velocity.y;
      own[4] += inertia.y * velocity.x * velocity.z;
      own[5] += inertia.z * velocity.y * velocity.z;
      own[tensor_size] += 3;
    };
    const Shapes shapes(lmp);
    const double kick = at_half_step ? 0.5 * update->dt * force->ftm2v : 0; // that is undone
    for (int i = 0; i < atom->nlocal; ++i) {
      if (!(atom->mask[i] & groupbit)) continue;
      const double mass = atom->rmass[i];
      add({mass, mass, mass}, load3(atom->v[i]) - (kick / mass) * load3(atom->f[i]));
      if (atom->ellipsoid[i] < 0) continue;
      const auto [radii, orientation] = shapes.of(i);
      const Vec3<double> spin =
          rotate(inverse(orientation), load3(atom->angmom[i]) - kick * load3(atom->torque[i]));
      const auto moment = [&](double a, double b) { return 0.2 * mass * (a * a + b * b); };
      const Vec3<double> inertia{moment(radii.y, radii.z), moment(radii.x, radii.z),
                                 moment(radii.x, radii.y)};
      add(inertia, {spin.x / inertia.x, spin.y / inertia.y, spin.z / inertia.z});
    }
    MPI_Allreduce(own, sums, tensor_size + 1, MPI_DOUBLE, MPI_SUM, world);
    for (int k = 0; k < tensor_size; ++k) sums[k] *= force->mvv2e;
    dof = sums[tensor_size] - fix_dof - frozen();
  }

  double frozen() const {
    if (!std::isnan(extra_dof)) return extra_dof;
    return frozen_variable < 0 ? 0 : input->variable->compute_equal(frozen_variable);
  }

  std::string frozen_name;
  int frozen_variable = -1;
  bool at_half_step = false;
  double sums[tensor_size + 1] = {}; // the tensor, then the degrees of freedom of free particles
};

const Registration<ComputeTempOriented> registration{"compute", "temp/oriented"};

} // namespace
} // namespace pyclathrin
