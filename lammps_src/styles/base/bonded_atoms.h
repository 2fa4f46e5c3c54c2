// The atoms that bonds, angles, dihedrals and impropers join.
#pragma once

#include "atom.h"

#include <initializer_list>

namespace pyclathrin {

// Calls visit(kind, type, ID) for each atom of each such term that this rank holds and that
// delete_bonds has not turned off. `kind` is "bond", "angle", "dihedral" or "improper".
template <class Visit> void for_bonded_atoms(const LAMMPS_NS::Atom &atom, Visit visit) {
  const auto each = [&](const char *kind, const int *counts, int **types,
                        std::initializer_list<LAMMPS_NS::tagint **> members) {
    for (int i = 0; counts && i < atom.nlocal; ++i)
      for (int k = 0; k < counts[i]; ++k) {
        if (types[i][k] <= 0) continue;
        visit(kind, types[i][k], atom.tag[i]);
        for (LAMMPS_NS::tagint **member : members) visit(kind, types[i][k], member[i][k]);
      }
  };
  each("bond", atom.num_bond, atom.bond_type, {atom.bond_atom});
  each("angle", atom.num_angle, atom.angle_type, {atom.angle_atom1, atom.angle_atom3});
  each("dihedral", atom.num_dihedral, atom.dihedral_type,
       {atom.dihedral_atom1, atom.dihedral_atom3, atom.dihedral_atom4});
  each("improper", atom.num_improper, atom.improper_type,
       {atom.improper_atom1, atom.improper_atom3, atom.improper_atom4});
}

} // namespace pyclathrin
