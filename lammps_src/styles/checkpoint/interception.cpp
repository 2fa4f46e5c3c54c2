#include "styles/checkpoint/interception.h"

#include "styles/checkpoint/own_files.h"

#include "command.h"

#include <array>
#include <memory>
#include <mutex>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

// Those in capitals are the three forms of reset_atoms.
constexpr std::array intercepted{"run",
                                 "minimize",
                                 "rerun",
                                 "change_box",
                                 "create_atoms",
                                 "create_bonds",
                                 "delete_atoms",
                                 "delete_bonds",
                                 "displace_atoms",
                                 "read_data",
                                 "read_dump",
                                 "replicate",
                                 "set",
                                 "velocity",
                                 "RESET_ATOMS_ID",
                                 "RESET_ATOMS_IMAGE",
                                 "RESET_ATOMS_MOL",
                                 "write_data",
                                 "write_dump",
                                 "write_restart",
                                 "write_coeff",
                                 "write_checkpoint",
                                 "balance"};

// LAMMPS's creators are plain functions, which get nothing but the instance.
class Interceptions {
public:
  static void set(LAMMPS *lmp, Interception *interception) {
    const std::lock_guard guard(all().mutex);
    if (interception) all().by_instance[lmp] = interception;
    else all().by_instance.erase(lmp);
  }

  static Interception &of(LAMMPS *lmp) {
    const std::lock_guard guard(all().mutex);
    return *all().by_instance.at(lmp);
  }

private:
  static Interceptions &all() {
    static Interceptions only;
    return only;
  }

  std::mutex mutex;
  std::map<LAMMPS *, Interception *> by_instance;
};

struct OpenInput : Input {
  using Input::infiles, Input::line, Input::nfile;
};

std::vector<char *> pointers_to(Words &words) {
  std::vector<char *> pointers;
  for (std::string &word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

class InterceptedCommand : public Command {
public:
  InterceptedCommand(LAMMPS *lmp, const char *name) : Command(lmp), name(name) {}

  void command(int narg, char **arg) override {
    Interception &interception = Interceptions::of(lmp);
    interception.on_command(name, {arg, arg + narg}, [&](Words words) {
      const std::unique_ptr<Command> own(interception.commands.at(name)(lmp));
      own->command(static_cast<int>(words.size()), pointers_to(words).data());
    });
  }

private:
  const char *name;
};

template <std::size_t... K> auto command_creators(std::index_sequence<K...> /*indices*/) {
  return std::array<Input::CommandCreator, sizeof...(K)>{
      +[](LAMMPS *lmp) -> Command * { return new InterceptedCommand(lmp, intercepted[K]); }...};
}

template <class Creators>
auto define(LAMMPS *lmp, const char *name, const Creators &own, int style_at, int narg,
            char **arg) {
  auto creator = own.find(arg[style_at]);
  for (const char *suffix : {lmp->suffix2, lmp->suffix}) {
    if (!lmp->suffix_enable || !suffix) continue;
    const auto accelerated = own.find(fmt::format("{}/{}", arg[style_at], suffix));
    if (accelerated != own.end()) creator = accelerated;
  }
  // Other arguments than the deck's: a style makes a helper of its own.
  if (arg != lmp->input->arg) return creator->second(lmp, narg, arg);
  decltype(creator->second(lmp, narg, arg)) made = nullptr;
  const Words given(arg, arg + narg);
  Interceptions::of(lmp).on_definition(name, given, [&](Words words) {
    made = words == given
               ? creator->second(lmp, narg, arg)
               : creator->second(lmp, static_cast<int>(words.size()), pointers_to(words).data());
  });
  return made;
}

Fix *define_fix(LAMMPS *lmp, int narg, char **arg) {
  return define(lmp, "fix", Interceptions::of(lmp).fixes, 2, narg, arg);
}

Region *define_region(LAMMPS *lmp, int narg, char **arg) {
  return define(lmp, "region", Interceptions::of(lmp).regions, 1, narg, arg);
}

Dump *define_dump(LAMMPS *lmp, int narg, char **arg) {
  return define(lmp, "dump", Interceptions::of(lmp).dumps, 2, narg, arg);
}

// A plugin that is unloaded has taken its styles away by now.
template <class Creators> void give_back(Creators &present, const Creators &own) {
  for (const auto &[style, creator] : own)
    if (present.count(style)) present[style] = creator;
}

} // namespace

Interception::Interception(LAMMPS *lmp)
    : fixes(*lmp->modify->fix_map), regions(*lmp->domain->region_map),
      dumps(*lmp->output->dump_map), host(lmp) {
  const auto creators = command_creators(std::make_index_sequence<intercepted.size()>());
  for (std::size_t k = 0; k < intercepted.size(); ++k)
    commands[intercepted[k]] =
        std::exchange(lmp->input->command_map->at(intercepted[k]), creators[k]);
  for (auto &[style, creator] : *lmp->modify->fix_map) creator = define_fix;
  for (auto &[style, creator] : *lmp->domain->region_map) creator = define_region;
  for (auto &[style, creator] : *lmp->output->dump_map) creator = define_dump;
  Interceptions::set(lmp, this);
}

Interception::~Interception() {
  give_back(*host->input->command_map, commands);
  give_back(*host->modify->fix_map, fixes);
  if (host->domain) give_back(*host->domain->region_map, regions);
  if (host->output) give_back(*host->output->dump_map, dumps);
  Interceptions::set(host, nullptr);
}

Words Interception::present_line() const {
  const char *line = host->input->*&OpenInput::line;
  return words_of(utils::utf8_subst(line ? line : ""));
}

Words Interception::open_decks() const {
  Words decks;
  for (int k = 0; k < host->input->*&OpenInput::nfile; ++k) {
    std::FILE *deck = (host->input->*&OpenInput::infiles)[k];
    if (std::string path = deck ? path_of_descriptor(fileno(deck)) : ""; !path.empty())
      decks.push_back(std::move(path));
  }
  return decks;
}

} // namespace pyclathrin
