// What fix umbrella can hold: a number that depends on the atoms' places, with its gradient.
#pragma once

#include "kernels/math/vec3.h"

#include "lammps.h"

#include <cmath>
#include <vector>

namespace pyclathrin {

// The part of a tube whose radius is taken. Lengths are in sigma.
struct Slab {
  double half_width = 0, offset = 0; // along z
  double reach = INFINITY;           // in x and y
};

// All ranks must call each function together. Groups are given by their bits. A function returns
// the coordinate, leaves its gradient by each owned atom in `gradient`, and may throw a
// std::runtime_error.
class Coordinates {
public:
  explicit Coordinates(LAMMPS_NS::LAMMPS *lmp) : lmp(lmp) {}

  // Between the centres of two groups, by the nearest image.
  double distance(int first, int second);
  // Of one group's centre above another's, along z and through any boundary.
  double height(int group, int below);
  // Above the part of a periodic sheet that lies furthest from the group in x and y.
  double height_above_sheet(int group, int sheet);
  // Of a tube along z, in a slab round the centre of `anchor`, if that is not zero, or of the box.
  double radius(int tube, int anchor, const Slab &shape);

  std::vector<Vec3<double>> gradient;

private:
  struct Centre {
    Vec3<double> place;
    double count;
  };

  template <class Visit> void for_members(int group, Visit visit) const;
  template <std::size_t count> void sum_up(double (&values)[count]) const;
  Vec3<double> nearest(const Vec3<double> &separation) const;
  double unwrapped_z(int i) const;
  Centre level_of(int group) const;
  Centre centre_of(int group) const;
  void spread(int group, const Centre &centre, const Vec3<double> &by_centre);
  void clear();

  LAMMPS_NS::LAMMPS *lmp;
};

} // namespace pyclathrin
