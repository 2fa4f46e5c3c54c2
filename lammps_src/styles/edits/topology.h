// Reads the bonds, the angles and the kinds of atoms out of LAMMPS. All ranks must make each call.
#pragma once

#include "lammps.h"
#include "lmptype.h"

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace pyclathrin {

// A type, then the IDs of the atoms; a bond's third is zero.
using Connections = std::vector<std::array<LAMMPS_NS::tagint, 4>>;

// Those of this rank, each once, without the ones that are broken or turned off.
Connections local_bonds(LAMMPS_NS::LAMMPS *lmp);
Connections local_angles(LAMMPS_NS::LAMMPS *lmp);

// Of the connections of all ranks, in whatever order they are.
std::uint64_t digest_of(LAMMPS_NS::LAMMPS *lmp, const Connections &own);
// The connections of all ranks, sorted, with a line for each.
std::string rows_of(LAMMPS_NS::LAMMPS *lmp, const Connections &own);

struct TypeSummary {
  int type;
  LAMMPS_NS::bigint count;
  std::array<double, 4> least, most; // the mass, then three diameters: zero for a point particle
};

// One for each type above `known_types` that has atoms.
std::vector<TypeSummary> summarise_types_above(LAMMPS_NS::LAMMPS *lmp, int known_types);

// Stops the run if the `mass` command has been given for one of those types in vain.
void require_masses_in_effect(LAMMPS_NS::LAMMPS *lmp, int known_types);

} // namespace pyclathrin
