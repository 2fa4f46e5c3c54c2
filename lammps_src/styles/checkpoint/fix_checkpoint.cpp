// fix checkpoint: atomic restart files from which a run resumes with no output lost or doubled.
// A checkpoint is written before the output of its step. A resumed run cuts the output files back
// to where they stood then, and its set-up writes that step's output again.
#include "styles/base/arguments.h"
#include "styles/base/ranks.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"
#include "styles/checkpoint/checkpoint_commands.h"
#include "styles/checkpoint/fix_resume.h"
#include "styles/checkpoint/ledger.h"
#include "styles/checkpoint/record_text.h"

#include "fix.h"
#include "input.h"
#include "timer.h"

#include <filesystem>
#include <optional>
#include <set>
#include <stdexcept>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

// How long a checkpoint may wait for a fix ave/time or the like to finish its average.
constexpr double seconds_for_an_average = 10;

class FixCheckpoint : public Fix {
public:
  FixCheckpoint(LAMMPS *lmp, int narg, char **arg) : Fix(lmp, narg, arg) {
    Arguments args(lmp, "fix checkpoint", narg, arg, 3);
    interval = args.named("N").integer(1);
    file = args.named("file").word();
    if (file.find_first_of("*%") != std::string::npos) args.fail("the file name has a wildcard");
    while (!args.done()) {
      const auto &key = args.keyword({"seconds", "output", "input", "free", "stop"});
      if (key == "seconds") seconds = args.non_negative();
      else if (key == "output") outputs.push_back(args.word());
      else if (key == "input") inputs.push_back(args.word());
      else if (key == "free") free_variables.insert(args.word());
      else stop_file = args.word();
    }
    restart_global = 1;
    nevery = 1;
    const FixResume *resume = FixResume::of(lmp);
    if (!(resume && resume->has_locked(file))) on_first_rank([&] { lock.emplace(file); });
  }

  int setmask() override { return FixConst::END_OF_STEP | FixConst::POST_RUN; }

  void setup(int /*vflag*/) override { begin(); }
  void min_setup(int /*vflag*/) override { begin(); }

  void end_of_step() override {
    const bool last = update->ntimestep == update->laststep;
    if (!last && update->ntimestep % interval != 0) return;
    if (!last && timer->is_timeout()) return; // a resumed run must meet the same fix halt
    const FixResume *resume = FixResume::of(lmp);
    const bool averaging = !last && resume && resume->is_averaging();
    int decision[2] = {}; // the first rank's clock and disk decide for all
    on_first_rank([&] {
      require_whole_log();
      const double now = platform::walltime();
      if (!asked_to_stop && !stop_file.empty() && std::filesystem::remove(stop_file))
        asked_to_stop = now;
      const double patience = averaging ? seconds_for_an_average : 0;
      decision[0] = now - last_written >= (averaging ? std::max(10 * seconds, patience) : seconds);
      decision[1] = asked_to_stop && now - *asked_to_stop >= patience;
    });
    MPI_Bcast(decision, 2, MPI_INT, 0, world);
    const auto [due, stop] = decision;
    if (last || due || stop) save();
    if (stop && last) stops_next_run = true; // if there is none, the deck has simply ended
    else if (stop) stop_runs();
  }

  void post_run() override {
    on_first_rank([&] { require_whole_log(); });
  }

  void write_restart(FILE *restart_file) override {
    if (comm->me == 0) write_text_record(restart_file, ledger.serialise());
  }

  // For a fix that brings the atoms up to date only when they are needed.
  void *extract(const char *name, int &dimension) override {
    dimension = 0;
    return std::string_view(name) == "interval" ? &interval : nullptr;
  }

  void restart(char *text) override { resumed_from = text; }

private:
  template <class Action> void on_first_rank(Action action) {
    fail_together(lmp, "Checkpoint " + file, [&] {
      if (comm->me == 0) action();
    });
  }

