// Lets one object of a LAMMPS instance see some of the deck's commands before they act.
#pragma once

#include "styles/checkpoint/deck_text.h"

#include "domain.h"
#include "input.h"
#include "modify.h"
#include "output.h"

#include <functional>

namespace pyclathrin {

// Carries out the command, with these arguments.
using Action = std::function<void(Words)>;

class Interception {
public:
  explicit Interception(LAMMPS_NS::LAMMPS *lmp);
  Interception(const Interception &) = delete;
  Interception &operator=(const Interception &) = delete;
  virtual ~Interception();

  // For `run`, `minimize` and the commands that change atoms or write them to a file.
  virtual void on_command(const std::string &name, const Words &arguments, const Action &act) = 0;
  // For `fix`, `region` and `dump`. It must call `act`.
  virtual void on_definition(const std::string &name, const Words &arguments,
                             const Action &act) = 0;

  // The present command as the deck has it, before its variables are put in.
  Words present_line() const;
  // On the first rank: the deck's files that are being read, from the outermost on.
  Words open_decks() const;

  // LAMMPS's own.
  LAMMPS_NS::Input::CommandCreatorMap commands;
  LAMMPS_NS::Modify::FixCreatorMap fixes;
  LAMMPS_NS::Domain::RegionCreatorMap regions;
  LAMMPS_NS::Output::DumpCreatorMap dumps;

private:
  LAMMPS_NS::LAMMPS *host;
};

} // namespace pyclathrin
