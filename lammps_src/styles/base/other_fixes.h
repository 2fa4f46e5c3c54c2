// What a deck's other fixes do to the atoms, as far as our integrators and moves must know.
#pragma once

#include "fix.h"

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace pyclathrin {

enum class Effect : std::uint8_t {
  none,      // output, thermostats, and all that leave the forces alone
  pin,       // takes away components of the force, as setforce does
  potential, // adds a force, and its scalar is that force's energy
  field,     // adds a force, and gives no energy that a move could use
  unknown,   // may add a force, and may keep a history, so only LAMMPS may call it
};

Effect effect_of(LAMMPS_NS::LAMMPS *lmp, LAMMPS_NS::Fix &fix);

// Its style without an accelerator's suffix.
std::string style_of(const LAMMPS_NS::Fix &fix);

// Such as "fix pull (addforce)".
std::string name_of(const LAMMPS_NS::Fix &fix);

// Whether the fix's group has atoms of the other group, or may gain some. All ranks must call it.
bool acts_on(LAMMPS_NS::LAMMPS *lmp, const LAMMPS_NS::Fix &fix, int groupbit);
// The same for the owned atoms for which `is_member` holds.
bool acts_on(LAMMPS_NS::LAMMPS *lmp, const LAMMPS_NS::Fix &fix,
             const std::function<bool(int)> &is_member);

// Keeps the forces and torques of the atoms, and puts them back when it goes.
class SavedForces {
public:
  explicit SavedForces(LAMMPS_NS::LAMMPS *lmp);
  SavedForces(const SavedForces &) = delete;
  SavedForces &operator=(const SavedForces &) = delete;
  ~SavedForces();

  // Sets those of the atoms to zero.
  void clear() const;

private:
  double *force, *torque;
  std::vector<double> forces, torques;
};

} // namespace pyclathrin
