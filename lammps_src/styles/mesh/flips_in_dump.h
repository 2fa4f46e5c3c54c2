// Whether the frames of a dump may have other triangles than the system has now.
#pragma once

#include "lammps.h"

#include <string>

namespace pyclathrin {

// True if a fix changes the triangles, or if they change in the triangles.dump beside `path`.
bool may_have_flipped(LAMMPS_NS::LAMMPS *lmp, const std::string &path);

} // namespace pyclathrin
