// The arguments of fix segmented.
#pragma once

#include "kernels/segmented/coat.h"
#include "styles/arguments.h"

namespace pyclathrin::segmented {

struct Settings {
  Settings(LAMMPS_NS::LAMMPS *lmp, Arguments args);

  Parameters parameters;
  WallLaw wall{};
  int hub_type = 0, bead_types[beads_per_adaptor] = {}, linker_type = 0, click_type = 0;
  std::uint64_t seed = 0;
  double longest_step = 0;
  bool has_membrane = false;
  double node_diffusion = 0;

private:
  void read_molecules(LAMMPS_NS::LAMMPS *lmp, Arguments &args, const std::string &key);
  void read_moves(Arguments &args, const std::string &key);
};

} // namespace pyclathrin::segmented
