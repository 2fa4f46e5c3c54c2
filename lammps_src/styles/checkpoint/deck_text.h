// What the text of a deck tells about commands that a plugin cannot intercept.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace pyclathrin {

using Words = std::vector<std::string>;
using Names = std::set<std::string>;
using Values = std::map<std::string, std::string>;

// The words of one command, without its comment and with the quotes taken off.
Words words_of(const std::string &line);

// Whether `text` has one of `names` as a whole word, or after v_ or $.
bool mentions(const std::string &text, const Names &names);

// `word` with each of its variables replaced by its entry in `values`, or else by "*".
std::string expanded(const std::string &word, const Values &values);

class DeckText {
public:
  DeckText() = default;
  // From what `flattened` returns.
  explicit DeckText(const std::string &text);

  // The commands of these files, of those that they include, and of each `if` and `run every`.
  static std::string flattened(const Words &files, const Values &variables);

  // The files that are read on every launch: includes, tables, molecules and Colvars inputs.
  Names files_read(const Values &variables) const;
  // The file names of `print`, and of whatever appends, before variables are put in.
  Names files_printed() const;
  Names files_appended() const;

  // `names`, and the variables that are defined through them.
  Names dependents(Names names) const;
  // Whether it asks for the value of a compute or fix between runs.
  bool evaluates_computes() const;
  // The value that it gives each index variable, or "" where the text alone does not tell.
  Values index_defaults() const;
  // The commands before `last` that would not do again what they did, now that the state and the
  // variables and groups in `changed` are others.
  Words unrepeatable(const Words &last, const Names &changed) const;
  // The first command that, without fix resume, would act twice or empty its file; or else "".
  std::string first_unguarded() const;
  // The first `shell cp` or `mv` before `last`, which would overwrite what it has saved; or "".
  std::string first_copy(const Words &last) const;
  // The settings before `last`, such as pair_coeff, that take a value from these variables.
  Words settings_that_use(const Words &last, const Names &variables) const;
  // Whether the command is a branch of an `if` on the variable `resumed`.
  bool is_guarded(const Words &line) const;

private:
  std::vector<Words> read_before(const Words &last) const;
  Names computed_variables() const;

  std::vector<Words> commands;
};

} // namespace pyclathrin
