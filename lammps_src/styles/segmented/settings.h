// The arguments of fix segmented.
#pragma once

#include "kernels/segmented/sampler/sampler.h"
#include "styles/base/arguments.h"
#include "styles/base/ramped.h"

namespace pyclathrin::segmented {

struct Settings {
  Settings(LAMMPS_NS::LAMMPS *lmp, Arguments args);

  // Throws if the pucker, in degrees, is out of range.
  Shape shape_at(double degrees) const;

  Parameters parameters; // but for the shape
  Ramped pucker;
  WallLaw wall{};
  int hub_type = 0, bead_types[beads_per_adaptor] = {}, linker_type = 0, click_type = 0;
  std::uint64_t seed = 0;
  double longest_step = 0;
  bool has_membrane = false;
  double node_diffusion = 0;
  int sweeps = 0;           // in a time step; 0 for Brownian dynamics
  double inertial_step = 0; // of the nodes, beside those sweeps
  Attempts attempts;

private:
  double toe_angle = 0, toe_dihedral = 0, centre_depth = 0;

  void read_molecules(LAMMPS_NS::LAMMPS *lmp, Arguments &args, const std::string &key);
  void read_moves(Arguments &args, const std::string &key);
};

} // namespace pyclathrin::segmented
