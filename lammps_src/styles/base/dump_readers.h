// `rerun` and `read_dump` bring positions, but no orientations, triangles or clicks. A style that
// depends on those has the two commands refuse, while it is in use, to read positions.
#pragma once

#include "lammps.h"

#include <functional>
#include <string>

namespace pyclathrin {

class DumpGuard {
public:
  // Given the dump's path, it names what the dump lacks, or returns nothing if it will do.
  using Lack = std::function<std::string(const std::string &path)>;

  // It lasts as long as the style that holds it.
  DumpGuard(LAMMPS_NS::LAMMPS *lmp, std::string command, Lack lack);
  DumpGuard(const DumpGuard &) = delete;
  DumpGuard &operator=(const DumpGuard &) = delete;
  ~DumpGuard();

  LAMMPS_NS::LAMMPS *const lmp;
  const std::string command;
  const Lack lack;
};

inline std::string lacks_orientations(const std::string & /*path*/) { return "orientations"; }

} // namespace pyclathrin
