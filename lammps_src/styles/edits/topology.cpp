#include "styles/edits/topology.h"

#include "styles/base/ranks.h"
#include "styles/base/support.h"
#include "styles/edits/shape.h"

#include "force.h"
#include "modify.h"

#include <cstdlib>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

// delete_bonds turns a connection off by making its type negative. So does fix shake, but what it
// constrains is still there.
bool has_constraints(LAMMPS *lmp) {
  return !lmp->modify->get_fix_by_style("^shake").empty() ||
         !lmp->modify->get_fix_by_style("^rattle").empty();
}

} // namespace

Connections local_bonds(LAMMPS *lmp) {
  const Atom &atom = *lmp->atom;
  const bool constrained = has_constraints(lmp);
  Connections found;
  for (int i = 0; i < atom.nlocal; ++i)
    for (int k = 0; k < atom.num_bond[i]; ++k) {
      const int type = constrained ? std::abs(atom.bond_type[i][k]) : atom.bond_type[i][k];
      const tagint other = atom.bond_atom[i][k];
      if (type > 0 && (lmp->force->newton_bond || atom.tag[i] < other))
        found.push_back({type, atom.tag[i], other, 0});
    }
  return found;
}

Connections local_angles(LAMMPS *lmp) {
  const Atom &atom = *lmp->atom;
  const bool constrained = has_constraints(lmp);
  Connections found;
  for (int i = 0; i < atom.nlocal; ++i)
    for (int k = 0; k < atom.num_angle[i]; ++k) {
      const int type = constrained ? std::abs(atom.angle_type[i][k]) : atom.angle_type[i][k];
      if (type > 0 && atom.tag[i] == atom.angle_atom2[i][k])
        found.push_back({type, atom.angle_atom1[i][k], atom.tag[i], atom.angle_atom3[i][k]});
    }
  return found;
}

std::uint64_t digest_of(LAMMPS *lmp, const Connections &own) {
  std::uint64_t sum = 0, total = 0;
  for (const auto &connection : own) {
    std::uint64_t hash =
        stable_hash({reinterpret_cast<const char *>(connection.data()), sizeof connection});
    // That hash is nearly linear in its last bytes, so two exchanged partners could cancel.
    hash ^= hash >> 32;
    sum += hash * hash + hash;
  }
  for (const std::uint64_t part : gather_all(lmp->world, std::vector{sum})) total += part;
  return total;
}

std::string rows_of(LAMMPS *lmp, const Connections &own) {
  Connections all = gather_all(lmp->world, own);
  std::sort(all.begin(), all.end());
  std::string rows;
  for (const auto &[type, first, second, third] : all)
    rows += third == 0 ? fmt::format("{} {} {}\n", type, first, second)
                       : fmt::format("{} {} {} {}\n", type, first, second, third);
  return rows;
}

std::vector<TypeSummary> summarise_types_above(LAMMPS *lmp, int known_types) {
  const Atom &atom = *lmp->atom;
  if (atom.ntypes <= known_types) return {};
  std::vector<TypeSummary> found(atom.ntypes + 1, TypeSummary{});
  const auto add = [&](const TypeSummary &more) {
    TypeSummary &sum = found[more.type];
    if (sum.count == 0) sum = {more.type, 0, more.least, more.most};
    sum.count += more.count;
    for (int c = 0; c < 4; ++c) {
      sum.least[c] = std::min(sum.least[c], more.least[c]);
      sum.most[c] = std::max(sum.most[c], more.most[c]);
    }
  };
  const Shapes shapes(lmp);
  for (int i = 0; i < atom.nlocal; ++i) {
    if (atom.type[i] <= known_types) continue;
    const Vec3<double> size = 2.0 * shapes.of(i).radii;
    const std::array values{atom.rmass[i], size.x, size.y, size.z};
    add({atom.type[i], 1, values, values});
  }
  const std::vector<TypeSummary> of_ranks = gather_all(lmp->world, found);
  std::fill(found.begin(), found.end(), TypeSummary{});
  for (const TypeSummary &part : of_ranks)
    if (part.count > 0) add(part);
  found.erase(std::remove_if(found.begin(), found.end(),
                             [](const TypeSummary &own) { return own.count == 0; }),
              found.end());
  return found;
}

void require_masses_in_effect(LAMMPS *lmp, int known_types) {
  const Atom &atom = *lmp->atom;
  for (const TypeSummary &own : summarise_types_above(lmp, known_types)) {
    const bool as_created = own.least[0] == 1 && own.most[0] == 1;
    if (as_created && atom.mass_setflag[own.type] && atom.mass[own.type] != 1)
      lmp->error->all(FLERR, Error::NOLASTLINE,
                      "'mass {0} {1}' has no effect, as each atom has a mass of its own in this "
                      "atom style, and those of type {0} still have 1. Use 'set type {0} mass {1}' "
                      "after creating them",
                      own.type, atom.mass[own.type]);
  }
}

} // namespace pyclathrin
