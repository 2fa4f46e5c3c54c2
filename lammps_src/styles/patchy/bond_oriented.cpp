#include "styles/patchy/bond_oriented.h"

#include "styles/arguments.h"
#include "styles/registry.h"
#include "styles/support.h"

#include "domain.h"
#include "force.h"
#include "memory.h"
#include "neighbor.h"

#include <algorithm>
#include <cmath>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

const Registration<BondOriented> registration{"bond", "oriented"};

constexpr int restart_version = 1;

patchy::BondEnd read_end(Arguments &args) {
  const patchy::BondEnd end{args.unit_vector(), args.unit_vector()};
  if (std::abs(dot(end.bend, end.twist)) > 0.99)
    args.fail("a twist vector lies along its bending vector, where the twist angle is undefined");
  return end;
}

} // namespace

BondOriented::BondOriented(LAMMPS *lmp) : Bond(lmp), orientations(lmp) { writedata = 0; }

BondOriented::~BondOriented() {
  if (allocated) memory->destroy(setflag);
}

void BondOriented::allocate() {
  const int size = atom->nbondtypes + 1;
  memory->create(setflag, size, "oriented:setflag");
  std::fill_n(setflag, size, 0);
  types.resize(size);
  for (auto *values : {&k, &bend, &twist}) values->resize(size);
  allocated = 1;
}

void BondOriented::settings(int narg, char **arg) {
  for (Arguments args(lmp, "bond_style oriented", narg, arg); !args.done();) {
    args.keyword({"precision"});
    precision = args.precision();
  }
}

void BondOriented::coeff(int narg, char **arg) {
  if (!allocated) allocate();
  Arguments args(lmp, "bond_coeff for oriented", narg, arg, 1);
  BondType given{};
  patchy::BondCoefficients &c = given.coefficients;
  while (!args.done()) {
    const auto &key = args.keyword({"k", "length", "bend", "twist", "from", "to"});
    if (key == "k") c.k = args.non_negative();
    else if (key == "length") c.length = args.positive();
    else if (key == "bend") c.bend = args.non_negative();
    else if (key == "twist") c.twist = args.non_negative();
    else {
      (key == "from" ? given.atom_type_i : given.atom_type_j) = args.atom_type();
      (key == "from" ? c.end_i : c.end_j) = read_end(args);
    }
  }
  args.require({"k", "length", "bend", "twist", "from", "to"});
  if (given.atom_type_i == given.atom_type_j)
    args.fail("'from' and 'to' must be different atom types, which tell the two ends apart");
  int first = 0, last = 0;
  utils::bounds(FLERR, arg[0], 1, atom->nbondtypes, first, last, error);
  for (int type = first; type <= last; ++type) store(type, given);
}

void BondOriented::store(int type, const BondType &given) {
  types[type] = given;
  k[type] = given.coefficients.k;
  bend[type] = given.coefficients.bend;
  twist[type] = given.coefficients.twist;
  setflag[type] = 1;
}

BondOriented::BondType BondOriented::current(int type) const {
  BondType now = types[type];
  now.coefficients.k = k[type];
  now.coefficients.bend = bend[type];
  now.coefficients.twist = twist[type];
  return now;
}

void BondOriented::init_style() { orientations.require_atom_style("bond_style oriented"); }

double BondOriented::equilibrium_distance(int type) { return types[type].coefficients.length; }

IndexPair BondOriented::directed(int type, int first, int second) const {
  const BondType &bond = types[type];
  const bool forward = atom->type[first] == bond.atom_type_i;
  const IndexPair pair = forward ? IndexPair{first, second} : IndexPair{second, first};
  if (atom->type[pair.i] != bond.atom_type_i || atom->type[pair.j] != bond.atom_type_j)
    error->one(FLERR, Error::NOLASTLINE,
               "bond_style oriented: atoms {} and {} have types {} and {} at step {}, but the "
               "bond_coeff of their bond type {} goes from type {} to type {}",
               atom->tag[first], atom->tag[second], atom->type[first], atom->type[second],
               update->ntimestep, type, bond.atom_type_i, bond.atom_type_j);
  if (atom->ellipsoid[first] < 0 || atom->ellipsoid[second] < 0)
    for (const int end : {first, second})
      orientations.require_orientation("bond_style oriented", end);
  return pair;
}

