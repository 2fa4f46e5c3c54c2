// fix checkpoint: atomic restart files from which a run resumes with no output lost or doubled.
// A checkpoint is written before the output of its step. A resumed run cuts the output files back
// to where they stood then, and its set-up writes that step's output again.
#include "styles/base/arguments.h"
#include "styles/base/ranks.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"
#include "styles/checkpoint/ledger.h"

#include "command.h"
#include "fix.h"
#include "info.h"
#include "input.h"
#include "timer.h"
#include "variable.h"

#include <filesystem>
#include <memory>
#include <optional>
#include <set>
#include <stdexcept>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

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
  }

  int setmask() override { return FixConst::END_OF_STEP; }

  void setup(int /*vflag*/) override { begin(); }
  void min_setup(int /*vflag*/) override { begin(); }

  void end_of_step() override {
    const bool last = update->ntimestep == update->laststep;
    if (!last && update->ntimestep % interval != 0) return;
    int decision[2] = {}; // the first rank's clock and disk decide for all
    on_first_rank([&] {
      decision[0] = platform::walltime() - last_written >= seconds;
      decision[1] = !stop_file.empty() && std::filesystem::remove(stop_file);
    });
    MPI_Bcast(decision, 2, MPI_INT, 0, world);
    const auto [due, stop] = decision;
    if (last || due || stop) write_checkpoint();
    if (!stop || last) return;
    if (comm->me == 0) utils::logmesg(lmp, "Stopped on request at step {}\n", update->ntimestep);
    timer->force_timeout();
  }

  void write_restart(FILE *restart_file) override {
    if (comm->me != 0) return;
    const std::string text = ledger.serialise();
    const auto bytes = static_cast<int>(text.size() + 1);
    write_values(restart_file, bytes);
    std::fwrite(text.c_str(), 1, bytes, restart_file);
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
    if (begun) return;
    on_first_rank([&] {
      note_start();
      if (resumed_from) {
        const Ledger before = Ledger::parse(*resumed_from);
        before.require_same_start(ledger);
        ledger.output_bytes = before.output_bytes;
      } else if (std::filesystem::exists(file)) {
        throw std::runtime_error("it exists, but this run did not start from it. Read it with "
                                 "read_restart and keep this fix's ID, or delete it");
      }
      ledger.rewind_outputs(outputs);
    });
    begun = true;
    last_written = platform::walltime();
  }

  void note_start() {
    Info info(lmp);
    Variable &variables = *input->variable;
    for (int k = 0; k < variables.nvar; ++k) {
      const char *name = variables.names[k];
      const bool is_index = info.get_variable_info(k).find("style = index,") != std::string::npos;
      if (is_index && free_variables.count(name) == 0)
        ledger.variables[name] = variables.retrieve(name);
    }
    for (const std::string &name : inputs) ledger.inputs[name] = digest_of_file(name);
  }

  void write_checkpoint() {
    on_first_rank([&] { ledger.record_outputs(outputs); });
    // Not through Input::one, which would echo the command into the thermo table.
    const std::unique_ptr<Command> writer(input->command_map->at("write_restart")(lmp));
    std::string partial = file + ".partial";
    std::string in_mid_run = "noinit";
    char *words[] = {partial.data(), in_mid_run.data()};
    writer->command(2, words);
    on_first_rank([&] {
      require_complete(partial);
      replace_atomically(partial, file);
    });
    last_written = platform::walltime();
  }

  std::int64_t interval = 1;
  double seconds = 0, last_written = 0;
  std::string file, stop_file;
  std::vector<std::string> outputs, inputs;
  std::set<std::string> free_variables;
  std::optional<std::string> resumed_from;
  Ledger ledger;
  bool begun = false;
};

const Registration<FixCheckpoint> registration{"fix", "checkpoint"};

} // namespace
} // namespace pyclathrin
