// Reads the shape that atom_style ellipsoid keeps for an atom.
#pragma once

#include "kernels/math/quaternion.h"
#include "styles/base/lammps_internals.h"

#include "atom.h"

namespace pyclathrin {

struct Shape {
  Vec3<double> radii; // zero for a point particle
  Quaternion<double> orientation;
};

class Shapes {
public:
  explicit Shapes(LAMMPS_NS::LAMMPS *lmp)
      : atom(*lmp->atom), ellipsoids(reinterpret_cast<LAMMPS_NS::AtomVecEllipsoid *>(
                              lmp->atom->style_match("ellipsoid"))) {}

  Shape of(int i) const {
    if (atom.ellipsoid[i] < 0) return {{0, 0, 0}, {1, {0, 0, 0}}};
    double record[32]; // a flag, three radii, then the quaternion
    ellipsoids->pack_border_bonus(1, &i, record);
    return {load3(record + 1), load4(record + 4)};
  }

private:
  const LAMMPS_NS::Atom &atom;
  LAMMPS_NS::AtomVecEllipsoid *ellipsoids;
};

} // namespace pyclathrin
