#include "styles/checkpoint/checkpoint_commands.h"

#include "styles/base/arguments.h"
#include "styles/base/ranks.h"
#include "styles/base/registry.h"
#include "styles/checkpoint/disk.h"

#include "command.h"
#include "input.h"

#include <memory>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

// Not through Input::one, which would echo the command into the thermo table.
std::unique_ptr<Command> command_named(LAMMPS *lmp, const char *name) {
  return std::unique_ptr<Command>(lmp->input->command_map->at(name)(lmp));
}

class ReadCheckpoint : public Command {
public:
  explicit ReadCheckpoint(LAMMPS *lmp) : Command(lmp) {}

  void command(int narg, char **arg) override {
    const std::string file = Arguments(lmp, "read_checkpoint", narg, arg).named("file").word();
    fail_together(lmp, "Checkpoint " + file, [&] {
      if (comm->me == 0 && platform::file_is_readable(file)) require_undamaged(file);
    });
    command_named(lmp, "read_restart")->command(narg, arg);
  }
};

class WriteCheckpoint : public Command {
public:
  explicit WriteCheckpoint(LAMMPS *lmp) : Command(lmp) {}

  void command(int narg, char **arg) override {
    Arguments args(lmp, "write_checkpoint", narg, arg);
    const std::string file = args.named("file").word();
    if (file.find_first_of("*%") != std::string::npos || !args.done())
      args.fail("it takes only a file name, without wildcards");
    write_checkpoint(lmp, file, false);
  }
};

const Registration<ReadCheckpoint> reader{"command", "read_checkpoint"};
const Registration<WriteCheckpoint> writer{"command", "write_checkpoint"};

} // namespace

void write_checkpoint(LAMMPS *lmp, const std::string &file, bool in_mid_run) {
  std::string partial = file + ".partial", option = "noinit";
  char *words[] = {partial.data(), option.data()};
  command_named(lmp, "write_restart")->command(in_mid_run ? 2 : 1, words);
  fail_together(lmp, "Checkpoint " + file, [&] {
    if (lmp->comm->me != 0) return;
    seal(partial);
    replace_atomically(partial, file);
  });
}

} // namespace pyclathrin
