// What fix segmented asks of the box, the mesh and the other fixes.
// Faults are thrown as std::runtime_error.
#pragma once

#include "kernels/segmented/coat.h"

#include "fix.h"

#include <cstdint>
#include <string>
#include <vector>

namespace pyclathrin::segmented {

void require(bool condition, const std::string &cause);

void check_box(LAMMPS_NS::LAMMPS *lmp, const Parameters &parameters);
void check_width(const Coat &coat);
void check_sheet(const Coat &coat);

struct OtherFixes {
  OtherFixes() = default;
  OtherFixes(LAMMPS_NS::LAMMPS *lmp, const LAMMPS_NS::Fix &own);

  bool push = false;                 // the proteins
  std::vector<std::int64_t> periods; // of those that look at the atoms
};

} // namespace pyclathrin::segmented
