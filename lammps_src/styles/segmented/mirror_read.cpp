// Makes the coat from the atoms and bonds.
#include "styles/segmented/mirror.h"

#include "atom.h"
#include "domain.h"

#include <algorithm>
#include <map>
#include <stdexcept>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin::segmented {
namespace {

constexpr double click_rounding = 1e-4; // a trajectory keeps eight digits
constexpr int bonds_per_bead = 2;

[[noreturn]] void fail(const std::string &cause) { throw std::runtime_error(cause); }

} // namespace

int Mirror::index_of(int id) const { return lmp->atom->map(id); }

int Mirror::kind_of(int type) const {
  for (int bead = 0; bead < beads_per_adaptor; ++bead)
    if (type == settings.bead_types[bead]) return bead;
  return type == settings.hub_type ? hub : unbound;
}

Vec3<double> Mirror::unwrapped(int i) const {
  double position[3] = {};
  lmp->domain->unmap(lmp->atom->x[i], lmp->atom->image[i], position);
  return load3(position) - load3(lmp->domain->boxlo);
}

void Mirror::read(const TriangulatedMembrane *membrane) {
  coat.box.size = load3(lmp->domain->prd);
  coat.sheet.surface = membrane ? &membrane->surface : nullptr;
  coat.sheet.nodes.clear();
  if (membrane) {
    coat.sheet.middle = lmp->atom->x[index_of(membrane->ids[0])][2] - lmp->domain->boxlo[2];
    read_nodes(*membrane);
  }
  read_molecules();
  coat.start();
  read_clicks(membrane);
  for (const Adaptor &adaptor : coat.adaptors)
    if (coat.parameters.locked && adaptor.beads[beta1].partner != unbound &&
        adaptor.beads[core].partner == unbound)
      fail(fmt::format("atom {} is clicked to a toe, but locked since its core is free",
                       adaptor.names.atoms[beta1]));
}

void Mirror::read_nodes(const TriangulatedMembrane &membrane) {
  Sheet &sheet = coat.sheet;
  const Vec3<double> origin = load3(lmp->domain->boxlo);
  const double height = coat.box.size.z;
  sheet.nodes.resize(membrane.ids.size());
  for (std::size_t v = 0; v < membrane.ids.size(); ++v) {
    Vec3<double> &node = sheet.nodes[v] = load3(lmp->atom->x[index_of(membrane.ids[v])]) - origin;
    if (2 * std::abs(node.z - sheet.middle) > height)
      node.z -= height * std::round((node.z - sheet.middle) / height);
  }
}

void Mirror::pin_nodes(const std::vector<Freedom> &freedoms, const TriangulatedMembrane &membrane) {
  for (const tagint id : membrane.ids) coat.freedoms.nodes.push_back(freedoms[index_of(id)]);
}

void Mirror::pin_proteins(const std::vector<Freedom> &freedoms) {
  Freedoms &own = coat.freedoms;
  for (const Triskelion &triskelion : coat.triskelia)
    own.hubs.push_back(freedoms[index_of(triskelion.names.atoms[0])]);
  for (const Adaptor &adaptor : coat.adaptors)
    for (const int id : adaptor.names.atoms) own.beads.push_back(freedoms[index_of(id)]);

  // The chemostat changes the lists of molecules.
  const auto is_free = [](const Freedom &freedom) { return freedom.is_free(); };
  for (std::vector<Freedom> *list : {&own.hubs, &own.beads})
    if (std::all_of(list->begin(), list->end(), is_free)) list->clear();
}

void Mirror::read_molecules() {
  const Atom &atom = *lmp->atom;
  std::map<int, int> by_id;
  tagint last_other = 0;
  for (int i = 0; i < atom.nlocal; ++i) {
    last_molecule = std::max(last_molecule, atom.molecule[i]);
    if (kind_of(atom.type[i]) != unbound) by_id[atom.tag[i]] = i;
    else last_other = std::max(last_other, atom.tag[i]);
  }
  atom_count = static_cast<bigint>(by_id.size());
  if (coat.parameters.has_chemostat() &&
      (last_other != atom.natoms - atom_count || !lmp->atom->tag_consecutive()))
    fail("with a chemostat, atom IDs must be consecutive and the proteins' must come last");
  masks.fill(1 | groupbit);
  coat.triskelia.clear();
  std::map<int, Adaptor> by_molecule;
  for (const auto &[id, i] : by_id) {
    if (!(atom.mask[i] & groupbit)) fail(fmt::format("atom {} is not in the fix's group", id));
    const int kind = kind_of(atom.type[i]);
    masks.at(kind) = atom.mask[i];
    if (kind >= core && kind < hub) {
      Adaptor &adaptor = by_molecule[atom.molecule[i]];
      if (adaptor.names.atoms[kind] != 0)
        fail(fmt::format("molecule {} has two beads of one type", atom.molecule[i]));
      adaptor.names.molecule = atom.molecule[i];
      adaptor.names.atoms[kind] = id;
      adaptor.beads[kind].position = unwrapped(i);
      continue;
    }
    orientations.require_orientation("fix segmented", i);
    double turn[4] = {};
    orientations.read_one(i, turn);
    Triskelion &added = coat.triskelia.emplace_back();
    added.turn = normalised(load4(turn));
    added.axes = axes_of(added.turn);
    added.centre = unwrapped(i) - added.axes.to_lab(coat.parameters.shape.site[hub_site]);
    added.names = {atom.molecule[i], {id}};
  }
  coat.adaptors.clear();
  for (auto &[molecule, adaptor] : by_molecule) {
    for (const int bead : {beta1, beta2})
      adaptor.beads[bead].position =
          adaptor.beads[bead - 1].position + coat.box.shortest(adaptor.span(bead - 1));
    require_whole(adaptor);
    coat.adaptors.push_back(adaptor);
  }
  if (atom.bond_per_atom < bonds_per_bead &&
      (!coat.adaptors.empty() || coat.parameters.concentrations[adaptor_species] > 0))
    fail("adaptors need room for clicks: add 'extra/bond/per/atom 2' to read_data or create_box");
}

