#include "styles/patchy/fix_molecules.h"

#include "styles/base/other_fixes.h"
#include "styles/base/special_pairs.h"
#include "styles/base/support.h"
#include "styles/patchy/bond_oriented.h"

#include "domain.h"
#include "force.h"
#include "group.h"

#include <set>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {

FixMolecules::FixMolecules(LAMMPS *lmp, int narg, char **arg)
    : FixMonteCarloBase(lmp, narg, arg), orientations(lmp) {
  if (comm->nprocs > 1)
    args.fail(fmt::format("it makes one move after another, so it runs on one MPI rank, not on {}. "
                          "Use the other cores for replicas or repeats",
                          comm->nprocs));
  orientations.require_atom_style(command);
  force_reneighbor = time_integrate = 1;
}

void FixMolecules::init() {
  FixMonteCarloBase::init();
  check_system();
  time_integrate = !beside_dynamics;
  read_topology();
  check_exclusions();
  pins = Pins(lmp, command, groupbit);
  molecules.freedoms.clear();
}

void FixMolecules::check_system() {
  pair = dynamic_cast<PairPatchy *>(force->pair);
  const std::string bond_style = force->bond ? force->bond_style : "zero";
  if (!pair || (bond_style != "oriented" && bond_style != "zero") || force->kspace ||
      atom->nangles + atom->ndihedrals + atom->nimpropers > 0)
    fail("its moves know only pair_style patchy and bond_style oriented (or zero, for rigid "
         "molecules), but the system has other styles");
  if (!atom->molecule_flag || atom->map_style == Atom::MAP_NONE) fail("atoms need molecule IDs");
  if (domain->dimension != 3 || domain->triclinic || domain->nonperiodic)
    fail("it needs an orthogonal box that is periodic in three dimensions: boundary p p p, and not "
         "triclinic");
  beside_dynamics = false;
  umbrellas = modify->get_fix_by_style("^umbrella$");
  for (Fix *other : modify->get_fix_list()) {
    if (style_of(*other) == "umbrella") continue;
    const Effect effect = effect_of(lmp, *other);
    if (other->rigid_flag || other->energy_global_flag || style_of(*other) == "move" ||
        (effect != Effect::none && effect != Effect::pin))
      fail("its moves would ignore " + name_of(*other) +
           ". Use dynamics alone, such as fix langevin/oriented");
    beside_dynamics |= other->time_integrate && !dynamic_cast<const FixMolecules *>(other);
  }
}

// Pairs within a molecule never count, and `read_atoms` takes out those of excluded types.
void FixMolecules::check_exclusions() const {
  const int *within = neighbor->ex_mol_intra;
  if (neighbor->nex_group > 0 || std::count(within, within + neighbor->nex_mol, 0) > 0)
    fail("its moves would ignore neigh_modify exclude by group or between molecules. Exclude by "
         "type, or use dynamics alone");
  if (neighbor->includegroup != 0 && group->count(neighbor->includegroup) < atom->natoms)
    fail("its moves would ignore neigh_modify include");
}

void FixMolecules::read_pins() {
  const std::vector<Freedom> &freedoms = pins.lasting_freedoms();
  molecules.freedoms.resize(ids.size());
  for (int i = 0; i < atom->nlocal; ++i) molecules.freedoms[bead_of[atom->tag[i]]] = freedoms[i];
  if (!molecules.rigid()) return;
  for (const Range range : molecules.ranges)
    for (int bead = range.begin; bead < range.end; ++bead)
      if (molecules.freedoms[bead].moves() && molecules.has_pin(range))
        pins.refuse(fmt::format("leaves atom {} of a pinned, rigid molecule free to move. Pin all "
                                "of its atoms along all three axes",
                                ids[bead]));
}

void FixMolecules::check_bond(int i, int other, int type) const {
  if (other > atom->map_tag_max || atom->map(other) < 0)
    fail(fmt::format("atom {} is bonded to atom {}, which does not exist. Give delete_atoms the "
                     "keywords 'mol yes'",
                     atom->tag[i], other));
  if (type <= 0 && dynamic_cast<const BondOriented *>(force->bond))
    fail(fmt::format("delete_bonds has turned off a bond of atom {}, but its moves need whole "
                     "molecules",
                     atom->tag[i]));
}

