#include "styles/meshless/rod_chains.h"

#include "atom.h"
#include "force.h"
#include "neighbor.h"

#include <algorithm>
#include <map>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

struct Links {
  std::vector<tagint> partners;
  std::vector<int> bond_types, angle_types; // the latter of the angles whose vertex it is
  bool is_odd = false;                      // outside the group, or in an angle that skips a bond
};

std::map<tagint, Links> links_of(const LAMMPS &lmp, int groupbit) {
  const Atom &atom = *lmp.atom;
  const Neighbor &lists = *lmp.neighbor;
  std::map<tagint, Links> links;
  for (int n = 0; n < lists.nbondlist; ++n)
    for (int end = 0; end < 2; ++end) {
      const int *const bond = lists.bondlist[n];
      Links &own = links[atom.tag[bond[end]]];
      own.partners.push_back(atom.tag[bond[1 - end]]);
      own.bond_types.push_back(bond[2]);
      own.is_odd = !(atom.mask[bond[end]] & groupbit);
    }
  for (int n = 0; n < lists.nanglelist; ++n) {
    const int *const angle = lists.anglelist[n];
    const std::vector<tagint> arms{atom.tag[angle[0]], atom.tag[angle[2]]};
    Links &vertex = links[atom.tag[angle[1]]];
    vertex.angle_types.push_back(angle[3]);
    if (!std::is_permutation(arms.begin(), arms.end(), vertex.partners.begin(),
                             vertex.partners.end()))
      for (int k = 0; k < 3; ++k) links[atom.tag[angle[k]]].is_odd = true;
  }
  return links;
}

bool is_uniform(const RodChain &chain, const std::map<tagint, Links> &links) {
  return std::all_of(chain.beads.begin(), chain.beads.end(), [&](tagint bead) {
    const Links &own = links.at(bead);
    const std::size_t bonds = own.partners.size();
    return !own.is_odd && own.bond_types == std::vector<int>(bonds, chain.bond_type) &&
           own.angle_types == std::vector<int>(bonds - 1, chain.angle_type);
  });
}

} // namespace

std::vector<RodChain> rod_chains(const LAMMPS &lmp, int groupbit) {
  const std::map<tagint, Links> links = links_of(lmp, groupbit);
  std::vector<RodChain> chains;
  for (const auto &[first, end] : links) {
    if (end.partners.size() != 1) continue;
    RodChain chain{{first, end.partners[0]}, end.bond_types[0]};
    const Links *last = &links.at(chain.beads.back());
    if (last->angle_types.empty()) continue;
    chain.angle_type = last->angle_types[0];
    while (last->partners.size() == 2) {
      const tagint previous = chain.beads[chain.beads.size() - 2];
      chain.beads.push_back(last->partners[last->partners[0] == previous]);
      last = &links.at(chain.beads.back());
    }
    const bool ends_plainly = last->partners.size() == 1 && first < chain.beads.back();
    if (ends_plainly && chain.beads.size() >= 3 && is_uniform(chain, links))
      chains.push_back(chain);
  }
  return chains;
}

} // namespace pyclathrin
