// write_checkpoint and read_checkpoint: restart files that are whole, or known not to be.
#pragma once

#include "lammps.h"

#include <string>

namespace pyclathrin {

// Replaces `file` in one step by a restart file with a checksum. All ranks must call it.
void write_checkpoint(LAMMPS_NS::LAMMPS *lmp, const std::string &file, bool in_mid_run);

} // namespace pyclathrin
