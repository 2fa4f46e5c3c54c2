#include "kernels/subunit/tally.h"

#include <stdexcept>

namespace pyclathrin::subunit {
namespace {

constexpr int scores = std::tuple_size_v<Scores>;
constexpr double pilot_events = 8, learning_events = 100;
constexpr double enough_events = 30; // for the scatter to say how large the error is
constexpr double z95 = 1.959964;

// The quantile of a gamma distribution that lies z standard deviations out (Wilson and Hilferty).
double gamma_quantile(double shape, double z) {
  return shape * std::pow(std::max(1 - 1 / (9 * shape) + z / (3 * std::sqrt(shape)), 0.0), 3);
}

// Student's t at 97.5%, to within 1% from two degrees of freedom on (Cornish and Fisher).
double student_quantile(double freedom) {
  return z95 + (2.372 + (2.822 + (2.556 + 1.590 / freedom) / freedom) / freedom) / freedom;
}

} // namespace

Tally::Tally(const Experiment &experiment)
    : experiment(experiment), piloting(!experiment.thresholds.empty()), learning(piloting) {
  const std::vector<double> zeros(experiment.thresholds.size() + 1, 0.0);
  traffic = {zeros, zeros};
  ladder = {experiment.thresholds, best_copies(traffic, 0)};
}

void Tally::add(const Trial &trial) {
  trials += 1;
  counted += 1;
  steps += trial.steps;
  successes += trial.scores[0];
  for (int i = 0; i < scores; ++i) {
    if (trial.scores[i] == 0) continue;
    sums[i] += trial.scores[i];
    events[i] += 1;
    for (int j = 0; j < scores; ++j) products[i][j] += trial.scores[i] * trial.scores[j];
    if (!std::isfinite(products[i][i]))
      throw std::runtime_error("the result is too large to have an error. For 'constant', the "
                               "wells must together be shallower than about -350 kT");
  }
  for (std::size_t level = 0; learning && level < trial.traffic.work.size(); ++level) {
    traffic.arrivals[level] += trial.traffic.arrivals[level];
    traffic.work[level] += trial.traffic.work[level];
  }
  if (trials == next_review) review();
}

void Tally::review() {
  last_review = trials;
  next_review = std::ceil(trials * (learning ? 1.15 : 1.02));
  if (!learning) return;
  ladder.copies = best_copies(traffic, successes);
  learning = events[0] < learning_events;
  if (!piloting || events[0] < pilot_events) return;
  piloting = false;
  counted = 0;
  sums = events = {};
  products = {};
}

// Only at set numbers of trials: stopping right after a success would favour high rates.
bool Tally::has_converged(double relative_error) const {
  if (piloting || trials != last_review || events[0] < enough_events) return false;
  const std::optional<Estimate> found = estimate(experiment.quantities.front());
  return found && found->error <= relative_error * found->value;
}

// The delta method, with the covariance of the trials.
double Tally::standard_error(const Quantity &quantity, const Scores &mean) const {
  Scores slope{};
  for (int i = 0; i < scores; ++i) {
    if (events[i] == 0) continue;
    const double nudge = 1e-6 * std::sqrt(products[i][i]) / counted;
    Scores above = mean, below = mean;
    above[i] += nudge;
    below[i] -= nudge;
    slope[i] = (quantity.value(above) - quantity.value(below)) / (2 * nudge);
  }
  double variance = 0;
  for (int i = 0; i < scores; ++i)
    for (int j = 0; j < scores; ++j)
      variance += slope[i] * slope[j] * (products[i][j] / counted - mean[i] * mean[j]);
  return counted > 1 ? std::sqrt(std::max(variance, 0.0) / (counted - 1)) : INFINITY;
}

std::optional<Estimate> Tally::estimate(const Quantity &quantity) const {
  Scores mean{};
  for (int i = 0; i < scores; ++i) mean[i] = sums[i] / counted;
  const double seen = quantity.events < 0 ? events[0] : events[quantity.events];
  const double most = quantity.unit.empty() ? 1 : INFINITY; // a probability has no unit
  if (quantity.events >= 0 && seen == 0) {
    // No event is as likely as 1 in 20 where ln 20 are expected. This holds with splitting too,
    // since each trial holds a plain trajectory.
    mean[quantity.events] = std::log(20) / counted;
    double bound = quantity.bound ? quantity.bound(mean, counted) : quantity.value(mean);
    if (!std::isfinite(bound)) return std::nullopt;
    bound = std::min(bound, most);
    return Estimate{bound, bound, 0, bound, 0, true};
  }
  const double value = quantity.value(mean);
  if (!std::isfinite(value)) return std::nullopt;
  double error = standard_error(quantity, mean);
  if (quantity.events < 0) {
    if (!std::isfinite(error)) error = std::abs(value);
    const double margin = error * student_quantile(std::max(counted - 1, 1.0));
    return Estimate{value, error, value - margin, value + margin, seen, false};
  }
  if (seen < enough_events) error = std::max(counted > 1 ? error : 0, value / std::sqrt(seen));
  if (error == 0) return Estimate{value, 0, value, value, seen, false};
  // Poisson's interval, for the number of events that would give this error.
  const double count = value * value / (error * error), each = value / count;
  const double low = each * gamma_quantile(count, -z95);
  return Estimate{value, error,
                  low,   std::max(std::min(each * gamma_quantile(count + 1, z95), most), value),
                  seen,  false};
}

template <class Self, class Visit> void Tally::visit_all(Self &self, Visit visit) {
  for (auto *number : {&self.trials, &self.steps, &self.counted}) visit(*number);
  for (auto *flag : {&self.piloting, &self.learning}) visit(*flag);
  for (auto *number : {&self.successes, &self.next_review, &self.last_review}) visit(*number);
  const auto visit_each = [&](auto &numbers) {
    for (auto &number : numbers) visit(number);
  };
  visit_each(self.sums);
  visit_each(self.events);
  for (auto &row : self.products) visit_each(row);
  visit_each(self.traffic.arrivals);
  visit_each(self.traffic.work);
  visit_each(self.ladder.copies);
}

std::vector<double> Tally::saved() const {
  std::vector<double> values;
  visit_all(*this, [&](double number) { values.push_back(number); });
  return values;
}

bool Tally::restore(const std::vector<double> &values) {
  if (values.size() != saved().size()) return false;
  auto next = values.begin();
  visit_all(*this,
            [&](auto &number) { number = static_cast<std::decay_t<decltype(number)>>(*next++); });
  return true;
}

} // namespace pyclathrin::subunit
