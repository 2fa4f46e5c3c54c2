// Reads the arguments of a LAMMPS command from left to right, with errors that name the keyword.
#pragma once

#include "kernels/math/vec3.h"

#include "pointers.h"

#include <cstdint>
#include <initializer_list>
#include <set>
#include <string>

namespace pyclathrin {

class Arguments {
public:
  Arguments(LAMMPS_NS::LAMMPS *lmp, std::string command, int narg, char **arg, int first = 0);

  bool done() const { return position >= count; }
  int index() const { return position; }

  // Reads the next keyword, which must be one of `known`.
  const std::string &keyword(std::initializer_list<const char *> known);
  // Names the positional argument that is read next.
  Arguments &named(const char *name);
  void require(std::initializer_list<const char *> keywords) const;

  std::string word();
  bool next_is_variable() const;
  double number();
  double non_negative();
  double positive();
  std::int64_t integer(std::int64_t at_least);
  int small_integer(int at_least); // one that fits an int
  bool yes_or_no();
  int atom_type(); // a number or a type label
  Vec3<double> unit_vector();

  [[noreturn]] void fail(const std::string &cause) const;

private:
  LAMMPS_NS::LAMMPS *lmp;
  std::string command, current;
  std::set<std::string> seen;
  char **arg;
  int count, position;
};

} // namespace pyclathrin