void FixMolecules::read_topology() {
  const int highest = atom->nlocal ? *std::max_element(atom->tag, atom->tag + atom->nlocal) : 0;
  std::vector<std::vector<Joint>> joints(highest + 1);
  for (int i = 0; i < atom->nlocal; ++i) {
    if (!(atom->mask[i] & groupbit)) fail("its group must hold all atoms");
    orientations.require_orientation(command, i);
    for (int k = 0; k < atom->num_bond[i]; ++k) {
      const int other = atom->bond_atom[i][k], type = atom->bond_type[i][k];
      check_bond(i, other, type);
      joints[atom->tag[i]].push_back({other, type});
      if (force->newton_bond) joints[other].push_back({atom->tag[i], type});
    }
  }
  std::vector<int> sorted(atom->tag, atom->tag + atom->nlocal);
  std::sort(sorted.begin(), sorted.end());
  ids.clear();
  molecules.beads.clear();
  molecules.ranges.clear();
  bead_of.assign(highest + 1, -1);
  std::set<int> seen;
  for (const int root : sorted) {
    if (bead_of[root] >= 0) continue;
    const int begin = molecules.bead_count(), molecule = atom->molecule[atom->map(root)];
    add_branch(root, {0, 0}, joints);
    molecules.ranges.push_back({begin, molecules.bead_count()});
    const bool whole = std::all_of(ids.begin() + begin, ids.end(), [&](int member) {
      return atom->molecule[atom->map(member)] == molecule;
    });
    if (!whole || (molecule != 0 ? !seen.insert(molecule).second : !joints[root].empty()))
      fail(fmt::format("the bonds of atom {} must join all of its molecule and no other, also "
                       "after delete_bonds or delete_atoms",
                       root));
  }
  if (ids.empty()) fail("there are no atoms");
}

// A bond's index is twice its type, plus one if its `from` end is the child.
void FixMolecules::add_branch(int atom_id, Joint from,
                              const std::vector<std::vector<Joint>> &joints) {
  if (bead_of[atom_id] >= 0) fail(fmt::format("the bonds of atom {} form a ring", atom_id));
  const int bead = bead_of[atom_id] = molecules.bead_count();
  const int type = atom->type[atom->map(atom_id)];
  const auto *bond = dynamic_cast<const BondOriented *>(force->bond);
  const bool backwards = bond && from.type > 0 &&
                         bond->starts_at(from.type, atom->map(atom_id), atom->map(from.other));
  ids.push_back(atom_id);
  molecules.beads.push_back(
      {type, molecules.count(), bead_of[from.other], 0, 2 * from.type + backwards});
  for (const Joint &joint : joints[atom_id])
    if (joint.other != from.other) add_branch(joint.other, {atom_id, joint.type}, joints);
  molecules.beads[bead].branch_end = molecules.bead_count();
}

void FixMolecules::read_atoms() {
  molecules.box.size = load3(domain->prd);
  molecules.set_type_count(atom->ntypes + 1);
  for (int i = 1; i <= atom->ntypes; ++i)
    for (int j = i; j <= atom->ntypes; ++j) {
      patchy::PairLaw law = pair->between(i, j);
      if (are_types_excluded(*neighbor, i, j)) law.epsilon = 0;
      molecules.set_law(i, j, law);
    }
  if (molecules.box.narrowest() < 3 * molecules.cutoff())
    fail("the box must be at least three cutoffs wide");
  const auto *bond = dynamic_cast<const BondOriented *>(force->bond);
  molecules.bonds.assign(bond ? 2L * (atom->nbondtypes + 1) : 0, {});
  for (long type = 1; bond && type <= atom->nbondtypes; ++type) {
    patchy::BondCoefficients c = bond->current(static_cast<int>(type)).coefficients;
    molecules.bonds[2 * type] = c;
    std::swap(c.end_i, c.end_j);
    molecules.bonds[2 * type + 1] = c;
  }
  const double *quaternions = orientations.read(atom->nlocal);
  poses.resize(ids.size());
  for (int i = 0; i < atom->nlocal; ++i) {
    double position[3];
    domain->unmap(atom->x[i], atom->image[i], position);
    poses[bead_of[atom->tag[i]]] = {load3(position) - load3(domain->boxlo),
                                    load4(quaternions + 4L * i)};
  }
  for (std::size_t bead = 0; bead < poses.size(); ++bead)
    if (const int parent = molecules.beads[bead].parent; parent >= 0)
      poses[bead].position = poses[parent].position +
                             molecules.box.shortest(poses[bead].position - poses[parent].position);
  molecules.start(poses);
}

// After jumps a count of crossings means nothing, so image flags only make molecules whole.
void FixMolecules::write_atoms() {
  double *quaternions = orientations.read(atom->nlocal);
  constexpr imageint no_crossings =
      (imageint{IMGMAX} << IMG2BITS) | (imageint{IMGMAX} << IMGBITS) | IMGMAX;
  for (int i = 0; i < atom->nlocal; ++i) {
    const int bead = bead_of[atom->tag[i]];
    const Vec3<double> root =
        molecules[molecules.ranges[molecules.beads[bead].molecule].begin].position;
    store3(atom->x[i],
           load3(domain->boxlo) + molecules.box.wrap(root) + (molecules[bead].position - root));
    store4(quaternions + 4L * i, molecules[bead].turn);
    atom->image[i] = no_crossings;
    domain->remap(atom->x[i], atom->image[i]);
  }
  orientations.write();
}

double FixMolecules::bias_energy() {
  write_atoms();
  double energy = 0;
  for (Fix *umbrella : umbrellas) energy += umbrella->compute_scalar();
  return energy;
}

void FixMolecules::pre_exchange() {
  if (!is_due()) return;
  RandomStream rng = rng_of_this_step();
  read_atoms();
  if (!pins.empty()) read_pins();
  make_moves(rng);
  write_atoms();
  schedule();
}

} // namespace pyclathrin
