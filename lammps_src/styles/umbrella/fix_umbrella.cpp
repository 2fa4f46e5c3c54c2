// fix umbrella: a spring on a distance, a height or the radius of a tube.
#include "styles/base/arguments.h"
#include "styles/base/ramped.h"
#include "styles/base/registry.h"
#include "styles/umbrella/coordinates.h"

#include "atom.h"
#include "domain.h"
#include "fix.h"
#include "group.h"

#include <stdexcept>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

constexpr const char *command = "fix umbrella";

class FixUmbrella : public Fix {
public:
  FixUmbrella(LAMMPS *lmp, int narg, char **arg) : Fix(lmp, narg, arg), coordinates(lmp) {
    Arguments args(lmp, command, narg, arg, 3);
    while (!args.done()) {
      const std::string key = args.keyword(
          {"spring", "centre", "distance", "height", "sheet", "radius", "at", "offset", "reach"});
      if (key == "spring") spring = args.non_negative();
      else if (key == "centre") centre = Ramped(args);
      else if (key == "at") other = read_group(args);
      else if (key == "offset") slab.offset = args.number();
      else if (key == "reach") slab.reach = args.positive();
      else read_coordinate(key, args);
    }
    args.require({"spring", "centre"});
    if (kind.empty()) args.fail("it needs one of distance, height, sheet and radius");
    scalar_flag = vector_flag = global_freq = extscalar = energy_global_flag = 1;
    size_vector = 1;
    extvector = 0;
  }

  int setmask() override { return FixConst::POST_FORCE | FixConst::MIN_POST_FORCE; }

  void init() override {
    centre.init(lmp, command);
    if (domain->triclinic) fail("it needs an orthogonal box");
    if ((kind == "height" || kind == "sheet") && !modify->get_fix_by_style("^patchy/mc").empty())
      fail("a height follows the image flags, which fix patchy/mc does not keep");
  }

  void setup(int vflag) override { post_force(vflag); }
  void min_setup(int vflag) override { post_force(vflag); }
  void min_post_force(int vflag) override { post_force(vflag); }

  void post_force(int /*vflag*/) override {
    goal = centre.value(lmp);
    const double pull = spring * (goal - measure());
    for (int i = 0; i < atom->nlocal; ++i) {
      const Vec3<double> force = pull * coordinates.gradient[i];
      add3(atom->f[i], slab.half_width > 0 ? limited(force) : force);
    }
  }

  // Both are of the atoms as they stand, for Monte Carlo moves between two steps.
  double compute_scalar() override {
    const double stretch = measure() - goal;
    return 0.5 * spring * stretch * stretch;
  }

  double compute_vector(int /*index*/) override { return measure(); }

private:
  // When a tube is severed, the last atoms in the slab would take the whole spring and fly off.
  Vec3<double> limited(const Vec3<double> &force) {
    constexpr double most = 150;
    if (dot(force, force) <= most * most) return force;
    if (!has_warned)
      error->warning(FLERR,
                     "{}: the force on an atom is limited to {}, so the bias is not exact. "
                     "The tube may be severed",
                     command, most);
    has_warned = true;
    return (most / norm(force)) * force;
  }

  void read_coordinate(const std::string &key, Arguments &args) {
    if (!kind.empty()) args.fail("it takes only one of distance, height, sheet and radius");
    kind = key;
    if (kind == "radius") slab.half_width = args.positive();
    else other = read_group(args);
  }

  int read_group(Arguments &args) const {
    const std::string name = args.word();
    const int index = group->find(name);
    if (index < 0) args.fail("there is no group '" + name + "'");
    if (group->dynamic[index]) args.fail("the group '" + name + "' must not be dynamic");
    return group->bitmask[index];
  }

  double measure() {
    try {
      if (kind == "distance") return coordinates.distance(groupbit, other);
      if (kind == "height") return coordinates.height(groupbit, other);
      if (kind == "sheet") return coordinates.height_above_sheet(groupbit, other);
      return coordinates.radius(groupbit, other, slab);
    } catch (const std::runtime_error &cause) {
      fail(fmt::format("at step {}, {}", update->ntimestep, cause.what()));
    }
  }

  [[noreturn]] void fail(const std::string &cause) const {
    error->all(FLERR, Error::NOLASTLINE, "{}: {}", command, cause);
  }

  Coordinates coordinates;
  std::string kind;
  Ramped centre;
  Slab slab;
  bool has_warned = false;
  double spring = 0, goal = 0;
  int other = 0; // the bit of the second group
};

const Registration<FixUmbrella> registration{"fix", "umbrella"};

} // namespace
} // namespace pyclathrin
