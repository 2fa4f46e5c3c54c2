// fix minimize/oriented: lets the stock `minimize` command turn particles, or move whole molecules
// as rigid bodies. The new coordinates are the minimiser's "extra global" degrees of freedom, which
// every rank holds in full, so everything here is indexed by atom or molecule ID.
#include "kernels/math/quaternion.h"
#include "styles/base/arguments.h"
#include "styles/base/orientations.h"
#include "styles/base/pins.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"

#include "domain.h"
#include "fix.h"

#include <algorithm>
#include <cmath>
#include <vector>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

// The largest move of one line search, in radians or length units; within small_rotation's range.
constexpr double max_move = 0.1;

class FixMinimizeOriented : public Fix {
public:
  FixMinimizeOriented(LAMMPS *lmp, int narg, char **arg) : Fix(lmp, narg, arg), orientations(lmp) {
    Arguments args(lmp, "fix minimize/oriented", narg, arg, 3);
    while (!args.done()) {
      args.keyword({"rigid"});
      rigid = args.yes_or_no();
    }
    orientations.require_atom_style("fix minimize/oriented");
    if (rigid && !atom->molecule_flag) args.fail("'rigid yes' needs molecule IDs");
  }

  int setmask() override { return FixConst::MIN_ENERGY | FixConst::MIN_PRE_FORCE; }

  void init() override {
    const std::string minimiser = update->minimize_style;
    if (update->whichflag == 2 && minimiser != "cg" && minimiser != "sd")
      error->all(FLERR, "fix minimize/oriented needs min_style cg or sd, not {}", minimiser);
    tagint highest[2] = {};
    for_members([&](int i) {
      if (rigid && atom->molecule[i] <= 0)
        error->one(FLERR, "fix minimize/oriented: atom {} is in no molecule", atom->tag[i]);
      highest[0] = std::max(highest[0], atom->tag[i]);
      highest[1] = std::max(highest[1], rigid ? atom->molecule[i] : atom->tag[i]);
    });
    MPI_Allreduce(MPI_IN_PLACE, highest, 2, MPI_LMP_TAGINT, MPI_MAX, world);
    atom_count = highest[0];
    body_count = highest[1];
  }

  // A pin takes away an atom's force, but the torques of its molecule would still move it.
  void setup_pre_force(int /*vflag*/) override {
    held.assign(body_count, false);
    Pins pins(lmp, "fix minimize/oriented", groupbit);
    if (!rigid || pins.empty()) return;
    const std::vector<Freedom> &freedoms = pins.responses();
    std::vector<double> counts(2 * body_count); // of each body's atoms: fixed, and all others
    for_members([&](int i) { ++counts[2 * body(i) + freedoms[i].moves()]; });
    sum_over_ranks(counts.data(), counts.size());
    for (long k = 0; k < body_count; ++k) {
      held[k] = counts[2 * k] > 0;
      if (held[k] && counts[2 * k + 1] > 0)
        pins.refuse(fmt::format("pins only a part of the rigid molecule {}. Pin all of it", k + 1));
    }
  }

  int min_dof() override { return static_cast<int>(stride() * body_count); }

  // Hands over each body's torque, and for a rigid one its force in place of its atoms'.
  double min_energy(double *downhill) override {
    std::fill_n(downhill, min_dof(), 0.0);
    if (rigid) find_centres();
    for_members([&](int i) {
      if (held[body(i)]) return;
      double *own = downhill + stride() * body(i);
      add3(own, load3(atom->torque[i]));
      if (!rigid) return;
      add3(own, cross(offset(i), load3(atom->f[i])));
      add3(own + 3, load3(atom->f[i]));
      store3(atom->f[i], {0, 0, 0});
    });
    sum_over_ranks(downhill, min_dof());
    return 0;
  }

  void min_store() override {
    start.assign(start_stride * atom_count, 0);
    if (rigid) find_centres();
    const double *quaternions = orientations.read(atom->nlocal);
    for_members([&](int i) {
      store4(start_of(i), load4(quaternions + 4L * i));
      if (rigid) store3(start_of(i) + 4, offset(i));
    });
    sum_over_ranks(start.data(), start.size());
  }

  // The minimiser has put the positions back to those of min_store before any step with alpha > 0.
  void min_step(double alpha, double *direction) override {
    double *quaternions = orientations.read(atom->nlocal);
    for_members([&](int i) {
      const double *own = direction + stride() * body(i);
      const Quaternion<double> turn = small_rotation(alpha * load3(own));
      store4(quaternions + 4L * i, renormalised(turn * load4(start_of(i))));
      if (!rigid) return;
      const Vec3<double> arm = load3(start_of(i) + 4);
      add3(atom->x[i], alpha * load3(own + 3) + rotate(turn, arm) - arm);
    });
    orientations.write();
  }

  double max_alpha(double *direction) override {
    double largest = 1e-100;
    for (int k = 0; k < min_dof(); ++k) largest = std::max(largest, std::abs(direction[k]));
    return max_move / largest;
  }

private:
  static constexpr long start_stride = 7; // a quaternion and an offset from the centre

  template <class Action> void for_members(Action action) const {
    for (int i = 0; i < atom->nlocal; ++i)
      if (atom->mask[i] & groupbit) action(i);
  }

  long stride() const { return rigid ? 6 : 3; }
  long body(int i) const { return (rigid ? atom->molecule[i] : atom->tag[i]) - 1; }
  double *start_of(int i) { return &start[start_stride * (atom->tag[i] - 1)]; }

  void sum_over_ranks(double *values, std::size_t count) const {
    MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(count), MPI_DOUBLE, MPI_SUM, world);
  }

  Vec3<double> unwrapped(int i) const {
    double position[3];
    domain->unmap(atom->x[i], atom->image[i], position);
    return load3(position);
  }

  void find_centres() {
    sums.assign(4 * body_count, 0);
    for_members([&](int i) {
      add3(&sums[4 * body(i)], unwrapped(i));
      ++sums[4 * body(i) + 3];
    });
    sum_over_ranks(sums.data(), sums.size());
  }

  Vec3<double> offset(int i) const {
    const double *sum = &sums[4 * body(i)];
    return unwrapped(i) - (1 / sum[3]) * load3(sum);
  }

  Orientations orientations;
  bool rigid = false;
  long atom_count = 0, body_count = 0;
  std::vector<bool> held;    // bodies whose atoms are all pinned
  std::vector<double> start; // at the start of the line search
  std::vector<double> sums;  // the summed positions and the number of atoms of each body
};

const Registration<FixMinimizeOriented> registration{"fix", "minimize/oriented"};

} // namespace
} // namespace pyclathrin
