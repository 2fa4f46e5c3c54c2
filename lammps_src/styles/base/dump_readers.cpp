#include "styles/base/dump_readers.h"

#include "command.h"
#include "error.h"
#include "input.h"

#include <algorithm>
#include <map>
#include <memory>
#include <mutex>
#include <string_view>
#include <utility>
#include <vector>

using namespace LAMMPS_NS;

namespace pyclathrin {

namespace {

constexpr const char *names[] = {"rerun", "read_dump"};

// What one simulation has of guards, and what they have displaced.
struct Guarding {
  std::vector<const DumpGuard *> guards;
  // Others may stand in for a command too, so we may be in its chain more than once.
  std::vector<Input::CommandCreator> displaced[2];
  long depth = 0; // of our stand-ins that are at work
};

// Simulations may run in several threads.
Guarding &guarding_of(const LAMMPS *lmp) {
  static std::mutex mutex;
  static std::map<const LAMMPS *, Guarding> all;
  const std::scoped_lock lock(mutex);
  return all[lmp];
}

// Stands in for a command, and hands on to it.
template <int which> class GuardedReader : public Command {
public:
  using Command::Command;

  static void install(LAMMPS *lmp) {
    Input::CommandCreator &creator = lmp->input->command_map->at(names[which]);
    if (creator != create)
      guarding_of(lmp).displaced[which].push_back(std::exchange(creator, create));
  }

  static void remove(LAMMPS *lmp) {
    Input::CommandCreator &creator = lmp->input->command_map->at(names[which]);
    if (creator != create) return;
    creator = guarding_of(lmp).displaced[which].back();
    guarding_of(lmp).displaced[which].pop_back();
  }

  void command(int narg, char **arg) override {
    Guarding &guarding = guarding_of(lmp);
    const auto is_coordinate = [](std::string_view word) {
      return word == "x" || word == "y" || word == "z";
    };
    if (narg > 1 && std::any_of(arg + 1, arg + narg, is_coordinate))
      for (const DumpGuard *guard : guarding.guards)
        if (const std::string lack = guard->lack(arg[0]); !lack.empty())
          error->all(FLERR, Error::NOLASTLINE,
                     "{} cannot read the {} that {} needs, so its energies would be wrong. In "
                     "Python, pc.load(FOLDER).system(FRAME) is a whole frame that you can write "
                     "and run, and .measure(FUNCTION) analyses every frame. To use the positions "
                     "alone, give the command before that style, or without it",
                     names[which], lack, guard->command);
    const std::unique_ptr<Command> next(guarding.displaced[which].rbegin()[guarding.depth](lmp));
    const auto leave = [](Guarding *own) { --own->depth; };
    const std::unique_ptr<Guarding, decltype(leave)> leaving(&guarding, leave);
    ++guarding.depth;
    next->command(narg, arg);
  }

private:
  static Command *create(LAMMPS *host) { return new GuardedReader(host); }
};

} // namespace

DumpGuard::DumpGuard(LAMMPS *lmp, std::string command, Lack lack)
    : lmp(lmp), command(std::move(command)), lack(std::move(lack)) {
  GuardedReader<0>::install(lmp);
  GuardedReader<1>::install(lmp);
  guarding_of(lmp).guards.push_back(this);
}

DumpGuard::~DumpGuard() {
  std::vector<const DumpGuard *> &guards = guarding_of(lmp).guards;
  guards.erase(std::find(guards.begin(), guards.end(), this));
  if (!guards.empty()) return;
  GuardedReader<0>::remove(lmp);
  GuardedReader<1>::remove(lmp);
}

} // namespace pyclathrin
