// The sums over an experiment's trials, in a fixed amount of memory, and what follows from them.
#pragma once

#include "kernels/subunit/experiment.h"

#include <optional>
#include <vector>

namespace pyclathrin::subunit {

struct Estimate {
  double value, error; // one standard error
  double low, high;    // the 95% interval
  double events;
  bool is_bound; // there was no event, and `value` is the 95% upper bound
};

// Trials must be added in their order; then the result does not depend on who ran them.
// With splitting, the numbers of copies are learnt from earlier trials, which biases no later one.
// The very first trials are a pilot that is left out: they have too few copies to succeed.
class Tally {
public:
  explicit Tally(const Experiment &experiment);

  // Throws std::runtime_error if the sums overflow.
  void add(const Trial &trial);
  // Trials may run ahead as far as this before the ladder changes.
  double horizon() const { return learning ? next_review : INFINITY; }
  bool has_converged(double relative_error) const;
  // Nothing, if the quantity is not defined so far.
  std::optional<Estimate> estimate(const Quantity &quantity) const;

  std::vector<double> saved() const;
  // Returns false if the values are not from `saved` for this experiment.
  bool restore(const std::vector<double> &values);

  Ladder ladder;
  double trials = 0, steps = 0; // those of the pilot too
  double counted = 0;           // the trials in the sums

private:
  template <class Self, class Visit> static void visit_all(Self &self, Visit visit);
  void review();
  double standard_error(const Quantity &quantity, const Scores &mean) const;

  const Experiment &experiment;
  Scores sums{}, events{};
  std::array<Scores, std::tuple_size_v<Scores>> products{};
  Traffic traffic;
  bool piloting, learning;
  double successes = 0, next_review = 1, last_review = 0;
};

} // namespace pyclathrin::subunit
