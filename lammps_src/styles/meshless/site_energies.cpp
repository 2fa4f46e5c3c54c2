#include "styles/meshless/site_energies.h"

#include "kernels/math/quaternion.h"
#include "styles/base/special_pairs.h"
#include "styles/base/support.h"

#include "comm.h"
#include "domain.h"
#include "group.h"
#include "neigh_list.h"

#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

bool acts_between(const Pair &pair, int type_i, int type_j) {
  return !pair.list || !pair.list->ijskip || !pair.list->ijskip[type_i][type_j];
}

bool are_paired(const LAMMPS &lmp, int i, int j) {
  const Neighbor &rules = *lmp.neighbor;
  const int shared_groups = lmp.atom->mask[i] & lmp.atom->mask[j];
  return (shared_groups & lmp.group->bitmask[rules.includegroup]) &&
         !(rules.exclude && are_atoms_excluded(lmp, i, j));
}

} // namespace

SiteEnergies::SiteEnergies(LAMMPS *lmp, std::string command)
    : lmp(lmp), command(std::move(command)), orientations(lmp) {
  orientations.require_atom_style(this->command);
}

void SiteEnergies::fail(const std::string &cause) const {
  lmp->error->all(FLERR, Error::NOLASTLINE, "{}: {}", command, cause);
}

void SiteEnergies::find_styles(SiteTypes given) {
  types = given;
  Force &force = *lmp->force;
  membrane = dynamic_cast<const PairMeshless *>(force.pair_match("meshless", 1));
  if (!membrane) fail("it needs exactly one pair_style meshless");
  if (utils::strmatch(force.pair_style, "^hybrid/[sm]"))
    fail(fmt::format("it cannot follow pair_style {}. Use hybrid or hybrid/overlay",
                     force.pair_style));
  for (int type = 1; type <= lmp->atom->ntypes; ++type) {
    if (are_types_excluded(*lmp->neighbor, types.free, type) !=
        are_types_excluded(*lmp->neighbor, types.bound, type))
      fail(fmt::format("neigh_modify exclude treats types {} and {} differently, and its moves "
                       "would ignore that. Exclude by group",
                       types.free, types.bound));
    if (acts_between(*membrane, types.free, type) != acts_between(*membrane, types.bound, type))
      fail(fmt::format("pair_style meshless must act on types {} and {} alike, but only one of "
                       "them has it with type {}",
                       types.free, types.bound, type));
  }

  others.clear();
  if (force.pair == membrane) return;
  // LAMMPS lists a hybrid's styles only by patterns, and none may match the word "hybrid" itself.
  for (const char *pattern : {"^[^h]", "^h[^y]"}) {
    Pair *last = nullptr;
    for (int number = 1;; ++number) {
      Pair *const pair = force.pair_match(pattern, 0, number);
      if (!pair || pair == last) break;
      if (pair != membrane) take_other(pair, force.pair_match_ptr(pair));
      last = pair;
    }
  }
}

void SiteEnergies::take_other(Pair *pair, const std::string &name) {
  bool acts = false;
  for (int type = 1; type <= lmp->atom->ntypes; ++type)
    acts = acts || acts_between(*pair, types.free, type) || acts_between(*pair, types.bound, type);
  if (!acts || !pair->compute_flag) return;
  const auto *oriented = dynamic_cast<const PairEnergy *>(pair);
  if (!oriented && (!pair->single_enable || pair->manybody_flag || pair->tail_flag))
    fail(fmt::format("pair style {} acts on type {} or {}, but its energy is not a sum over pairs "
                     "that it can give one by one",
                     name, types.free, types.bound));
  if (lmp->comm->mode != Comm::SINGLE) fail("in a hybrid it needs comm_modify mode single");
  others.push_back({pair, oriented});
}

