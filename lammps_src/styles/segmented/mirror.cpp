#include "styles/segmented/mirror.h"

#include "styles/lammps_internals.h"

#include "atom.h"
#include "domain.h"
#include "modify.h"

#include <algorithm>
#include <map>
#include <stdexcept>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin::segmented {
namespace {

constexpr double drawn_radius = 0.1;    // an atom needs a shape to have an orientation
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

void Mirror::read(const Membrane *membrane) {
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

void Mirror::read_nodes(const Membrane &membrane) {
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
    fail(fmt::format("molecule {} lacks one of an adaptor's three beads", adaptor.names.molecule));
  for (int k = 0; k < 2; ++k)
    if (const Linker &linker = coat.parameters.linkers[k]; !(linker.slack(adaptor.span(k)) > 0))
      fail(fmt::format("the linker between atoms {} and {} is overstretched: its length is {:.4g}, "
                       "and must be below {:.4g}. Start them closer together",
                       ids[k], ids[k + 1], norm(adaptor.span(k)), linker.length));
}

void Mirror::read_clicks(const Membrane *membrane) {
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

void Mirror::resize(bigint atoms) {
  Atom &atom = *lmp->atom;
  auto *ellipsoids = reinterpret_cast<AtomVecEllipsoid *>(atom.style_match("ellipsoid"));
  atom.map_clear();
  atom.nghost = 0;
  ellipsoids->clear_bonus();
  for (int i = atom.nlocal - 1; i >= 0; --i)
    if (atom.tag[i] > atoms) atom.avec->copy(--atom.nlocal, i, 1);
  for (bigint id = atom.natoms + 1; id <= atoms; ++id) {
    atom.avec->create_atom(settings.hub_type, lmp->domain->boxlo);
    const int i = atom.nlocal - 1;
    atom.tag[i] = static_cast<tagint>(id);
    ellipsoids->set_shape(i, drawn_radius, drawn_radius, drawn_radius);
    lmp->modify->create_attribute(i);
  }
  atom.natoms = atoms;
  atom.nellipsoids = std::count_if(atom.ellipsoid, atom.ellipsoid + atom.nlocal,
                                   [](int shape) { return shape >= 0; });
  atom.map_init();
  atom.map_set();
}

void Mirror::renumber() {
  Atom &atom = *lmp->atom;
  auto id = static_cast<int>(atom.natoms - atom_count);
  atom_count =
      static_cast<bigint>(coat.triskelia.size() + beads_per_adaptor * coat.adaptors.size());
  resize(id + atom_count);
  const auto name = [&](Names &names, int k, int type) {
    if (names.molecule == 0) names.molecule = ++last_molecule;
    const int i = index_of(names.atoms[k] = ++id);
    atom.type[i] = type;
    atom.molecule[i] = names.molecule;
    atom.mask[i] = masks.at(kind_of(type));
    std::fill_n(atom.nspecial[i], 3, 0);
  };
  for (Triskelion &triskelion : coat.triskelia) name(triskelion.names, 0, settings.hub_type);
  for (Adaptor &adaptor : coat.adaptors)
    for (int bead = 0; bead < beads_per_adaptor; ++bead)
      name(adaptor.names, bead, settings.bead_types[bead]);
}

void Mirror::place(int i, const Vec3<double> &position, bool wrap) {
  const Domain &box = *lmp->domain;
  const double along[] = {position.x, position.y, position.z};
  imageint image = 0;
  for (int c = 0; c < 3; ++c) {
    double &x = lmp->atom->x[i][c];
    const double periods = wrap ? std::floor(along[c] / box.prd[c])
                                : std::round((along[c] + box.boxlo[c] - x) / box.prd[c]);
    x = box.boxlo[c] + along[c] - periods * box.prd[c];
    image |= ((static_cast<imageint>(periods) + IMGMAX) & IMGMASK) << (IMGBITS * c);
  }
  lmp->atom->image[i] = image;
}

void Mirror::write_poses(bool wrap) {
  double *turns = orientations.read(lmp->atom->nlocal);
  for (const Triskelion &triskelion : coat.triskelia) {
    const int i = index_of(triskelion.names.atoms[0]);
    place(i, coat.site_of(triskelion, hub_site), wrap);
    store4(turns + 4L * i, triskelion.turn);
  }
  orientations.write();
  for (const Adaptor &adaptor : coat.adaptors)
    for (int bead = 0; bead < beads_per_adaptor; ++bead)
      place(index_of(adaptor.names.atoms[bead]), adaptor.beads[bead].position, wrap);
}

void Mirror::write_bonds(const Membrane *membrane) {
  Atom &atom = *lmp->atom;
  atom.nbonds = 0;
  const auto add = [&](int i, int type, tagint other) {
    if (atom.num_bond[i] == atom.bond_per_atom)
      fail(fmt::format("atom {} has no room for a click. Raise extra/bond/per/atom", atom.tag[i]));
    atom.bond_type[i][atom.num_bond[i]] = type;
    atom.bond_atom[i][atom.num_bond[i]++] = other;
    ++atom.nbonds;
  };
  for (int i = 0; i < atom.nlocal; ++i) {
    const int count = std::exchange(atom.num_bond[i], 0);
    for (int k = 0; k < count; ++k)
      if (const int type = atom.bond_type[i][k];
          type != settings.linker_type && type != settings.click_type)
        add(i, type, atom.bond_atom[i][k]);
  }
  for (const Adaptor &adaptor : coat.adaptors)
    for (int bead = 0; bead < beads_per_adaptor; ++bead) {
      const int i = index_of(adaptor.names.atoms[bead]), partner = adaptor.beads[bead].partner;
      if (bead != beta2) add(i, settings.linker_type, adaptor.names.atoms[bead + 1]);
      if (partner == unbound) continue;
      add(i, settings.click_type,
          bead == core ? membrane->ids[partner]
                       : coat.triskelia[partner / click_sites].names.atoms[0]);
    }
}

// The atom of a triskelion is its hub, and LAMMPS's torque is about that.
void Mirror::add_forces(const Forces &forces) {
  const Atom &atom = *lmp->atom;
  for (std::size_t t = 0; t < coat.triskelia.size(); ++t) {
    const Triskelion &own = coat.triskelia[t];
    const auto &[force, torque] = forces.triskelia[t];
    const int i = index_of(own.names.atoms[0]);
    add3(atom.f[i], force);
    add3(atom.torque[i], torque - cross(coat.site_of(own, hub_site) - own.centre, force));
  }
  const Vec3<double> *force = forces.beads.data();
  for (const Adaptor &adaptor : coat.adaptors)
    for (const int id : adaptor.names.atoms) add3(atom.f[index_of(id)], *force++);
}

void Mirror::take_other_forces(Forces &forces) const {
  const Atom &atom = *lmp->atom;
  for (std::size_t t = 0; t < coat.triskelia.size(); ++t) {
    const Triskelion &own = coat.triskelia[t];
    const int i = index_of(own.names.atoms[0]);
    const Vec3<double> force = load3(atom.f[i]), arm = coat.site_of(own, hub_site) - own.centre;
    Load &load = forces.triskelia[t];
    load = {force - load.force, load3(atom.torque[i]) + cross(arm, force) - load.torque};
  }
  Vec3<double> *force = forces.beads.data();
  for (const Adaptor &adaptor : coat.adaptors)
    for (const int id : adaptor.names.atoms) {
      *force = load3(atom.f[index_of(id)]) - *force;
      ++force;
    }
}

} // namespace pyclathrin::segmented
