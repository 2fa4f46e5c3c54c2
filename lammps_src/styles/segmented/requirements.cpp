#include "styles/segmented/requirements.h"

#include "styles/base/other_fixes.h"
#include "styles/base/special_pairs.h"
#include "styles/base/support.h"

#include "domain.h"
#include "force.h"
#include "group.h"
#include "modify.h"
#include "pair.h"

#include <stdexcept>

using namespace LAMMPS_NS;

namespace pyclathrin::segmented {
namespace {

bool share_atoms(const Atom &atom, const Fix &own, const Fix &other) {
  for (int i = 0; i < atom.nlocal; ++i)
    if ((atom.mask[i] & other.groupbit) && (atom.mask[i] & own.groupbit)) return true;
  return other.igroup == 0 || other.igroup == own.igroup;
}

// These may push atoms outside their own group.
bool reaches_beyond_group(const std::string &style) {
  return style == "restrain" || style == "spring" || style == "smd" || style == "colvars";
}

bool moves_or_retypes_atoms(LAMMPS *lmp, Fix &fix) {
  constexpr int stages =
      FixConst::INITIAL_INTEGRATE | FixConst::POST_INTEGRATE | FixConst::PRE_EXCHANGE;
  const std::string style = style_of(fix);
  if (style == "checkpoint" || style == "resume") return false;
  return fix.time_integrate || style == "mesh/mc" || (lmp->modify->get_fix_mask(&fix) & stages);
}

} // namespace

void require(bool condition, const std::string &cause) {
  if (!condition) throw std::runtime_error(cause);
}

void check_box(LAMMPS *lmp, const Parameters &given) {
  const Domain *const domain = lmp->domain;
  require(lmp->comm->nprocs == 1, "it runs on one rank only. Use the cores for several runs");
  require(!domain->triclinic && domain->dimension == 3 && !domain->nonperiodic,
          "it needs an orthogonal box that is periodic in three dimensions: boundary p p p, and "
          "not triclinic");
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

void check_bonds(LAMMPS *lmp, const Settings &settings) {
  Atom &atom = *lmp->atom;
  for (int i = 0; i < atom.nlocal; ++i)
    for (int k = 0; k < atom.num_bond[i]; ++k) {
      const tagint other = atom.bond_atom[i][k];
      if (other > atom.map_tag_max || atom.map(other) < 0)
        throw std::runtime_error(fmt::format("atom {} is bonded to atom {}, which does not exist. "
                                             "Give delete_atoms the keywords 'mol yes bond yes'",
                                             atom.tag[i], other));
      if (atom.bond_type[i][k] == -settings.linker_type)
        throw std::runtime_error(
            fmt::format("delete_bonds has turned off a linker of atom {}, but adaptors stay whole",
                        atom.tag[i]));
    }
}

void check_pushed_groups(LAMMPS *lmp, const Settings &settings) {
  const Atom &atom = *lmp->atom;
  const int *beads = settings.bead_types;
  for (const int type : {settings.hub_type, beads[core], beads[beta1], beads[beta2]}) {
    int in_some = 0, in_all = -1;
    for (int i = 0; i < atom.nlocal; ++i) {
      if (atom.type[i] != type) continue;
      in_some |= atom.mask[i];
      in_all &= atom.mask[i];
    }
    for (Fix *other : lmp->modify->get_fix_list())
      if (effect_of(lmp, *other) != Effect::none && (in_some & ~in_all & other->groupbit) &&
          !lmp->group->dynamic[other->igroup])
        throw std::runtime_error(
            fmt::format("{} acts on only some atoms of type {}, but the chemostat renumbers them. "
                        "Give it a group of whole types, or do without the reservoir",
                        name_of(*other), type));
  }
}

void check_pinned_proteins(const Coat &coat, const Pins &pins) {
  const Freedoms &freedoms = coat.freedoms;
  if (coat.parameters.has_chemostat() && !(freedoms.hubs.empty() && freedoms.beads.empty()))
    pins.refuse("pins proteins, which the chemostat could remove. Do without the reservoir");
  for (std::size_t k = 0; k < freedoms.beads.size(); ++k) {
    const std::size_t bead = k % beads_per_adaptor;
    const bool has_partner = bead == core ? coat.sheet.surface != nullptr : !coat.triskelia.empty();
    if (!freedoms.beads[k].is_free() && has_partner && coat.parameters.clicks[bead].radius > 0)
      pins.refuse(fmt::format("pins atom {}, a bead that a click would carry along. Pin hubs, "
                              "nodes, or beads that cannot click",
                              coat.adaptors[k / beads_per_adaptor].names.atoms[bead]));
  }
}

bool has_pair_force(LAMMPS *lmp, int type) {
  Pair *const pair = lmp->force->pair;
  constexpr int samples = 16;
  for (int other = 1; pair && lmp->atom->nlocal > 0 && other <= lmp->atom->ntypes; ++other) {
    const double range_squared = pair->cutsq[type][other];
    if (range_squared == 0 || are_types_excluded(*lmp->neighbor, type, other)) continue;
    if (!pair->single_enable) return true;
    for (int k = 1; k < samples; ++k) {
      double force_over_r = 0;
      pair->single(0, 0, type, other, range_squared * k / samples, 1, 1, force_over_r);
      if (force_over_r != 0) return true;
    }
  }
  return false;
}

OtherFixes::OtherFixes(LAMMPS *lmp, const Fix &own, const std::function<bool(int)> &is_moved) {
  const Atom &atom = *lmp->atom;
  int moved_groups = own.groupbit | 1;
  for (int i = 0; i < atom.nlocal; ++i)
    if (is_moved(i)) moved_groups |= atom.mask[i];
  for (Fix *other : lmp->modify->get_fix_list()) {
    if (other == &own) continue;
    const std::string name = style_of(*other);
    const int mask = lmp->modify->get_fix_mask(other);
    barostat = barostat || name == "mesh/barostat";
    // fix recenter may shift other atoms than those of its group.
    const bool moves = (moves_or_retypes_atoms(lmp, *other) && (other->groupbit & moved_groups)) ||
                       name == "recenter" || name == "mesh/frame" ||
                       (other->box_change && name != "mesh/barostat");
    require(!moves, "it moves the proteins and the membrane itself, so it cannot be used with " +
                        name_of(*other));
    int unused = 0;
    const auto *interval = static_cast<const std::int64_t *>(other->extract("interval", unused));
    if (mask & FixConst::END_OF_STEP) periods.push_back(interval ? *interval : other->nevery);
    if ((mask & FixConst::POST_FORCE) && name != "mesh/barostat" && name != "checkpoint" &&
        name != "resume")
      push = push || reaches_beyond_group(name) || share_atoms(atom, own, *other);
  }
}

} // namespace pyclathrin::segmented
