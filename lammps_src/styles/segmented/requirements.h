// What fix segmented asks of the box, the mesh and the other fixes.
// Faults are thrown as std::runtime_error.
#pragma once

#include "kernels/segmented/coat.h"
#include "styles/base/pins.h"
#include "styles/segmented/settings.h"

#include "fix.h"

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace pyclathrin::segmented {

void require(bool condition, const std::string &cause);

void check_box(LAMMPS_NS::LAMMPS *lmp, const Parameters &parameters);
void check_width(const Coat &coat);
void check_sheet(const Coat &coat);
void check_bonds(LAMMPS_NS::LAMMPS *lmp, const Settings &settings);

// With a chemostat, all atoms of a type get the same groups, so a force must act on all or none.
void check_pushed_groups(LAMMPS_NS::LAMMPS *lmp, const Settings &settings);

// Stops the run if a pinned protein could be moved by a click or removed by the chemostat.
void check_pinned_proteins(const Coat &coat, const Pins &pins);

// Whether the pair style can put a force on atoms of this type.
bool has_pair_force(LAMMPS_NS::LAMMPS *lmp, int type);

struct OtherFixes {
  OtherFixes() = default;
  // `is_moved` tells the owned atoms that `own` moves: the proteins, and the nodes of its mesh.
  OtherFixes(LAMMPS_NS::LAMMPS *lmp, const LAMMPS_NS::Fix &own,
             const std::function<bool(int)> &is_moved);

  bool push = false; // the proteins
  bool barostat = false;
  std::vector<std::int64_t> periods; // of those that look at the atoms
};

} // namespace pyclathrin::segmented
