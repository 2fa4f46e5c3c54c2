#include "styles/patchy/bond_oriented.h"

#include "styles/base/arguments.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"
#include "styles/oriented/compute_bond_energy.h"

#include <cmath>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

const Registration<BondOriented> registration{"bond", "oriented"};
const Registration<ComputeBondEnergy> terms_registration{"compute", "oriented/energy"};

constexpr int record_version = 2;
constexpr double most_aligned = 0.99; // the cosine between a bending and a twist vector
constexpr double radians_per_degree = M_PI / 180;

// At a hub the twist vector is the axis that points into a cage.
double pucker_of(const patchy::BondEnd &end) {
  return std::acos(-dot(end.bend, end.twist)) / radians_per_degree;
}

patchy::BondEnd read_end(Arguments &args) {
  const patchy::BondEnd end{args.unit_vector(), args.unit_vector()};
  if (std::abs(dot(end.bend, end.twist)) > most_aligned)
    args.fail("a twist vector lies along its bending vector, where the twist angle is undefined");
  return end;
}

} // namespace

BondOriented::BondOriented(LAMMPS *lmp) : KernelBond(lmp, "oriented", record_version) {}

void BondOriented::allocate() {
  types.resize(table_size());
  for (auto *values : {&k, &bend, &twist, &pucker, &torsion}) values->resize(table_size());
}

void BondOriented::coeff(int narg, char **arg) {
  allocate();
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
  int first = 0, last = 0;
  utils::bounds(FLERR, arg[0], 1, atom->nbondtypes, first, last, error);
  for (int type = first; type <= last; ++type) store(type, given);
}

void BondOriented::store(int type, const BondType &given) {
  types[type] = given;
  k[type] = given.coefficients.k;
  bend[type] = given.coefficients.bend;
  twist[type] = given.coefficients.twist;
  pucker[type] = pucker_of(given.coefficients.end_i);
  torsion[type] = 0;
  setflag[type] = 1;
}

BondOriented::BondType BondOriented::current(int type) const {
  BondType now = without_torsion(type);
  if (torsion[type] == 0) return now;
  patchy::BondEnd &end = now.coefficients.end_j;
  const double half = torsion[type] * radians_per_degree / 2;
  end.twist = rotate(Quaternion<double>{std::cos(half), std::sin(half) * end.bend}, end.twist);
  return now;
}

BondOriented::BondType BondOriented::without_torsion(int type) const {
  BondType now = types[type];
  now.coefficients.k = k[type];
  now.coefficients.bend = bend[type];
  now.coefficients.twist = twist[type];
  if (patchy::BondEnd &end = now.coefficients.end_i; pucker[type] != pucker_of(end)) {
    const double angle = pucker[type] * radians_per_degree;
    if (!(std::abs(std::cos(angle)) <= most_aligned))
      error->one(FLERR, Error::NOLASTLINE,
                 "bond_style oriented: the pucker of bond type {} is {} at step {}, but must be "
                 "from 9 to 171 degrees",
                 type, pucker[type], update->ntimestep);
    end.bend = std::sin(angle) * unit(reject(end.bend, end.twist)) - std::cos(angle) * end.twist;
  }
  return now;
}

double BondOriented::equilibrium_distance(int type) { return types[type].coefficients.length; }

bool BondOriented::starts_at(int type, int i, int j) const {
  const BondType &bond = types[type];
  if (bond.atom_type_i == bond.atom_type_j) return atom->tag[i] < atom->tag[j];
  return atom->type[i] == bond.atom_type_i;
}

IndexPair BondOriented::ends_of(int type, int first, int second) {
  const BondType &bond = types[type];
  const bool forward = starts_at(type, first, second);
  const IndexPair pair = forward ? IndexPair{first, second} : IndexPair{second, first};
  if (atom->type[pair.i] != bond.atom_type_i || atom->type[pair.j] != bond.atom_type_j)
    error->one(FLERR, Error::NOLASTLINE,
               "bond_style oriented: atoms {} and {} have types {} and {} at step {}, but the "
               "bond_coeff of their bond type {} goes from type {} to type {}",
               atom->tag[first], atom->tag[second], atom->type[first], atom->type[second],
               update->ntimestep, type, bond.atom_type_i, bond.atom_type_j);
  return pair;
}

int BondOriented::evaluate(int type, const PairTask &task) const {
  return dispatch(
      [&](auto isa) { return patchy::oriented_bonds<isa>(current(type).coefficients, task); });
}

void BondOriented::write_restart(FILE *file) {
  write_restart_settings(file);
  allocate();
  for (int type = 1; type <= atom->nbondtypes; ++type)
    write_values(file, setflag[type], without_torsion(type), torsion[type]);
}

void BondOriented::read_restart(FILE *file) {
  read_restart_settings(file);
  allocate();
  for (int type = 1; type <= atom->nbondtypes; ++type) {
    int is_set = 0;
    BondType stored{};
    read_values(lmp, file, is_set, stored);
    if (is_set) store(type, stored);
    if (stored_version > 1) read_values(lmp, file, torsion[type]);
  }
}

void *BondOriented::extract(const char *name, int &dimension) {
  dimension = 1;
  const std::string wanted = name;
  if (wanted == "k") return k.data();
  if (wanted == "pucker") return pucker.data();
  if (wanted == "torsion") return torsion.data();
  if (wanted == "bend") return bend.data();
  return wanted == "twist" ? twist.data() : nullptr;
}

} // namespace pyclathrin
