// Finds a fix whose force Monte Carlo moves would ignore. It goes by the forces themselves, so that
// a wall which the moved atoms never touch, or a pull across the direction of the moves, is
// allowed.
#pragma once

#include "kernels/math/vec3.h"

#include "fix.h"

#include <functional>
#include <vector>

namespace pyclathrin {

class ForceWatch {
public:
  // Whether the moves would be wrong if `fix` put this force on owned atom `i`.
  using Matters = std::function<bool(LAMMPS_NS::Fix &fix, int i, const Vec3<double> &force)>;

  // The stages of a step in which the owner must call `look`.
  static constexpr int stages = LAMMPS_NS::FixConst::PRE_REVERSE | LAMMPS_NS::FixConst::POST_FORCE |
                                LAMMPS_NS::FixConst::FINAL_INTEGRATE;

  ForceWatch() = default;
  // `complaint` follows the name of the fix in the error.
  ForceWatch(LAMMPS_NS::LAMMPS *lmp, LAMMPS_NS::Fix &owner, Matters matters, std::string complaint);

  // In a step with moves: after them with PRE_FORCE, and then in each of the `stages`.
  void look(int stage);

private:
  void ask_known_fixes() const;
  void predict(bool from_ghosts);
  void compare() const;
  // Stops all ranks if `is_pushed` holds for an atom of any.
  void refuse_any(const std::function<bool(int)> &is_pushed, const std::string &names,
                  const char *hint) const;

  LAMMPS_NS::LAMMPS *lmp = nullptr;
  LAMMPS_NS::Fix *owner = nullptr;
  Matters matters;
  std::string complaint;
  std::vector<LAMMPS_NS::Fix *> known, unknown;
  // An unknown fix cannot be asked, so its force is what remains when all the others are predicted.
  int first_stage = 0;
  std::vector<LAMMPS_NS::Fix *> predictable; // from that stage on
  std::vector<double> predicted;
};

} // namespace pyclathrin