// Anew for each sweep, as fix adapt may have changed the coefficients. Returns the longest range.
double SiteEnergies::read_particles() {
  const Atom &atom = *lmp->atom;
  if (membrane->coefficients_of(types.free).epsilon !=
      membrane->coefficients_of(types.bound).epsilon)
    fail(fmt::format("types {} and {} must have the same epsilon", types.free, types.bound));
  double range = meshless::alignment_range;
  rigidities.resize(atom.ntypes + 1);
  for (int type = 1; type <= atom.ntypes; ++type) {
    const meshless::TypeCoefficients own = membrane->coefficients_of(type);
    rigidities[type] = {own.stiffness, own.curvature};
    for (const int site : {types.free, types.bound})
      range = std::max(range, std::sqrt(lmp->force->pair->cutsq[site][type]));
  }
  for (int c = 0; c < 3; ++c)
    if (lmp->domain->periodicity[c] && lmp->domain->prd[c] < range)
      fail("the box is so thin that a site would be its own neighbour");
  const int total = atom.nlocal + atom.nghost;
  const double *quaternions = orientations.read(total);
  directors.resize(total);
  for (int i = 0; i < total; ++i) directors[i] = director(load4(quaternions + 4L * i));
  return range;
}

const std::vector<LatticeGas::Term> &SiteEnergies::terms(const std::vector<int> &sites) {
  const Atom &atom = *lmp->atom;
  const double range = read_particles();
  const meshless::LongList near =
      search.find({flat(atom.x), atom.nlocal, atom.nlocal + atom.nghost, nullptr}, range);
  fields.assign(atom.nlocal, 0);
  found.clear();
  for (int entry = 0; entry < near.count; ++entry) {
    const int i = near.members[entry];
    for (int k = 0; k < near.lengths[i]; ++k) {
      const int j = near.neighbours[i][k];
      if (sites[i] >= 0) add_pair(i, j, sites);
      else if (sites[j] >= 0) add_pair(j, i, sites);
    }
  }
  for (int i = 0; i < atom.nlocal; ++i)
    if (sites[i] >= 0) found.push_back({sites[i], sites[i], fields[i]});
  return found;
}

// Atom i is a site, and j may be one.
void SiteEnergies::add_pair(int i, int j, const std::vector<int> &sites) {
  if (!are_paired(*lmp, i, j)) return;
  const Atom &atom = *lmp->atom;
  const Vec3<double> apart = load3(atom.x[i]) - load3(atom.x[j]);
  const double squared = dot(apart, apart);
  meshless::PairShape shape;
  if (squared < meshless::alignment_range * meshless::alignment_range &&
      acts_between(*membrane, atom.type[i], atom.type[j]))
    shape = {apart, directors[i], directors[j]};
  const auto energy = [&](int type_i, int type_j) {
    const double own = shape.energy(rigidities[type_i], rigidities[type_j]);
    return others.empty() ? own : own + other_energy(i, j, type_i, type_j, squared);
  };

  const int partner = sites[j] >= 0 ? types.free : atom.type[j];
  const double neither = energy(types.free, partner), first = energy(types.bound, partner);
  if (i < atom.nlocal) fields[i] += first - neither;
  if (sites[j] < 0) return;
  const double second = energy(types.free, types.bound);
  const double coupling = energy(types.bound, types.bound) - first - second + neither;
  if (i < atom.nlocal) found.push_back({sites[i], sites[j], coupling});
  if (j >= atom.nlocal) return;
  fields[j] += second - neither;
  found.push_back({sites[j], sites[i], coupling});
}

double SiteEnergies::other_energy(int i, int j, int type_i, int type_j,
                                  double squared_distance) const {
  double sum = 0, unused_force = 0;
  for (const auto [pair, oriented] : others)
    if (acts_between(*pair, type_i, type_j) && squared_distance < pair->cutsq[type_i][type_j])
      sum += oriented ? oriented->energy_between(i, j, type_i, type_j)
                      : pair->single(i, j, type_i, type_j, squared_distance, 1, 1, unused_force);
  return sum;
}

} // namespace pyclathrin
