// check_templates: from here on, commands that insert a molecule refuse a template without masses.
// With atom_style ellipsoid, LAMMPS would take them from radii that do not exist, and crash.
#include "styles/base/registry.h"

#include "atom.h"
#include "command.h"
#include "error.h"
#include "input.h"
#include "modify.h"

#include <map>
#include <memory>
#include <string_view>
#include <tuple>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

// The header of Molecule is not at hand, so LAMMPS is asked to fill in an atom that is not there.
bool has_masses(Atom &atom, Molecule *molecule) {
  double mass = 0, radius = 0;
  const auto pointers = std::pair{std::exchange(atom.rmass, &mass), //
                                  std::exchange(atom.radius, &radius)};
  std::map<int *, int> settings; // which keep it from touching any real atom
  for (int *setting : {&atom.molecular, &atom.q_flag, &atom.mu_flag, &atom.nivector, &atom.ndvector,
                       &atom.niarray, &atom.ndarray})
    settings[setting] = std::exchange(*setting, 0);
  atom.add_molecule_atom(molecule, 0, 0, 0);
  for (const auto &[setting, value] : settings) *setting = value;
  std::tie(atom.rmass, atom.radius) = pointers;
  return mass > 0;
}

void check(LAMMPS *lmp, const std::string &command, int narg, char **arg) {
  Atom &atom = *lmp->atom;
  if (!atom.rmass_flag || atom.radius_flag) return;
  for (int k = 0; k + 1 < narg; ++k) {
    const int found = std::string_view(arg[k]) == "mol" ? atom.find_molecule(arg[k + 1]) : -1;
    if (found >= 0 && !has_masses(atom, atom.molecules[found]))
      lmp->error->all(FLERR,
                      "{}: the file of the molecule template {} needs a Masses section, as each "
                      "atom has a mass of its own in this atom style",
                      command, arg[k + 1]);
  }
}

// LAMMPS's own creators, which are the same for all its instances.
struct Creators {
  Input::CommandCreator create_atoms;
  Modify::FixCreatorMap fixes;
};

const Creators &stock(LAMMPS *lmp) {
  static const Creators first_seen{lmp->input->command_map->at("create_atoms"),
                                   *lmp->modify->fix_map};
  return first_seen;
}

class CheckedCreateAtoms : public Command {
public:
  using Command::Command;

  void command(int narg, char **arg) override {
    check(lmp, "create_atoms", narg, arg);
    std::unique_ptr<Command>(stock(lmp).create_atoms(lmp))->command(narg, arg);
  }
};

class CheckTemplates : public Command {
public:
  explicit CheckTemplates(LAMMPS *lmp) : Command(lmp) {}

  void command(int narg, char ** /*arg*/) override {
    if (narg > 0) error->all(FLERR, "check_templates takes no arguments");
    if (auto &creator = input->command_map->at("create_atoms"); creator == stock(lmp).create_atoms)
      creator = [](LAMMPS *own) -> Command * { return new CheckedCreateAtoms(own); };
    for (auto &[style, creator] : *modify->fix_map) {
      if (style != "deposit" && style != "gcmc" && style != "widom") continue;
      creator = [](LAMMPS *own, int count, char **words) {
        check(own, std::string("fix ") + words[2], count, words);
        return stock(own).fixes.at(words[2])(own, count, words);
      };
    }
  }
};

const Registration<CheckTemplates> registration{"command", "check_templates"};

} // namespace
} // namespace pyclathrin