void BondOriented::sort_bonds() {
  batches.reset(atom->nbondtypes + 1);
  for (int n = 0; n < neighbor->nbondlist; ++n) {
    const int *bond = neighbor->bondlist[n];
    const auto [i, j] = directed(bond[2], bond[0], bond[1]);
    batches.add(bond[2], i, j);
  }
}

int BondOriented::evaluate(int type, const PairTask &task) const {
  return dispatch(
      [&](auto isa) { return patchy::oriented_bonds<isa>(current(type).coefficients, task); });
}

void BondOriented::compute(int eflag, int vflag) {
  ev_init(eflag, vflag);
  if (neighbor->ago == 0) sort_bonds();
  const Particles particles =
      particles_of(*atom, orientations.read(atom->nlocal + atom->nghost), force->newton_bond);
  const Precision now = precision_now(*update, precision);
  const auto kernel = [&](int type, const PairTask &task) { return evaluate(type, task); };
  if (eflag_global) std::fill_n(energy_terms, max_energy_terms, 0.0);
  const std::int64_t intact =
      evflag ? batches.apply_and_visit(kernel, particles, now,
                                       [&](int, const PairResult &bond) { tally(bond); })
             : batches.apply(kernel, particles, now, comm->nthreads);
  if (intact != batches.pair_count()) report_broken_bond();
}

void BondOriented::tally(const PairResult &bond) {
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

void BondOriented::report_broken_bond() const {
  for (int type = 1; type < batches.count(); ++type)
    for (const auto [i, j] : batches[type]) {
      const Vec3<double> d = load3(atom->x[i]) - load3(atom->x[j]);
      const double distance = std::sqrt(dot(d, d));
      if (distance < types[type].coefficients.longest()) continue;
      error->one(FLERR, Error::NOLASTLINE,
                 "bond_style oriented: the bond of atoms {} and {} is {:.4g} long at step {}, over "
                 "three times its rest length. Shorten the time step, remove overlaps, or raise "
                 "'comm_modify cutoff' if the bond crosses a boundary",
                 atom->tag[i], atom->tag[j], distance, update->ntimestep);
    }
}

// For compute bond/local, which passes any image of the atoms. The force is the radial part.
double BondOriented::single(int type, double /*distance_squared*/, int i, int j,
                            double &force_over_r) {
  const IndexPair ends = directed(type, i, j);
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

void BondOriented::write_restart_settings(FILE *file) {
  write_values(file, restart_version, precision);
}

void BondOriented::read_restart_settings(FILE *file) {
  int version = 0;
  read_values(lmp, file, version, precision);
  require_restart_version(lmp, "bond_style oriented", version, restart_version);
}

void BondOriented::write_restart(FILE *file) {
  write_restart_settings(file);
  if (!allocated) allocate();
  for (int type = 1; type <= atom->nbondtypes; ++type)
    write_values(file, setflag[type], current(type));
}

void BondOriented::read_restart(FILE *file) {
  read_restart_settings(file);
  allocate();
  for (int type = 1; type <= atom->nbondtypes; ++type) {
    int is_set = 0;
    BondType stored{};
    read_values(lmp, file, is_set, stored);
    if (is_set) store(type, stored);
  }
}

void *BondOriented::extract(const char *name, int &dimension) {
  dimension = 1;
  const std::string wanted = name;
  if (wanted == "k") return k.data();
  if (wanted == "bend") return bend.data();
  return wanted == "twist" ? twist.data() : nullptr;
}

double BondOriented::memory_usage() { return Bond::memory_usage() + batches.bytes(); }

} // namespace pyclathrin
