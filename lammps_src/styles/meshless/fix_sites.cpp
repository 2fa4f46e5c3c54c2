#include "styles/meshless/fix_sites.h"

#include "styles/base/ranks.h"

#include <algorithm>

using namespace LAMMPS_NS;

namespace pyclathrin {

FixSites::FixSites(LAMMPS *lmp, int narg, char **arg)
    : FixMonteCarlo(lmp, narg, arg), energies(lmp, command) {
  if (!atom->tag_enable) args.fail("atoms need IDs");
  force_reneighbor = 1;
}

bool FixSites::read_common(const std::string &keyword) {
  if (keyword != "types") return read_shared(keyword);
  types.free = args.atom_type();
  types.bound = args.atom_type();
  if (types.free == types.bound) args.fail("'types' needs two different atom types");
  return true;
}

void FixSites::setup(int /*vflag*/) {
  energies.find_styles(types);
  schedule();
}

bool FixSites::is_site(int i) const {
  return (atom->mask[i] & groupbit) &&
         (atom->type[i] == types.free || atom->type[i] == types.bound);
}

void FixSites::make_moves(RandomStream &rng) {
  std::vector<long> states; // twice the ID, plus one for an inclusion
  for (int i = 0; i < atom->nlocal; ++i) {
    if (!is_site(i)) continue;
    if (atom->nspecial && atom->nspecial[i][0] > 0)
      error->one(FLERR, Error::NOLASTLINE,
                 "{}: atom {} has bonds, so it cannot change its type. Leave it out of the group",
                 command, atom->tag[i]);
    states.push_back(2L * atom->tag[i] + (atom->type[i] == types.bound));
  }
  states = gather_all(world, std::move(states));
  std::sort(states.begin(), states.end());
  std::vector<tagint> tags;
  std::vector<char> filled;
  for (const long own : states) {
    tags.push_back(static_cast<tagint>(own / 2));
    filled.push_back(static_cast<char>(own % 2));
  }

  std::vector<int> sites(atom->nlocal + atom->nghost, -1);
  for (int i = 0; i < static_cast<int>(sites.size()); ++i) {
    const auto found = std::lower_bound(tags.begin(), tags.end(), atom->tag[i]);
    if (found != tags.end() && *found == atom->tag[i])
      sites[i] = static_cast<int>(found - tags.begin());
  }
  const std::vector<LatticeGas::Term> &own = energies.terms(sites);
  if (comm->nprocs == 1) inclusions.assign(filled, own); // which saves a long copy
  else inclusions.assign(filled, gather_all(world, own));
  sweep(inclusions, tags, rng);
  for (int i = 0; i < static_cast<int>(sites.size()); ++i)
    if (sites[i] >= 0) atom->type[i] = inclusions.is_filled(sites[i]) ? types.bound : types.free;
}

} // namespace pyclathrin
