// fix mesh/barostat: Monte Carlo moves of the box's sides in x and y, at a set tension.
#include "styles/base/fix_monte_carlo.h"
#include "styles/base/other_fixes.h"
#include "styles/base/pins.h"
#include "styles/base/registry.h"
#include "styles/base/watching_forces.h"
#include "styles/mesh/deformable_fix.h"
#include "styles/mesh/rigid_bodies.h"

#include "angle.h"
#include "bond.h"
#include "comm.h"
#include "dihedral.h"
#include "domain.h"
#include "improper.h"
#include "modify.h"
#include "neighbor.h"
#include "pair.h"

#include <array>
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

class FixMeshBarostat : public WatchingForces<FixMonteCarlo> {
public:
  FixMeshBarostat(LAMMPS *lmp, int narg, char **arg) : WatchingForces(lmp, narg, arg) {
    while (!args.done()) {
      const std::string name =
          args.keyword({"temp", "seed", "step", "tension", "couple", "attempts", "solutes"});
      if (read_shared(name)) continue;
      if (name == "step") step = args.positive();
      else if (name == "tension") tension = Ramped(args);
      else if (name == "couple") coupled = args.yes_or_no();
      else if (name == "solutes") has_solutes = args.yes_or_no();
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
      fail("it needs an orthogonal box that is periodic in x and y: boundary p p, and not "
           "triclinic");
    if (force->kspace) fail("it cannot be used with kspace_style");
    sort_fixes();
    keeps_volume = has_solutes && !deformable && height_is_free();
    pins = Pins(lmp, command, groupbit);
    watch = ForceWatch(
        lmp, *this,
        [this](Fix &fix, int i, const Vec3<double> &push) {
          if (std::max(std::abs(push.x), std::abs(push.y)) < negligible_force) return false;
          // The atoms of a deformable fix do not simply scale.
          return (deformable && deformable->carries(i)) || effect_of(lmp, fix) != Effect::potential;
        },
        "They count no energy for that force along x or y. Let it act along z only, or remove the "
        "barostat; fix spring, spring/self, indent, restrain and walls are counted, except on the "
        "proteins of fix segmented");
  }

private:
  void sort_fixes() {
    deformable = nullptr;
    potentials.clear();
    bodies.clear();
    for (Fix *fix : modify->get_fix_list()) {
      const std::string kind = style_of(*fix);
      const Effect effect = effect_of(lmp, *fix);
      const bool has_energy = fix->energy_global_flag && fix->thermo_energy;
      if (auto *carrier = dynamic_cast<DeformableFix *>(fix)) {
        deformable = carrier;
      } else if (effect == Effect::potential) {
        potentials.push_back(fix);
      } else if (kind == "rigid/small") {
        bodies.add(*fix);
      } else if (fix->rigid_flag || kind == "move" || (has_energy && effect == Effect::none)) {
        fail("its moves would ignore " + name_of(*fix));
      }
    }
  }

  // A solution at a fixed volume does no work on the box, so the height makes up for the area.
  // That would disturb a fix that pushes or holds atoms along z.
  bool height_is_free() {
    std::string obstacle = domain->zperiodic ? "" : "a boundary in z that is not periodic";
    for (Fix *fix : modify->get_fix_list())
      if (fix != this && (effect_of(lmp, *fix) != Effect::none || fix->box_change))
        obstacle = name_of(*fix);
    if (!obstacle.empty() && !warned && comm->me == 0)
      error->warning(FLERR,
                     "{}: beside {} it keeps the box's height, so each dissolved molecule adds "
                     "kT/area to the tension",
                     command, obstacle);
    warned = warned || !obstacle.empty();
    return obstacle.empty();
  }

  // A pinned coordinate scales with the box, as under the stock barostats, but is no variable.
  void count_pinned_coordinates() {
    pinned = {};
    if (pins.empty()) return;
    const std::vector<Freedom> &left = pins.responses();
    for (int i = 0; i < atom->nlocal; ++i) {
      const Vec3<double> x = left[i].of_x, y = left[i].of_y;
      const double askew = std::abs(x.x * (1 - x.x)) + std::abs(x.y) + std::abs(x.z) +
                           std::abs(y.y * (1 - y.y)) + std::abs(y.x) + std::abs(y.z);
      if (askew > 1e-9)
        pins.refuse(fmt::format("ties the x or y of atom {} to other coordinates, which a stretch "
                                "would not keep. Pin along the axes, or remove the barostat",
                                atom->tag[i]));
      pinned[0] += 1 - x.x;
      pinned[1] += 1 - y.y;
    }
    MPI_Allreduce(MPI_IN_PLACE, pinned.data(), 2, MPI_DOUBLE, MPI_SUM, world);
  }

  void make_moves(RandomStream &rng) override {
    const double pull = tension.value(lmp);
    // All the attempts together must stay within the skin of the new neighbour lists.
    const double strain =
        static_cast<double>(attempts) * step / std::min(domain->xprd, domain->yprd);
    if (force->pair && strain * (keeps_volume ? 2 : 1) * neighbor->cutneighmax > neighbor->skin)
      fail("'attempts' times 'step' could outrun the neighbour skin. Lower either");
    count_pinned_coordinates();
    // The proteins of a deformable fix have no excluded volume, so their solution is ideal.
    dissolved = has_solutes && deformable ? deformable->dissolved() : 0;
    if (!bodies.measure()) fail("each rigid body must be one whole molecule, with its own ID");
    const SavedForces saved(lmp);
    double energy = total_energy();
    for (std::int64_t k = 0; k < attempts; ++k)
      state.moves[0].count(try_stretch(rng, pull, energy));
  }

  // Steps are uniform in one side, and every atom's coordinates scale with the area.
  bool try_stretch(RandomStream &rng, double pull, double &energy) {
    const int side = coupled ? 0 : rng.below(2);
    double scales[3] = {1, 1, 1};
    scales[side] += rng.within(step) / domain->prd[side];
    if (coupled) scales[1] = scales[0];
    share(scales);
    const double growth = scales[0] * scales[1];
    bigint points = atom->natoms - (deformable ? deformable->carried_atoms() : 0);
    points -= bodies.riders();
    if (keeps_volume) {
      scales[2] = 1 / growth;
      points = 0;
    }
    double limit = energy + rng.metropolis_threshold() +
                   pull * domain->xprd * domain->yprd * (growth - 1) +
                   rng.thermal_energy * static_cast<double>(points) * std::log(growth);
    limit -=
        rng.thermal_energy * (pinned[0] * std::log(scales[0]) + pinned[1] * std::log(scales[1]));
    const Vec3<double> before = load3(domain->boxhi);
    const Backup positions(flat(atom->x), 3 * (atom->nlocal + atom->nghost)),
        far_sides(domain->boxhi, 3);
    stretch(scales);
    const double found = total_energy();
    // Two tests in a row keep detailed balance. The proteins' own Jacobian goes into the second,
    // where it nearly cancels the work on their linkers.
    bool accepted = found < limit;
    if (accepted && deformable) {
      const auto own_points = static_cast<double>(deformable->scaled_points() - dissolved);
      accepted = deformable->try_stretch(scales, rng.metropolis_threshold() / rng.thermal_energy +
                                                     own_points * std::log(growth));
    }
    share(accepted);
    if (accepted) {
      energy = found;
      bodies.follow_box(before);
    } else {
      positions.restore();
      far_sides.restore();
      set_box();
    }
    return accepted;
  }

  // About the box's near corner, so that its origin stays.
  void stretch(const double scales[3]) {
    for (int c = 0; c < (keeps_volume ? 3 : 2); ++c) {
      const double origin = domain->boxlo[c];
      for (int i = 0; i < atom->nlocal + atom->nghost; ++i) {
        const double arm = bodies.arm(i, c);
        atom->x[i][c] = origin + scales[c] * (atom->x[i][c] - arm - origin) + arm;
      }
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
    for (Fix *fix : potentials) {
      fix->post_force(0);
      total += fix->compute_scalar();
    }
    return total;
  }

  DeformableFix *deformable = nullptr;
  std::vector<Fix *> potentials;
  RigidBodies bodies{lmp};
  Pins pins;
  std::array<double, 2> pinned{}; // how many coordinates, in x and in y
  Ramped tension;
  double step = 0;
  std::int64_t attempts = 1;
  int dissolved = 0;
  bool coupled = true, has_solutes = false, keeps_volume = false, warned = false;
};

const Registration<FixMeshBarostat> registration{"fix", "mesh/barostat"};

} // namespace
} // namespace pyclathrin
