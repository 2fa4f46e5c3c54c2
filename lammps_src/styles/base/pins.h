// The fixes that pin atoms by taking forces away: setforce, freeze, planeforce, lineforce and
// aveforce. Our noise and our moves are no forces, so they must ask. LAMMPS hides a fix's settings,
// so we hand it forces and see what is left. That spoils its output until its next post_force:
// ask before the forces of a step. All ranks must make each call.
#pragma once

#include "kernels/sampling/freedom.h"

#include "fix.h"

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace pyclathrin {

class Pins {
public:
  Pins() = default;
  // Those on the atoms of a group. Errors start with `command`.
  Pins(LAMMPS_NS::LAMMPS *lmp, std::string command, int groupbit);
  // Those on the owned atoms for which `is_member` holds.
  Pins(LAMMPS_NS::LAMMPS *lmp, std::string command, std::function<bool(int)> is_member);

  bool empty() const { return fixes.empty(); }
  const std::vector<LAMMPS_NS::Fix *> &list() const { return fixes; }

  // Lets them act on the atoms' present forces.
  void apply() const;

  // Calls `push`, which adds to zeroed forces and torques, and then `use`, which finds in them what
  // the pins let through. The atoms get their own back.
  void filter(const std::function<void()> &push, const std::function<void()> &use);

  // What the pins leave of a force on each owned atom; it need not be a projection.
  const std::vector<Freedom> &responses();
  // The same for the members; an error unless each is held to a point, line or plane.
  const std::vector<Freedom> &freedoms();
  // The same for moves without inertia, on one rank. It is also an error if a pin sets a force that
  // is not zero, or if the pinned atoms change.
  const std::vector<Freedom> &lasting_freedoms();

  // Stops the run with "COMMAND: fix ID (STYLE) CAUSE". One rank may call it alone.
  [[noreturn]] void refuse(const std::string &cause) const;

private:
  void measure_offsets();
  void apply_without_offsets() const;

  LAMMPS_NS::LAMMPS *lmp = nullptr;
  std::string command;
  std::function<bool(int)> is_member;
  std::vector<LAMMPS_NS::Fix *> fixes;
  std::vector<double> offsets; // the forces that the pins make of none
  std::vector<Freedom> found;
  std::vector<LAMMPS_NS::tagint> first_pinned;
  bool has_looked = false;
};

} // namespace pyclathrin
