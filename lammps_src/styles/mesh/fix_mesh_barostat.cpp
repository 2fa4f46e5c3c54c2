// fix mesh/barostat: Monte Carlo moves of the box's sides in x and y, at a set tension.
#include "styles/base/fix_monte_carlo.h"
#include "styles/base/registry.h"
#include "styles/mesh/deformable_fix.h"

#include "angle.h"
#include "bond.h"
#include "dihedral.h"
#include "domain.h"
#include "improper.h"
#include "modify.h"
#include "neighbor.h"
#include "pair.h"

#include <vector>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

// Puts an array back as it was.
class Backup {
public:
  Backup(double *values, int count) : values(values), copy(values, values + (values ? count : 0)) {}
  void restore() const { std::copy(copy.begin(), copy.end(), values); }

private:
  double *values;
  std::vector<double> copy;
};

class FixMeshBarostat : public FixMonteCarlo {
public:
  FixMeshBarostat(LAMMPS *lmp, int narg, char **arg) : FixMonteCarlo(lmp, narg, arg) {
    while (!args.done()) {
      const std::string name =
          args.keyword({"temp", "seed", "step", "tension", "couple", "attempts"});
      if (read_shared(name)) continue;
      if (name == "step") step = args.positive();
      else if (name == "tension") tension = Ramped(args);
      else if (name == "couple") coupled = args.yes_or_no();
      else attempts = args.integer(0);
    }
    args.require({"temp", "seed", "step"});
    if (igroup != 0) args.fail("it scales all atoms, so its group must be 'all'");
    box_change = BOX_CHANGE_X | BOX_CHANGE_Y;
    force_reneighbor = 1;
  }

  void init() override {
    FixMonteCarlo::init();
    tension.init(lmp, command);
    if (domain->triclinic || !domain->xperiodic || !domain->yperiodic)
      fail("it needs an orthogonal box that is periodic in x and y");
    if (force->kspace) fail("it cannot be used with kspace_style");
    deformable = nullptr;
    for (Fix *fix : modify->get_fix_list()) {
      const bool matters = fix->rigid_flag || (fix->energy_global_flag && fix->thermo_energy);
      const std::string name = fmt::format("fix {} ({})", fix->id, fix->style);
      if (auto *carrier = dynamic_cast<DeformableFix *>(fix)) deformable = carrier;
      else if (matters) fail("its moves would ignore " + name);
    }
  }

private:
  void make_moves(RandomStream &rng) override {
    const double pull = tension.value(lmp);
    // All the attempts together must stay within the skin of the new neighbour lists.
    const double strain =
        static_cast<double>(attempts) * step / std::min(domain->xprd, domain->yprd);
    if (force->pair && strain * neighbor->cutneighmax > neighbor->skin)
      fail("'attempts' times 'step' could outrun the neighbour skin. Lower either");
    const int values = 3 * (atom->nlocal + atom->nghost);
    const Backup forces(flat(atom->f), values), torques(flat(atom->torque), values);
    double energy = total_energy();
    for (std::int64_t k = 0; k < attempts; ++k)
      state.moves[0].count(try_stretch(rng, pull, energy));
    forces.restore();
    torques.restore();
  }

  // Steps are uniform in one side, and every atom's coordinates scale with the area.
  bool try_stretch(RandomStream &rng, double pull, double &energy) {
    const int side = coupled ? 0 : rng.below(2);
    double scales[2] = {1, 1};
    scales[side] += rng.within(step) / domain->prd[side];
    if (coupled) scales[1] = scales[0];
    share(scales);
    const double growth = scales[0] * scales[1];
    const bigint points = atom->natoms + (deformable ? deformable->extra_points() : 0);
    const double limit = energy + rng.metropolis_threshold() +
                         pull * domain->xprd * domain->yprd * (growth - 1) +
                         rng.thermal_energy * static_cast<double>(points) * std::log(growth);
    const Backup positions(flat(atom->x), 3 * (atom->nlocal + atom->nghost)),
        far_sides(domain->boxhi, 2);
    stretch(scales);
    const double found = total_energy();
    // Two tests in a row keep detailed balance.
    bool accepted = found < limit &&
                    (!deformable || deformable->try_stretch(scales, rng.metropolis_threshold() /
                                                                        rng.thermal_energy));
    share(accepted);
    if (accepted) {
      energy = found;
    } else {
      positions.restore();
      far_sides.restore();
      set_box();
    }
    return accepted;
  }

  // About the box's near corner, so that its origin stays.
  void stretch(const double scales[2]) {
    for (int c = 0; c < 2; ++c) {
      const double origin = domain->boxlo[c];
      for (int i = 0; i < atom->nlocal + atom->nghost; ++i)
        atom->x[i][c] = origin + scales[c] * (atom->x[i][c] - origin);
      domain->boxhi[c] = origin + scales[c] * domain->prd[c];
    }
    set_box();
  }

  void set_box() {
    domain->set_global_box();
    domain->set_local_box();
  }

  double total_energy() {
    const Trial trial(*update);
    double own = 0, total = 0;
    if (Pair *pair = force->pair) {
      pair->compute(ENERGY_GLOBAL, 0);
      own += pair->eng_vdwl + pair->eng_coul;
    }
    const auto add = [&](auto *bonded) {
      if (!bonded || atom->molecular == Atom::ATOMIC) return;
      bonded->compute(ENERGY_GLOBAL, 0);
      own += bonded->energy;
    };
    add(force->bond);
    add(force->angle);
    add(force->dihedral);
    add(force->improper);
    MPI_Allreduce(&own, &total, 1, MPI_DOUBLE, MPI_SUM, world);
    return total;
  }

  DeformableFix *deformable = nullptr;
  Ramped tension;
  double step = 0;
  std::int64_t attempts = 1;
  bool coupled = true;
};

const Registration<FixMeshBarostat> registration{"fix", "mesh/barostat"};

} // namespace
} // namespace pyclathrin
