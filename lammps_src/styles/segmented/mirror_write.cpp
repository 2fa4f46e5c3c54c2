// Makes the atoms and bonds a picture of the coat.
#include "styles/segmented/mirror.h"

#include "styles/base/lammps_internals.h"

#include "atom.h"
#include "domain.h"
#include "modify.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin::segmented {
namespace {

constexpr double drawn_radius = 0.1; // an atom needs a shape to have an orientation

} // namespace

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

void Mirror::write_bonds(const TriangulatedMembrane *membrane) {
  Atom &atom = *lmp->atom;
  atom.nbonds = 0;
  const auto add = [&](int i, int type, tagint other) {
    if (atom.num_bond[i] == atom.bond_per_atom)
      throw std::runtime_error(
          fmt::format("atom {} has no room for a click. Raise extra/bond/per/atom", atom.tag[i]));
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