void Mirror::require_whole(const Adaptor &adaptor) const {
  const int *ids = adaptor.names.atoms;
  if (std::count(ids, ids + beads_per_adaptor, 0) > 0)
    fail(fmt::format("molecule {} lacks one of an adaptor's three beads. Give delete_atoms the "
                     "keywords 'mol yes'",
                     adaptor.names.molecule));
  for (int k = 0; k < 2; ++k)
    if (const Linker &linker = coat.parameters.linkers[k]; !(linker.slack(adaptor.span(k)) > 0))
      fail(fmt::format("the linker between atoms {} and {} is overstretched: its length is {:.4g}, "
                       "and must be below {:.4g}. Start them closer together",
                       ids[k], ids[k + 1], norm(adaptor.span(k)), linker.length));
}

void Mirror::read_clicks(const TriangulatedMembrane *membrane) {
  const Atom &atom = *lmp->atom;
  std::map<int, int> owners; // by atom ID: the number of its molecule or node
  for (std::size_t a = 0; a < coat.adaptors.size(); ++a)
    for (const int id : coat.adaptors[a].names.atoms) owners[id] = static_cast<int>(a);
  for (std::size_t t = 0; t < coat.triskelia.size(); ++t)
    owners[coat.triskelia[t].names.atoms[0]] = static_cast<int>(t);
  for (std::size_t v = 0; membrane && v < membrane->ids.size(); ++v)
    owners[membrane->ids[v]] = static_cast<int>(v);
  const auto kind = [&](int id) { return kind_of(atom.type[index_of(id)]); };
  const auto is_bead = [&](int id) { return kind(id) != unbound && kind(id) != hub; };
  for (int i = 0; i < atom.nlocal; ++i)
    for (int k = 0; k < atom.num_bond[i]; ++k) {
      if (atom.bond_type[i][k] != settings.click_type) continue;
      int bead = atom.tag[i], other = atom.bond_atom[i][k];
      if (!is_bead(bead)) std::swap(bead, other);
      if (!is_bead(bead) || owners.count(other) == 0 ||
          kind(other) != (kind(bead) == core ? unbound : hub))
        fail(fmt::format("atoms {} and {} cannot click: a core takes a node, and the other beads a "
                         "triskelion",
                         bead, other));
      read_click(owners[bead], kind(bead), owners[other]);
    }
}

// A bond names the triskelion; the site is the nearest.
void Mirror::read_click(int adaptor, int bead, int partner) {
  const Bead &own = coat.adaptors[adaptor].beads[bead];
  const auto distance = [&](int to) {
    return norm(coat.box.shortest(coat.anchor(bead, to) - own.position));
  };
  if (bead != core) {
    const int first = partner = click_sites * partner + (bead == beta1 ? 0 : legs);
    for (int leg = 1; leg < coat.parameters.clicking_legs; ++leg)
      if (distance(first + leg) < distance(partner)) partner = first + leg;
  }
  const int id = coat.adaptors[adaptor].names.atoms[bead];
  const double radius = coat.parameters.clicks[bead].radius;
  if (radius == 0) fail(fmt::format("atom {} is clicked, but that kind of click is off", id));
  if (distance(partner) > radius + click_rounding)
    fail(fmt::format("atom {} is clicked to a site {:.4g} away, beyond the radius of {:.4g}", id,
                     distance(partner), radius));
  if (own.partner != unbound || coat.holder(bead, partner) != unbound)
    fail(fmt::format("atom {} or its site has two clicks", id));
  coat.bind(adaptor, bead, partner);
}

} // namespace pyclathrin::segmented
