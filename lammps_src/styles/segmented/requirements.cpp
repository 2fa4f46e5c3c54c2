#include "styles/segmented/requirements.h"

#include "styles/base/support.h"

#include "domain.h"
#include "force.h"
#include "modify.h"

#include <stdexcept>

using namespace LAMMPS_NS;

namespace pyclathrin::segmented {
namespace {

bool share_atoms(const Atom &atom, const Fix &own, const Fix &other) {
  for (int i = 0; i < atom.nlocal; ++i)
    if ((atom.mask[i] & other.groupbit) && (atom.mask[i] & own.groupbit)) return true;
  return other.igroup == 0 || other.igroup == own.igroup;
}

} // namespace

void require(bool condition, const std::string &cause) {
  if (!condition) throw std::runtime_error(cause);
}

void check_box(LAMMPS *lmp, const Parameters &given) {
  const Domain *const domain = lmp->domain;
  require(lmp->comm->nprocs == 1, "it runs on one rank only. Use the cores for several runs");
  require(!domain->triclinic && domain->dimension == 3 && !domain->nonperiodic,
          "it needs an orthogonal box that is periodic in three dimensions");
  require(lmp->force->newton_bond && lmp->atom->molecular == Atom::MOLECULAR,
          "it needs newton on, and atom_style hybrid molecular ellipsoid");
  require(runs_with_verlet(*lmp->update), "it needs run_style verlet");
  require(!given.has_chemostat() || (given.slab[0] >= 0 && given.slab[0] < given.slab[1] &&
                                     given.slab[1] <= domain->zprd * (1 + 1e-12)),
          "the chemostat's two heights must rise, and be within the box");
}

void check_width(const Coat &coat) {
  const Parameters &given = coat.parameters;
  double reach = std::max(given.linkers[0].length, given.linkers[1].length);
  if (!coat.triskelia.empty() || given.concentrations[triskelion_species] > 0) {
    const double click = std::max(given.clicks[beta1].radius, given.clicks[beta2].radius);
    reach = std::max({reach, given.shape.radius + click, given.eps > 0 ? given.shape.reach : 0});
  }
  if (coat.box.narrowest() <= 2 * reach)
    throw std::runtime_error(fmt::format(
        "each side of the box must be over {:.4g}, or a molecule meets two images of another",
        2 * reach));
}

// The normals must point up, to the inside of the cell.
void check_sheet(const Coat &coat) {
  double facing = 0;
  for (int t = 0; t < coat.sheet.surface->triangle_count(); ++t) {
    const auto [a, b, c] = coat.sheet.surface->triangle(t);
    const auto &nodes = coat.sheet.nodes;
    facing += mesh::facet_of(nodes[a], nodes[b], nodes[c], coat.box.size).normal.z;
  }
  require(facing > coat.box.size.x * coat.box.size.y,
          "the mesh must be a sheet that spans the box in x and y, with its normals up");
}

OtherFixes::OtherFixes(LAMMPS *lmp, const Fix &own) {
  for (Fix *other : lmp->modify->get_fix_list()) {
    if (other == &own) continue;
    const std::string name = other->style;
    const int mask = lmp->modify->get_fix_mask(other);
    const bool moves = other->time_integrate || name == "mesh/mc" || name == "mesh/frame" ||
                       (other->box_change && name != "mesh/barostat");
    require(!moves, fmt::format("it moves the proteins and the membrane itself, so it cannot be "
                                "used with fix {} ({})",
                                other->id, name));
    int unused = 0;
    const auto *interval = static_cast<const std::int64_t *>(other->extract("interval", unused));
    if (mask & FixConst::END_OF_STEP) periods.push_back(interval ? *interval : other->nevery);
    if (mask & FixConst::POST_FORCE) push = push || share_atoms(*lmp->atom, own, *other);
  }
}

} // namespace pyclathrin::segmented
