#include "styles/base/arguments.h"

#include "atom.h"
#include "error.h"
#include "utils.h"

#include <cmath>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {

Arguments::Arguments(LAMMPS *lmp, std::string command, int narg, char **arg, int first)
    : lmp(lmp), command(std::move(command)), arg(arg), count(narg), position(first) {}

const std::string &Arguments::keyword(std::initializer_list<const char *> known) {
  current = word();
  seen.insert(current);
  std::string choices;
  for (const char *name : known) {
    if (current == name) return current;
    choices += (choices.empty() ? "" : ", ") + std::string(name);
  }
  fail("unknown keyword '" + current + "'; expected one of " + choices);
}

Arguments &Arguments::named(const char *name) {
  current = name;
  return *this;
}

void Arguments::require(std::initializer_list<const char *> keywords) const {
  for (const char *name : keywords)
    if (seen.count(name) == 0) fail(std::string("the keyword '") + name + "' is required");
}

std::string Arguments::word() {
  if (done()) fail("a value for '" + current + "' is missing");
  return arg[position++];
}

bool Arguments::next_is_variable() const {
  return !done() && std::string(arg[position]).rfind("v_", 0) == 0;
}

double Arguments::number() {
  const std::string text = word();
  if (!utils::is_double(text)) fail("'" + current + "' needs a number, not '" + text + "'");
  return utils::numeric(FLERR, text, false, lmp);
}

double Arguments::non_negative() {
  const double value = number();
  if (value < 0) fail("'" + current + "' must not be negative, but is " + arg[position - 1]);
  return value;
}

double Arguments::positive() {
  const double value = number();
  if (value <= 0) fail("'" + current + "' must be positive, but is " + arg[position - 1]);
  return value;
}

std::int64_t Arguments::integer(std::int64_t at_least) {
  const std::string text = word();
  if (!utils::is_integer(text) || utils::bnumeric(FLERR, text, false, lmp) < at_least)
    fail("'" + current + "' needs a whole number of at least " + std::to_string(at_least) +
         ", not '" + text + "'");
  return utils::bnumeric(FLERR, text, false, lmp);
}

int Arguments::small_integer(int at_least) {
  const std::int64_t value = integer(at_least);
  if (value > MAXSMALLINT)
    fail(fmt::format("'{}' must be at most {}, but is {}", current, MAXSMALLINT, value));
  return static_cast<int>(value);
}

bool Arguments::yes_or_no() { return utils::logical(FLERR, word(), false, lmp) != 0; }

int Arguments::atom_type() {
  const int type = utils::expand_type_int(FLERR, word(), Atom::ATOM, lmp);
  if (type < 1 || type > lmp->atom->ntypes)
    fail("there is no atom type " + std::to_string(type) + " for '" + current + "'");
  return type;
}

Vec3<double> Arguments::unit_vector() {
  const Vec3<double> vector{number(), number(), number()};
  const double length = std::sqrt(dot(vector, vector));
  if (length == 0) fail("a vector of '" + current + "' has zero length");
  return (1 / length) * vector;
}

void Arguments::fail(const std::string &cause) const {
  lmp->error->all(FLERR, command + ": " + cause);
}

} // namespace pyclathrin
