#include "styles/base/dump_readers.h"

#include "command.h"
#include "error.h"
#include "input.h"

#include <algorithm>
#include <memory>
#include <mutex>
#include <string_view>
#include <utility>
#include <vector>

using namespace LAMMPS_NS;

namespace pyclathrin {

namespace {

// Of all the simulations in the process, which may run in several threads.
std::mutex shared;
std::vector<const DumpGuard *> guards;

constexpr const char *names[] = {"rerun", "read_dump"};
Input::CommandCreator stock_commands[2];

std::vector<const DumpGuard *> guards_of(const LAMMPS *lmp) {
  const std::scoped_lock lock(shared);
  std::vector<const DumpGuard *> own;
  std::copy_if(guards.begin(), guards.end(), std::back_inserter(own),
               [&](const DumpGuard *guard) { return guard->lmp == lmp; });
  return own;
}

// Stands in for the stock command, and hands on to it.
template <int which> class GuardedReader : public Command {
public:
  using Command::Command;

  // Once in each simulation, and in front of the stock command only: never in a ring with another.
  static void install(LAMMPS *lmp) {
    Input::CommandCreator &creator = lmp->input->command_map->at(names[which]);
    if (!stock_commands[which]) stock_commands[which] = creator;
    if (creator == stock_commands[which])
      creator = [](LAMMPS *host) -> Command * { return new GuardedReader(host); };
  }

  void command(int narg, char **arg) override {
    const auto is_coordinate = [](std::string_view word) {
      return word == "x" || word == "y" || word == "z";
    };
    if (narg > 1 && std::any_of(arg + 1, arg + narg, is_coordinate))
      for (const DumpGuard *guard : guards_of(lmp))
        if (const std::string lack = guard->lack(arg[0]); !lack.empty())
          error->all(FLERR, Error::NOLASTLINE,
                     "{} cannot read the {} that {} needs, so its energies would be wrong. In "
                     "Python, pc.load(FOLDER).system(FRAME) is a whole frame that you can write "
                     "and run, and .measure(FUNCTION) analyses every frame. To use the positions "
                     "alone, give the command before that style, or without it",
                     names[which], lack, guard->command);
    std::unique_ptr<Command>(stock_commands[which](lmp))->command(narg, arg);
  }
};

} // namespace

DumpGuard::DumpGuard(LAMMPS *lmp, std::string command, Lack lack)
    : lmp(lmp), command(std::move(command)), lack(std::move(lack)) {
  const std::scoped_lock lock(shared);
  GuardedReader<0>::install(lmp);
  GuardedReader<1>::install(lmp);
  guards.push_back(this);
}

DumpGuard::~DumpGuard() {
  const std::scoped_lock lock(shared);
  guards.erase(std::find(guards.begin(), guards.end(), this));
}

} // namespace pyclathrin