  void begin() {
    FixResume *resume = FixResume::of(lmp);
    if (!checked) {
      on_first_rank([&] { check_start(resume != nullptr); });
      if (resume) resume->note_inputs(free_variables);
      checked = true;
    }
    if (std::exchange(stops_next_run, false)) stop_runs();
    if (begun || (resume && resume->is_catching_up())) return;
    on_first_rank([&] {
      if (resumed_from) std::fflush(nullptr); // what the deck has logged for a second time
      ledger.rewind_outputs(outputs);
      write_given_variables(file + ".variables", given_variables);
    });
    if (resume) resume->go_on_writing();
    if (!unguarded.empty())
      error->warning(
          FLERR,
          "fix checkpoint: the deck has no fix resume, so each launch carries out '{}' anew, "
          "which repeats its effect or empties its file",
          unguarded);
    begun = true;
    last_written = platform::walltime();
  }

  void check_start(bool deck_is_replayed) {
    const Values index_variables = variables_of(lmp, {"index"});
    const DeckText deck(
        DeckText::flattened(inputs.empty() ? Words{} : Words{inputs[0]}, index_variables));
    for (const std::string &name : inputs) ledger.inputs[name] = digest_of_file(name);
    for (const std::string &name : deck.files_read(index_variables))
      ledger.inputs[name] = digest_of_file(name);
    if (!deck_is_replayed) unguarded = deck.first_unguarded();
    const Values defaults = deck.index_defaults();
    for (const auto &[name, value] : index_variables) {
      const auto plain = defaults.find(name);
      const bool worked_out = deck_is_replayed && plain != defaults.end() && plain->second.empty();
      if (free_variables.count(name) == 0 && !worked_out) ledger.variables[name] = value;
    }
    for (const auto &[name, value] : index_variables)
      if (!defaults.empty() &&
          (defaults.count(name) == 0 || (!defaults.at(name).empty() && defaults.at(name) != value)))
        given_variables[name] = value;
    if (resumed_from) {
      const Ledger before = Ledger::parse(*resumed_from);
      before.require_same_start(ledger);
      ledger.output_bytes = before.output_bytes;
    } else if (std::filesystem::exists(file)) {
      throw std::runtime_error(
          lmp->restart_ver >= 0 && !deck_is_replayed
              ? "it exists, but this run did not start from it, or a `run` or `minimize` before "
                "this fix has "
                "discarded its record. Keep this fix's ID, and guard such a command with "
                "`if \"!${resumed}\"` or add fix resume"
              : "it exists, but this run did not start from it. Read it with read_restart and keep "
                "this fix's ID, or delete it");
    }
  }

  // LAMMPS never asks whether a line has reached its log.
  void require_whole_log() const {
    if (logfile && (std::fflush(logfile) != 0 || std::ferror(logfile)))
      throw std::runtime_error(
          "lines of the log could not be written. Is the disk full? Make room "
          "and run the deck again, which repeats the steps since the checkpoint");
  }

  void stop_runs() {
    if (comm->me == 0) utils::logmesg(lmp, "Stopped on request at step {}\n", update->ntimestep);
    timer->force_timeout();
    asked_to_stop.reset();
    if (FixResume *resume = FixResume::of(lmp)) resume->stopped = true;
  }

  void save() {
    if (FixResume *resume = FixResume::of(lmp)) resume->note_outputs(outputs);
    on_first_rank([&] {
      ledger.record_outputs(outputs);
      require_whole_log();
    });
    write_checkpoint(lmp, file, true);
    last_written = platform::walltime();
  }

  std::int64_t interval = 1;
  double seconds = 0, last_written = 0;
  std::string file, stop_file, unguarded;
  std::vector<std::string> outputs, inputs;
  std::set<std::string> free_variables;
  std::optional<std::string> resumed_from;
  Ledger ledger;
  Values given_variables; // those that the command line has set
  std::optional<CheckpointLock> lock;
  std::optional<double> asked_to_stop; // when
  bool checked = false, begun = false, stops_next_run = false;
};

const Registration<FixCheckpoint> registration{"fix", "checkpoint"};

} // namespace
} // namespace pyclathrin
