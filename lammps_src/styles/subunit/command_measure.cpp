// subunit/measure: rates and binding constants at the sites of fix subunit.
// The first rank keeps the sums and the files; the others only run trials.
#include "styles/base/ranks.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"
#include "styles/subunit/fix_subunit.h"
#include "styles/subunit/request.h"
#include "styles/subunit/results.h"
#include "styles/subunit/team.h"

#include "command.h"
#include "modify.h"
#include "timer.h"

#include <filesystem>
#include <optional>
#include <stdexcept>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

// What the first rank knows of one measurement.
class Books {
public:
  Books(LAMMPS *lmp, const Request &request, const FixSubunit &fix,
        const subunit::Experiment &experiment, subunit::Tally &tally)
      : lmp(lmp), request(request), experiment(experiment), tally(tally), results(request.file),
        place(results.find(fmt::format("{},{},{}", fix.id, request.what, request.label),
                           stable_hash(request.definition, stable_hash(fix.definition)))),
        record_file(
            std::filesystem::path(request.file)
                .replace_filename(fmt::format("{}.{}{}{}.csv", fix.id, request.what,
                                              request.label.empty() ? "" : ".", request.label))
                .string()) {
    const Measurement &entry = results.measurements[place];
    if (!entry.tally.empty() && !tally.restore(entry.tally))
      throw std::runtime_error("the checkpoint does not fit this version of pyclathrin");
    if (entry.record_bytes == 0)
      record = "# pyclathrin record, format 1\ntrial," + experiment.columns + '\n';
    trials_before = tally.trials;
    utils::logmesg(lmp, "Measuring {} at site {}\nStep v_measurement v_value v_error\n",
                   request.what, fix.id);
  }

  const char *status() const {
    if (tally.has_converged(request.error)) return "converged";
    const bool spent = tally.steps >= request.budget || tally.trials >= request.trials;
    return spent && tally.counted > 0 ? "limit" : nullptr;
  }

  // Trials that ran ahead of the end are dropped, so that the end does not depend on the chunks.
  void add(const std::vector<subunit::Trial> &trials) {
    for (const subunit::Trial &trial : trials) {
      if (status()) break;
      tally.add(trial);
      record += trial.record;
    }
    constexpr std::size_t longest_record = 1 << 20;
    if (platform::walltime() - saved_at >= request.seconds || record.size() > longest_record)
      save();
  }

  int next_chunk(int workers) const {
    constexpr double steps_each = 1e6, most = 2000;
    const double each = std::min(steps_each * tally.trials / std::max(tally.steps, 1.0), most);
    const double wanted = std::max<double>(workers, std::min(workers * each, tally.trials / 16));
    const double last = std::min(tally.horizon(), std::ceil(request.trials));
    return static_cast<int>(std::clamp(last - tally.trials, 1.0, wanted));
  }

  void save() {
    Measurement &entry = results.measurements[place];
    if (request.settings.record != subunit::Record::nothing)
      entry.record_bytes = extend_record(record_file, entry.record_bytes, record);
    record.clear();
    entry.tally = tally.saved();
    entry.trials = tally.trials;
    entry.rows = rows_of(entry.name, experiment, tally, status() ? status() : "running");
    results.write();
    saved_at = platform::walltime();
    if (const auto found = tally.estimate(experiment.quantities.front()))
      utils::logmesg(lmp, "{:.0f} {} {:.6g} {:.3g}\n", results.trials(), place + 1, found->value,
                     found->error);
    utils::flush_buffers(lmp);
  }

  void close(int workers) {
    save();
    utils::logmesg(lmp, "Loop time of {:.3g} on {} procs for {:.0f} trials\n{}\n",
                   platform::walltime() - started_at, workers, tally.trials - trials_before,
                   results.measurements[place].rows);
    if (!status()) utils::logmesg(lmp, "Stopped on request at step {:.0f}\n", results.trials());
  }

private:
  LAMMPS *lmp;
  const Request &request;
  const subunit::Experiment &experiment;
  subunit::Tally &tally;
  Results results;
  std::size_t place;
  std::string record_file, record;
  double started_at = platform::walltime(), saved_at = started_at, trials_before = 0;
};

class CommandMeasure : public Command {
public:
  using Command::Command;

  void command(int narg, char **arg) override {
    Arguments args(lmp, "subunit/measure", narg, arg);
    const Request request(args, arg);
    bool found = false;
    for (const Fix *any : modify->get_fix_by_style("^subunit$")) {
      if (request.site != "all" && request.site != any->id) continue;
      found = true;
      if (request.budget > 0 && !timer->is_timeout())
        measure(request, *static_cast<const FixSubunit *>(any));
    }
    if (!found) args.fail("there is no fix subunit for the site '" + request.site + "'");
  }

private:
  template <class Action> void checked(const FixSubunit &fix, Action action) {
    fail_together(lmp, fmt::format("subunit/measure at {}", fix.id), action);
  }

  void measure(const Request &request, const FixSubunit &fix) {
    subunit::Settings settings;
    checked(fix, [&] { settings = request.settings_for(fix.site); });
    const subunit::Experiment experiment = request.experiment(fix.site, settings);
    subunit::Tally tally(experiment);
    const auto name = stable_hash(fmt::format("{} {} {}", fix.id, request.what, request.label));
    const RandomKey key{request.seed, static_cast<std::uint32_t>(name),
                        static_cast<std::uint32_t>(name >> 32)};
    int workers = 0;
    MPI_Allreduce(&comm->nthreads, &workers, 1, MPI_INT, MPI_SUM, world);

    std::optional<Books> books;
    checked(fix, [&] {
      if (comm->me == 0) books.emplace(lmp, request, fix, experiment, tally);
    });
    for (;;) {
      double order[3] = {}; // the first trial, how many, and whether to stop
      if (books && !books->status()) {
        std::error_code ignored;
        order[0] = tally.trials;
        order[2] =
            !request.stop_file.empty() && std::filesystem::remove(request.stop_file, ignored);
        order[1] = order[2] != 0 ? 0 : books->next_chunk(workers);
      }
      MPI_Bcast(order, 3, MPI_DOUBLE, 0, world);
      if (order[2] != 0) timer->force_timeout();
      if (order[1] == 0) break;
      std::vector<double> &copies = tally.ladder.copies;
      MPI_Bcast(copies.data(), static_cast<int>(copies.size()), MPI_DOUBLE, 0, world);
      checked(fix, [&] {
        const auto trials = run_trials(experiment, tally.ladder, key, std::llround(order[0]),
                                       static_cast<int>(order[1]), world, comm->nthreads);
        if (books) books->add(trials);
      });
    }
    checked(fix, [&] {
      if (books) books->close(workers);
    });
  }
};

const Registration<CommandMeasure> registration{"command", "subunit/measure"};

} // namespace
} // namespace pyclathrin
