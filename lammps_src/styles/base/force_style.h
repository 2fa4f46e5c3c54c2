// What our force styles have in common: the `precision` setting, its place in restart files
// behind the version of the style's record, and the need for orientations.
#pragma once

#include "styles/base/arguments.h"
#include "styles/base/orientations.h"
#include "styles/base/support.h"

#include <string>
#include <utility>

namespace pyclathrin {

// `Base` is LAMMPS's Pair, Bond or Angle.
template <class Base> class ForceStyle : public Base {
public:
  ForceStyle(LAMMPS_NS::LAMMPS *lmp, std::string command, int restart_version)
      : Base(lmp), command(std::move(command)), orientations(lmp),
        restart_version(restart_version) {}

  void settings(int narg, char **arg) override {
    precision = Precision::mixed;
    for (Arguments args(this->lmp, command, narg, arg); !args.done();) {
      args.keyword({"precision"});
      const std::string name = args.word();
      if (name != "mixed" && name != "double")
        args.fail("'precision' is mixed or double, not '" + name + "'");
      precision = name == "mixed" ? Precision::mixed : Precision::full;
    }
  }

  void write_restart_settings(FILE *file) override {
    write_values(file, restart_version, precision);
  }

  void read_restart_settings(FILE *file) override {
    read_values(this->lmp, file, stored_version, precision);
    if (stored_version < 1 || stored_version > restart_version)
      require_format(this->lmp, command, stored_version, restart_version);
  }

  Precision precision_of_steps() const { return precision; }

protected:
  // Only time steps may use mixed precision: `run 0`, set-up and minimisers get double.
  Precision precision_now() const {
    const bool time_step = this->update->whichflag == 1 && this->update->setupflag == 0;
    return time_step ? precision : Precision::full;
  }

  std::string command; // such as "pair_style patchy", for messages
  Orientations orientations;
  int stored_version = 0; // of the restart file that is being read, which may be an earlier one

private:
  int restart_version;
  Precision precision = Precision::mixed;
};

} // namespace pyclathrin
