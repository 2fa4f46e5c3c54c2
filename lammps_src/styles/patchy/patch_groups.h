// The patches of a pair_coeff command for pair_style patchy, sorted into what its kernel takes.
#pragma once

#include "kernels/patchy/patch_pair.h"
#include "styles/base/arguments.h"

#include <vector>

namespace pyclathrin {

// Each patch names its type because LAMMPS reorders the two types of the command.
struct TypedPatch {
  int type;
  patchy::Patch patch;
};

// What stands between two keywords `also`.
struct PatchGroup {
  double depth = 1;
  patchy::Window cone{0.3, 0.2}, twist{0.6, 0.4};
  std::vector<TypedPatch> patches, partners;
};

// For type_i <= type_j. Faults are reported through `args`.
std::vector<patchy::Binding>
bindings_of(const Arguments &args, const std::vector<PatchGroup> &groups, int type_i, int type_j);

} // namespace pyclathrin
