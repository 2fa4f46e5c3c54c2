#include "styles/subunit/fix_subunit.h"

#include "styles/base/arguments.h"
#include "styles/base/orientations.h"
#include "styles/base/ranks.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"

#include "domain.h"

#include <map>
#include <stdexcept>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

subunit::Shape read_shape(Arguments &args) {
  const double half_length = args.positive(), radius = args.positive(), exponent = args.number();
  if (exponent < 1.2 || exponent > 20) args.fail("the shape's exponent must be from 1.2 to 20");
  return {half_length, radius, exponent};
}

subunit::Zone read_zone(Arguments &args) {
  const std::string kind = args.word();
  if (kind != "harmonic" && kind != "lj")
    args.fail("a zone is 'harmonic' or 'lj', not '" + kind + "'");
  const subunit::Vector point{args.number(), args.number(), args.number()};
  const double depth = args.number();
  if (depth >= 0) args.fail("a zone's energy must be negative");
  return {kind == "lj" ? subunit::Potential::lennard_jones : subunit::Potential::harmonic, point,
          depth, args.positive()};
}

const Registration<FixSubunit> registration{"fix", "subunit"};

} // namespace

FixSubunit::FixSubunit(LAMMPS *lmp, int narg, char **arg) : Fix(lmp, narg, arg) {
  Arguments args(lmp, fmt::format("fix {} subunit", id), narg, arg, 3);
  while (!args.done()) {
    const auto &key = args.keyword({"shape", "diffusion", "zone", "target", "radii"});
    if (key == "shape") site.shape = read_shape(args);
    else if (key == "zone") site.zones.push_back(read_zone(args));
    else if (key == "target" && site.zones.empty()) args.fail("'target' must follow a zone");
    else if (key == "target")
      site.zones.back().target = {args.number(), args.number(), args.number()};
    else if (key == "diffusion")
      site.mobility = {args.positive(), args.positive(), args.positive(), args.positive()};
    else site.radii = {args.positive(), args.positive(), args.positive(), args.positive()};
  }
  args.require({"shape", "diffusion", "zone"});
  for (int k = 3; k < narg; ++k) definition += std::string(arg[k]) + ' ';
  read_atoms();
  if (site.lattice.empty())
    args.fail("the group needs at least two atoms: the docked subunit, then its partner");
  try {
    site.prepare();
  } catch (const std::runtime_error &cause) {
    args.fail(cause.what());
  }
}

// Every rank gets the whole group, in the order of the atoms' IDs.
void FixSubunit::read_atoms() {
  struct Member {
    tagint id;
    Pose pose;
  };
  const Orientations orientations(lmp);
  orientations.require_atom_style("fix subunit");
  std::vector<Member> own;
  for (int i = 0; i < atom->nlocal; ++i) {
    if (!(atom->mask[i] & groupbit)) continue;
    orientations.require_orientation("fix subunit", i);
    double position[3] = {}, turn[4] = {};
    domain->unmap(atom->x[i], atom->image[i], position);
    orientations.read_one(i, turn);
    own.push_back({atom->tag[i], {load3(position), load4(turn)}});
  }
  std::map<tagint, Pose> poses;
  for (const Member &member : gather_all(world, own)) poses[member.id] = member.pose;
  for (const auto &[tag, pose] : poses) {
    if (tag == poses.begin()->first) site.docked = pose;
    else site.lattice.push_back(subunit::body_of(pose));
    const auto &[x, q] = pose;
    for (const double number : {x.x, x.y, x.z, q.w, q.v.x, q.v.y, q.v.z})
      definition += std::to_string(number) + ' ';
  }
}

} // namespace pyclathrin
