// The arguments of angle_coeff for one mesh.
#pragma once

#include "kernels/mesh/terms.h"
#include "styles/base/ramped.h"

#include <set>
#include <string>
#include <vector>

namespace pyclathrin {

class MeshCoefficients {
public:
  MeshCoefficients(LAMMPS_NS::LAMMPS *lmp, std::vector<std::string> arguments);

  void init(LAMMPS_NS::LAMMPS *lmp);
  // Brings `terms` and `curvatures` up to date with the variables.
  void evaluate(LAMMPS_NS::LAMMPS *lmp, int triangles);

  std::vector<std::string> words; // with numbers for type labels, as restart files keep them
  mesh::Terms terms;
  std::vector<double> curvatures; // by atom type
  bool needs_volume = false;
  bool has_total_target = false; // one that does not follow the number of triangles

private:
  void check(const Arguments &args, const std::set<std::string> &families) const;
  void read_tether(Arguments &args, bool wall);
  void read_bending(Arguments &args, const std::string &key);

  Ramped modulus, area, volume, pressure, total_curvature;
  std::vector<Ramped> spontaneous;
  bool area_per_triangle = false, reduced_volume = false;
};

} // namespace pyclathrin
