#include "styles/oriented/fix_nve_oriented.h"

#include "styles/base/fix_monte_carlo_base.h"
#include "styles/base/other_fixes.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"

#include "domain.h"
#include "force.h"
#include "group.h"

#include <atomic>
#include <cmath>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

const Registration<FixNveOriented> registration{"fix", "nve/oriented"};

constexpr int atoms_per_thread = 1500;

} // namespace

FixNveOriented::FixNveOriented(LAMMPS *lmp, int narg, char **arg)
    : Fix(lmp, narg, arg), orientations(lmp) {
  if (command() == "fix nve/oriented" && narg != 3)
    error->all(FLERR, "fix nve/oriented takes no arguments");
  orientations.require_atom_style(command());
  time_integrate = 1;
}

int FixNveOriented::setmask() {
  return FixConst::INITIAL_INTEGRATE | FixConst::POST_NEIGHBOR | FixConst::FINAL_INTEGRATE;
}

void FixNveOriented::init() {
  if (domain->dimension != 3) error->all(FLERR, "{} needs three dimensions", command());
  if (!runs_with_verlet(*update)) error->all(FLERR, "{} needs run_style verlet", command());
  check_other_integrators();
}

void FixNveOriented::check_other_integrators() {
  steered = 0;
  if (!time_integrate || update->whichflag != 1) return;
  for (const Fix *other : modify->get_fix_list()) {
    if (other == this || !other->time_integrate || group->dynamic[other->igroup] ||
        dynamic_cast<const FixMonteCarloBase *>(other))
      continue;
    if (style_of(*other) == "move") steered |= other->groupbit;
    else if (acts_on(lmp, *other, groupbit))
      error->all(FLERR, Error::NOLASTLINE,
                 "{} moves some of the atoms of {}, so they would take each step twice. Remove one "
                 "with unfix, or give the two separate groups",
                 name_of(*other), name_of(*this));
  }
}

void FixNveOriented::setup_post_neighbor() { post_neighbor(); }

// Atoms change their order only when neighbour lists are built.
void FixNveOriented::post_neighbor() {
  const std::string name = command();
  inverse_mass.assign(atom->nlocal, 0);
  inverse_inertia.assign(atom->nlocal, 0);
  span = {0, 0};
  for (int i = 0; i < atom->nlocal; ++i) {
    if (!(atom->mask[i] & groupbit)) continue;
    span = {span.end > 0 ? span.begin : i, i + 1};
    if (!(atom->mask[i] & steered)) inverse_mass[i] = 1 / atom->rmass[i];
    const double inertia = rotate ? orientations.sphere_inertia(name, i) : 0;
    if (inertia > 0) inverse_inertia[i] = 1 / inertia;
  }
}

oriented::Spheres FixNveOriented::spheres(double *quaternions) const {
  return {flat(atom->x),      flat(atom->v), flat(atom->f),       flat(atom->angmom),
          flat(atom->torque), quaternions,   inverse_mass.data(), inverse_inertia.data(),
          atom->tag,          rotate};
}

oriented::Step FixNveOriented::step() const { return {update->dt, force->ftm2v}; }

void FixNveOriented::on_threads(const std::function<void(Range)> &work) const {
  const int count = span.end - span.begin;
  const int threads = useful_threads(comm->nthreads, count, atoms_per_thread);
  in_parallel(threads, [&](int thread) {
    const auto [begin, end] = share_of(count, thread, threads);
    work({span.begin + begin, span.begin + end});
  });
}

void FixNveOriented::initial_integrate(int /*vflag*/) { kick_and_drift(nullptr); }

void FixNveOriented::kick_and_drift(const oriented::Bath *bath) {
  const oriented::Spheres all = spheres(rotate ? orientations.read(span.end, span.begin) : nullptr);
  std::atomic<int> failures = 0;
  on_threads([&](Range range) {
    failures +=
        dispatch([&](auto isa) { return oriented::kick_and_drift<isa>(all, range, step(), bath); });
  });
  if (failures > 0) report_runaway();
  if (rotate) orientations.write();
}

void FixNveOriented::kick_and_drift_around(
    const std::function<void(const oriented::Spheres &)> &middle) {
  const oriented::Spheres all = spheres(rotate ? orientations.read(span.end, span.begin) : nullptr);
  // Two steps of half the length; the first has the kick of both.
  const auto half_drift = [&](double kicks) {
    const oriented::Step half{update->dt / 2, kicks * force->ftm2v};
    on_threads([&](Range range) {
      dispatch([&](auto isa) { return oriented::kick_and_drift<isa>(all, range, half, nullptr); });
    });
  };
  half_drift(2);
  middle(all);
  half_drift(0);
  report_runaway();
  if (rotate) orientations.write();
}

void FixNveOriented::final_integrate() {
  const oriented::Spheres all = spheres(nullptr);
  on_threads([&](Range range) {
    dispatch([&](auto isa) { oriented::half_kick<isa>(all, range, step()); });
  });
}

// Stops the run at the first atom that has run away, if one has.
void FixNveOriented::report_runaway() const {
  for (int i = 0; i < atom->nlocal; ++i) {
    const Vec3<double> velocity = load3(atom->v[i]);
    const Vec3<double> turn = (update->dt * inverse_inertia[i]) * load3(atom->angmom[i]);
    const double speed = std::sqrt(dot(velocity, velocity));
    const double angle = std::sqrt(dot(turn, turn));
    if (std::isfinite(speed) && angle <= oriented::max_turn) continue;
    error->one(FLERR, Error::NOLASTLINE,
               "{}: atom {} has speed {:.4g} and turns by {:.4g} radians in step {}. Shorten the "
               "time step or remove overlaps",
               command(), atom->tag[i], speed, angle, update->ntimestep);
  }
}

} // namespace pyclathrin
