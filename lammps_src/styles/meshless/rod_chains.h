// The rods of a system on one rank, as its bonds and angles give them.
#pragma once

#include "pointers.h"

#include <vector>

namespace pyclathrin {

struct RodChain {
  std::vector<LAMMPS_NS::tagint> beads; // from one end to the other
  int bond_type = 0, angle_type = 0;
};

// Returns the chains of three or more beads that lie wholly in the group, and that have one type of
// bond, one type of angle at every inner bead, and no other angle. It reads the present bond lists.
std::vector<RodChain> rod_chains(const LAMMPS_NS::LAMMPS &lmp, int groupbit);

} // namespace pyclathrin
