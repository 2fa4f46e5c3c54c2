// fix subunit: makes a group of atoms a binding site, for subunit/measure.
#pragma once

#include "kernels/subunit/site.h"

#include "fix.h"

#include <string>

namespace pyclathrin {

class FixSubunit : public LAMMPS_NS::Fix {
public:
  FixSubunit(LAMMPS_NS::LAMMPS *lmp, int narg, char **arg);
  int setmask() override { return 0; }

  subunit::Site site;
  std::string definition; // all that the site depends on, as text

private:
  void read_atoms();
};

} // namespace pyclathrin
