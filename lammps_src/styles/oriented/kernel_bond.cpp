#include "styles/oriented/kernel_bond.h"

#include "styles/base/arguments.h"
#include "styles/base/support.h"

#include "domain.h"
#include "force.h"
#include "memory.h"
#include "neighbor.h"

#include <algorithm>
#include <cmath>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {

KernelBond::KernelBond(LAMMPS *lmp, const std::string &style, int restart_version)
    : ForceStyle(lmp, "bond_style " + style, restart_version) {
  writedata = 0;
}

KernelBond::~KernelBond() {
  if (allocated) memory->destroy(setflag);
}

int KernelBond::table_size() {
  const int size = atom->nbondtypes + 1;
  if (!allocated) {
    memory->create(setflag, size, "bond:setflag");
    std::fill_n(setflag, size, 0);
    allocated = 1;
  }
  return size;
}

IndexPair KernelBond::oriented_ends(int type, int first, int second) {
  for (const int end : {first, second})
    if (atom->ellipsoid[end] < 0) orientations.require_orientation(command, end);
  return ends_of(type, first, second);
}

void KernelBond::init_style() { orientations.require_atom_style(command); }

void KernelBond::sort_bonds() {
  batches.reset(atom->nbondtypes + 1);
  bonded.clear();
  std::vector<char> is_bonded(atom->nlocal + atom->nghost);
  for (int n = 0; n < neighbor->nbondlist; ++n) {
    const int *bond = neighbor->bondlist[n];
    const auto [i, j] = oriented_ends(bond[2], bond[0], bond[1]);
    batches.add(bond[2], i, j);
    for (const int end : {i, j})
      if (!std::exchange(is_bonded[end], 1)) bonded.push_back(end);
  }
}

void KernelBond::compute(int eflag, int vflag) {
  ev_init(eflag, vflag);
  if (neighbor->ago == 0) sort_bonds();
  const int count = atom->nlocal + atom->nghost;
  const Particles particles = particles_of(
      *atom,
      bonded.size() < count / 2U ? orientations.read_some(bonded, count) : orientations.read(count),
      force->newton_bond);
  const Precision now = precision_now();
  const auto kernel = [&](int type, const PairTask &task) { return evaluate(type, task); };
  if (eflag_global) std::fill_n(energy_terms, max_energy_terms, 0.0);
  const std::int64_t intact =
      evflag ? batches.apply_and_visit(kernel, particles, now,
                                       [&](int, const PairResult &bond) { tally(bond); })
             : batches.apply(kernel, particles, now, comm->nthreads);
  if (intact != batches.pair_count()) report_broken_bond();
}

void KernelBond::tally(const PairResult &bond) {
  const int nlocal = atom->nlocal;
  const Vec3<double> d = load3(atom->x[bond.i]) - load3(atom->x[bond.j]);
  ev_tally_xyz(bond.i, bond.j, nlocal, force->newton_bond,
               bond.energy[0] + bond.energy[1] + bond.energy[2], bond.force.x, bond.force.y,
               bond.force.z, d.x, d.y, d.z);
  if (!eflag_global) return;
  const double share = force->newton_bond || std::max(bond.i, bond.j) < nlocal ? 1 : 0.5;
  for (int term = 0; term < max_energy_terms; ++term)
    energy_terms[term] += share * bond.energy[term];
}

void KernelBond::report_broken_bond() {
  for (int type = 1; type < batches.count(); ++type)
    for (const auto [i, j] : batches[type]) {
      const Vec3<double> d = load3(atom->x[i]) - load3(atom->x[j]);
      const double distance = std::sqrt(dot(d, d));
      if (distance < longest_stretch * equilibrium_distance(type)) continue;
      error->one(FLERR, Error::NOLASTLINE,
                 "{}: the bond of atoms {} and {} is {:.4g} long at step {}, over "
                 "three times its rest length. Shorten the time step, remove overlaps, or raise "
                 "'comm_modify cutoff' if the bond crosses a boundary",
                 command, atom->tag[i], atom->tag[j], distance, update->ntimestep);
    }
}

// For compute bond/local, which passes any image of the atoms. The force is the radial part.
double KernelBond::single(int type, double /*distance_squared*/, int i, int j,
                          double &force_over_r) {
  const IndexPair ends = oriented_ends(type, i, j);
  double positions[6] = {};
  double quaternions[8] = {};
  const int image_j = domain->closest_image(ends.i, ends.j);
  const Vec3<double> d = load3(atom->x[image_j]) - load3(atom->x[ends.i]);
  store3(positions + 3, d);
  orientations.read_one(ends.i, quaternions);
  orientations.read_one(ends.j, quaternions + 4);
  const IndexPair pair{0, 1};
  PairResult result{};
  evaluate(type,
           {&pair, 1, {positions, quaternions, nullptr, nullptr, 0}, Precision::full, &result});
  force_over_r = -dot(result.force, d) / dot(d, d);
  return result.energy[0] + result.energy[1] + result.energy[2];
}

double KernelBond::memory_usage() { return Bond::memory_usage() + batches.bytes(); }

} // namespace pyclathrin
