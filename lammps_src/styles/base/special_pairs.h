// Pairs that special_bonds or neigh_modify take out, for styles that have loops of their own.
#pragma once

#include "atom.h"
#include "error.h"
#include "force.h"
#include "lammps.h"
#include "neighbor.h"

#include <algorithm>
#include <string_view>

namespace pyclathrin {

// For an entry of the neighbour list of atom `i`, in a style that cannot weight a pair: whether
// special_bonds gives it the weight zero. A weight other than zero or one is an error.
inline bool is_switched_off(LAMMPS_NS::LAMMPS *lmp, std::string_view command, int i, int entry) {
  if ((entry & NEIGHMASK) == entry) return false;
  const double weight = lmp->force->special_lj[entry >> SBBITS & 3];
  if (weight != 0 && weight != 1)
    lmp->error->one(FLERR, LAMMPS_NS::Error::NOLASTLINE,
                    "{}: special_bonds gives atoms {} and {} the weight {}, but it must be 0 or 1",
                    command, lmp->atom->tag[i], lmp->atom->tag[entry & NEIGHMASK], weight);
  return weight == 0;
}

inline bool are_types_excluded(const LAMMPS_NS::Neighbor &rules, int type_i, int type_j) {
  for (int k = 0; k < rules.nex_type; ++k)
    if (std::minmax(rules.ex1_type[k], rules.ex2_type[k]) == std::minmax(type_i, type_j))
      return true;
  return false;
}

// Whether `neigh_modify exclude` keeps two atoms out of the lists. Only during a run.
inline bool are_atoms_excluded(const LAMMPS_NS::LAMMPS &lmp, int i, int j) {
  const LAMMPS_NS::Neighbor &rules = *lmp.neighbor;
  const LAMMPS_NS::Atom &atom = *lmp.atom;
  const auto in_groups = [&](int first, int second) {
    return (atom.mask[i] & first) && (atom.mask[j] & second);
  };
  for (int k = 0; k < rules.nex_group; ++k)
    if (in_groups(rules.ex1_bit[k], rules.ex2_bit[k]) ||
        in_groups(rules.ex2_bit[k], rules.ex1_bit[k]))
      return true;
  for (int k = 0; k < rules.nex_mol; ++k)
    if (in_groups(rules.ex_mol_bit[k], rules.ex_mol_bit[k]) &&
        (atom.molecule[i] == atom.molecule[j]) == (rules.ex_mol_intra[k] != 0))
      return true;
  return are_types_excluded(rules, atom.type[i], atom.type[j]);
}

} // namespace pyclathrin
