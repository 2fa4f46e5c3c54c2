// What a checkpoint knows beyond the state of the atoms: what the run was started with, and how
// long each output file was. Failures throw std::runtime_error with a message for the user.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace pyclathrin {

struct Ledger {
  std::map<std::string, std::string> variables;    // name -> value
  std::map<std::string, std::string> inputs;       // file -> digest
  std::map<std::string, std::string> output_bytes; // file -> length

  template <class Text> void pass(Text &text) { text(variables, inputs, output_bytes); }
  std::string serialise();
  static Ledger parse(const std::string &text);

  // Throws if `now` has other variables or inputs.
  void require_same_start(const Ledger &now) const;
  // Puts each output on the disk and notes its length.
  void record_outputs(const std::vector<std::string> &files);
  // Cuts each output back to its noted length, or to nothing if it has none.
  void rewind_outputs(const std::vector<std::string> &files) const;
};

// Of a deck's or data file's words, without comments and without `variable NAME index` lines.
std::string digest_of_file(const std::string &file);

// Writes the variables that the command line has set, or removes the file if there are none.
void write_given_variables(const std::string &file,
                           const std::map<std::string, std::string> &given);

} // namespace pyclathrin
