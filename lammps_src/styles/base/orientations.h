// Reads and writes the quaternions that atom_style ellipsoid keeps.
#pragma once

#include "pointers.h"

#include <string>
#include <vector>

namespace pyclathrin {

class Orientations {
public:
  explicit Orientations(LAMMPS_NS::LAMMPS *lmp) : lmp(lmp) {}

  // Stops `style` with an error unless the atom style has orientations.
  void require_atom_style(const std::string &style) const;
  // Stops `style` with an error unless atom `i` has an orientation.
  void require_orientation(const std::string &style, int i) const;
  bool has_orientation(int i) const;

  // Four values for each of the first `count` atoms; the identity for a point particle. Those
  // before `first` are left unread.
  double *read(int count, int first = 0);
  // The same array, but with only the values of `atoms`, which must all have an orientation.
  const double *read_some(std::vector<int> &atoms, int count);
  void read_one(int i, double *quaternion) const;
  // Stores the array of the last `read` back into the atoms, and spends it.
  void write();

  // The moment of inertia of atom `i`: zero for a point particle, an error unless it is a sphere.
  double sphere_inertia(const std::string &style, int i) const;

private:
  LAMMPS_NS::LAMMPS *lmp;
  std::vector<int> indices;
  std::vector<double> quaternions, packed_quaternions;
  int first_read = 0, count_read = 0;
  bool all_oriented = true;
};

} // namespace pyclathrin
