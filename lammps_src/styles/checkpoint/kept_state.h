// What a checkpoint holds and the commands of a deck would change when they are read again.
#pragma once

#include "styles/checkpoint/deck_text.h"

#include "pointers.h"

#include <functional>
#include <unordered_map>

namespace pyclathrin {

struct Clock {
  std::int64_t step = 0;
  double time = 0;

  static Clock of(LAMMPS_NS::LAMMPS *lmp);
  void set(LAMMPS_NS::LAMMPS *lmp) const;
  template <class Text> void pass(Text &text) { text(step, time); }
};

// The present values of the variables of these styles.
Values variables_of(LAMMPS_NS::LAMMPS *lmp, const Names &styles);

// The style and the formula or text of each variable that a deck can define anew.
std::map<std::string, Words> definitions_of_variables(LAMMPS_NS::LAMMPS *lmp);

void define_variable(LAMMPS_NS::LAMMPS *lmp, std::string name, Words definition);

// Keeps a fix's record in the restart file from an earlier fix that had the same ID.
class HiddenRecords {
public:
  void hide(LAMMPS_NS::LAMMPS *lmp, const std::string &id);
  void show(const std::string &id);

private:
  std::map<std::string, char *> first_letters; // of the IDs that LAMMPS has stored
};

// Numbers of each atom, which find it again on any rank. All ranks must make it together.
class AtomTable {
public:
  using Row = std::function<void(int atom, double *numbers)>;

  AtomTable() = default;
  AtomTable(LAMMPS_NS::LAMMPS *lmp, int width, const Row &fill);
  void for_each_atom(LAMMPS_NS::LAMMPS *lmp, const Row &use);

private:
  std::vector<double> numbers;
  std::unordered_map<LAMMPS_NS::tagint, std::size_t> starts;
};

// `group ID region` only ever adds atoms, so a second reading would add those that have come in.
class GroupMembers {
public:
  GroupMembers() = default;
  explicit GroupMembers(LAMMPS_NS::LAMMPS *lmp);
  // Returns the groups that had other members.
  Names restore(LAMMPS_NS::LAMMPS *lmp);

private:
  std::map<std::string, int> bits;
  AtomTable masks;
};

// Calls `run_0`, which gives computes a value, without any output and without spending the state
// that the restart file holds for fixes that are yet to be defined.
void without_a_trace(LAMMPS_NS::LAMMPS *lmp, const std::function<void()> &run_0);

} // namespace pyclathrin
