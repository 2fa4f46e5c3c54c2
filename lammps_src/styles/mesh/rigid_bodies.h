// The molecules of fix rigid/small under a stretch of the box: only their centres scale.
#pragma once

#include "kernels/math/vec3.h"

#include "fix.h"

#include <vector>

namespace pyclathrin {

class RigidBodies {
public:
  explicit RigidBodies(LAMMPS_NS::LAMMPS *lmp) : lmp(lmp) {}

  void clear() { fixes.clear(); }
  void add(LAMMPS_NS::Fix &fix) { fixes.push_back(&fix); }

  // Finds the present centres, on all ranks together. Returns false unless bodies are molecules.
  bool measure();
  // From its body's centre to an owned or ghost atom, or zero if it is in none.
  double arm(int i, int axis) const;
  // The atoms of all bodies, less one for each body.
  LAMMPS_NS::bigint riders() const { return rider_count; }
  // Moves the fixes' own centres after the box's far corner has moved from `before`.
  void follow_box(const Vec3<double> &before) const;

private:
  bool are_molecules() const;

  LAMMPS_NS::LAMMPS *lmp;
  std::vector<LAMMPS_NS::Fix *> fixes;
  std::vector<double> arms; // three for each atom ID
  LAMMPS_NS::bigint rider_count = 0;
};

} // namespace pyclathrin
