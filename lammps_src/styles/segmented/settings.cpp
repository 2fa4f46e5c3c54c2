#include "styles/segmented/settings.h"

#include "atom.h"
#include "utils.h"

#include <set>
#include <stdexcept>

using namespace LAMMPS_NS;

namespace pyclathrin::segmented {
namespace {

constexpr double radians_per_degree = 3.14159265358979323846 / 180;
constexpr double strongest_click = 700; // its Boltzmann factor must be finite

int bond_type(LAMMPS *lmp, Arguments &args) {
  const std::string word = args.word();
  const int type = utils::expand_type_int(FLERR, word, Atom::BOND, lmp);
  if (type < 1 || type > lmp->atom->nbondtypes) args.fail("there is no bond type " + word);
  return type;
}

Vec3<double> axially_symmetric(Arguments &args) {
  const double across = args.non_negative();
  return {across, across, args.non_negative()};
}

} // namespace

Settings::Settings(LAMMPS *lmp, Arguments args) {
  while (!args.done()) {
    const std::string key = args.keyword({"types",
                                          "bonds",
                                          "seed",
                                          "step",
                                          "eps",
                                          "shape",
                                          "diffusion/hub",
                                          "diffusion/beads",
                                          "linkers",
                                          "click/core",
                                          "click/toe",
                                          "click/ankle",
                                          "locked",
                                          "legs",
                                          "rates",
                                          "membrane",
                                          "wall",
                                          "reservoir/triskelia",
                                          "reservoir/adaptors",
                                          "chemostat",
                                          "equilibrium",
                                          "attempts"});
    read_molecules(lmp, args, key);
    read_moves(args, key);
  }
  args.require({"types", "bonds", "seed", "step", "eps", "shape", "diffusion/hub",
                "diffusion/beads", "linkers"});
  for (const Click &click : parameters.clicks)
    if (click.radius > 0) args.require({"rates"});
  if (parameters.has_chemostat() && sweeps == 0) args.require({"chemostat"});
  if (wall.strength > 0 || parameters.clicks[core].radius > 0) args.require({"membrane"});
  if (std::set<int>{hub_type, bead_types[0], bead_types[1], bead_types[2]}.size() < 4)
    args.fail("the four 'types' must differ");
  if (linker_type == click_type) args.fail("the two 'bonds' must differ");
}

Shape Settings::shape_at(double degrees) const {
  if (!(degrees > 0) || degrees >= 180)
    throw std::runtime_error(
        fmt::format("the pucker is {}, but must be above 0 and below 180 degrees", degrees));
  return shape_of(radians_per_degree * degrees, toe_angle, toe_dihedral, centre_depth);
}

void Settings::read_molecules(LAMMPS *lmp, Arguments &args, const std::string &key) {
  if (key == "types") {
    hub_type = args.atom_type();
    for (int &type : bead_types) type = args.atom_type();
  } else if (key == "bonds") {
    linker_type = bond_type(lmp, args);
    click_type = bond_type(lmp, args);
  } else if (key == "diffusion/beads") {
    for (double &diffusion : parameters.bead_diffusion) diffusion = args.non_negative();
  } else if (key == "linkers") {
    for (Linker &linker : parameters.linkers) linker = {args.positive(), args.positive()};
  } else if (key == "wall") {
    wall = {args.non_negative(), args.positive(), args.positive(), 0};
    // The paper has no limit, so a pit would push on points far behind its tilted triangles.
    wall.reach = wall.width + wall.height;
    parameters.toe_share = args.non_negative();
  } else if (key == "membrane") {
    has_membrane = true;
    node_diffusion = args.non_negative();
  }
  if (key == "eps") parameters.eps = args.non_negative();
  if (key == "shape") {
    pucker = Ramped(args);
    toe_angle = radians_per_degree * args.positive();
    toe_dihedral = radians_per_degree * args.number();
    centre_depth = args.number();
  }
  if (key == "diffusion/hub")
    parameters.diffusion = {axially_symmetric(args), axially_symmetric(args)};
}

void Settings::read_moves(Arguments &args, const std::string &key) {
  if (key.rfind("click/", 0) == 0) {
    Click &click = parameters.clicks[key == "click/core"  ? core
                                     : key == "click/toe" ? beta1
                                                          : beta2];
    click = {args.number(), args.positive()};
    if (click.strength > strongest_click || click.radius > 1)
      args.fail("'" + key + "' takes a strength of up to 700 and a radius of up to 1");
  } else if (key == "rates") {
    parameters.click_rate = args.non_negative();
    parameters.reshuffle_rate = args.non_negative();
    parameters.jump_rate = args.non_negative();
  } else if (key == "chemostat") {
    parameters.exchange_rate = args.non_negative();
    for (double &height : parameters.slab) height = args.number();
  } else if (key == "attempts") {
    attempts = {args.non_negative(), args.non_negative(), args.non_negative(), args.non_negative()};
    if (std::max({attempts.shifts, attempts.clusters, attempts.docks, attempts.regrowths}) > 1e4)
      args.fail("'attempts' counts for each molecule, and is at most 10000");
  } else if (key == "legs") {
    parameters.clicking_legs = static_cast<int>(std::min<std::int64_t>(args.integer(1), legs + 1));
    if (parameters.clicking_legs > legs) args.fail("'legs' must be 1, 2 or 3");
  }
  if (key == "equilibrium") {
    sweeps = args.small_integer(1);
    inertial_step = args.positive();
  }
  if (key == "seed") seed = static_cast<std::uint64_t>(args.integer(0));
  if (key == "step") longest_step = args.positive();
  if (key == "locked") parameters.locked = args.yes_or_no();
  if (key == "reservoir/triskelia")
    parameters.concentrations[triskelion_species] = args.non_negative();
  if (key == "reservoir/adaptors") parameters.concentrations[adaptor_species] = args.non_negative();
}

} // namespace pyclathrin::segmented
