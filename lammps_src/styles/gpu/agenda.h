// In which steps of a run on the GPU the deck's fixes and output need the atoms.
#pragma once

#include "styles/oriented/fix_nve_oriented.h"

#include <vector>

namespace pyclathrin {

class Agenda {
public:
  enum class Need : std::uint8_t {
    nothing,
    reading, // of the owned atoms and the total energies, after the GPU has taken the step
    step,    // the whole step on the processor, with ghosts and neighbour lists
  };

  // Throws a std::runtime_error that names a fix which the GPU cannot honour.
  explicit Agenda(LAMMPS_NS::LAMMPS *lmp);

  Need need_at(LAMMPS_NS::bigint step) const;
  // Lets each fix adapt that follows only the clock act, if it is due. Returns whether one was.
  bool adapt() const;
  FixNveOriented &integrator() const { return *mover; }

private:
  struct Appointment {
    LAMMPS_NS::bigint every;
    Need need;
  };

  void take(LAMMPS_NS::Fix &fix);
  void take_integrator(FixNveOriented &fix);
  bool adapts_by_clock(const LAMMPS_NS::Fix &fix) const;

  LAMMPS_NS::LAMMPS *lmp;
  Need for_output = Need::reading;
  FixNveOriented *mover = nullptr;
  std::vector<Appointment> appointments;
  std::vector<LAMMPS_NS::Fix *> adapters;
};

} // namespace pyclathrin
