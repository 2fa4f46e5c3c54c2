// The table of results, and the checkpoint beside it from which every measurement can go on.
// Failures throw std::runtime_error with a message for the user.
#pragma once

#include "kernels/subunit/tally.h"

#include <string>
#include <vector>

namespace pyclathrin {

struct Measurement {
  std::string name;         // its first three columns
  std::uint64_t digest = 0; // of all that its trials depend on
  std::uintmax_t record_bytes = 0;
  std::vector<double> tally;
  std::string rows;
  double trials = 0;
};

class Results {
public:
  // Reads the checkpoint, if there is one.
  explicit Results(const std::string &file);

  // Returns the place of this measurement, which is added if it is new.
  std::size_t find(const std::string &name, std::uint64_t digest);
  double trials() const;
  void write() const;

  std::vector<Measurement> measurements;

private:
  std::string file, checkpoint;
};

std::string rows_of(const std::string &name, const subunit::Experiment &experiment,
                    const subunit::Tally &tally, const char *status);

// Cuts a record file back to `bytes`, adds `text`, and returns its new length.
std::uintmax_t extend_record(const std::string &file, std::uintmax_t bytes,
                             const std::string &text);

} // namespace pyclathrin
