#include "styles/mesh/rigid_bodies.h"

#include "atom.h"
#include "domain.h"

#include <algorithm>
#include <map>

using namespace LAMMPS_NS;

namespace pyclathrin {

bool RigidBodies::are_molecules() const {
  const Atom &atom = *lmp->atom;
  bool all = atom.molecule_flag;
  std::map<tagint, std::pair<Fix *, int>> body_of;
  std::map<std::pair<Fix *, int>, tagint> molecule_of;
  for (Fix *fix : fixes) {
    int dimension = 0;
    const auto *bodies = static_cast<const int *>(fix->extract("body", dimension));
    for (int i = 0; all && i < atom.nlocal; ++i) {
      if (!(atom.mask[i] & fix->groupbit)) continue;
      const std::pair body{fix, bodies[i]};
      all = body_of.emplace(atom.molecule[i], body).first->second == body && bodies[i] >= 0 &&
            molecule_of.emplace(body, atom.molecule[i]).first->second == atom.molecule[i];
    }
  }
  MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_CXX_BOOL, MPI_LAND, lmp->world);
  return all;
}

bool RigidBodies::measure() {
  rider_count = 0;
  if (fixes.empty()) return true;
  if (!are_molecules()) return false;
  const Atom &atom = *lmp->atom;
  int groups = 0;
  for (const Fix *fix : fixes) groups |= fix->groupbit;
  const auto for_members = [&](auto visit) {
    for (int i = 0; i < atom.nlocal; ++i) {
      if (!(atom.mask[i] & groups)) continue;
      double whole[3];
      lmp->domain->unmap(atom.x[i], atom.image[i], whole);
      visit(i, load3(whole));
    }
  };
  const auto sum_up = [&](std::vector<double> &values) {
    MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM,
                  lmp->world);
  };
  tagint highest[2] = {}; // of the IDs of molecules and of atoms
  for (int i = 0; i < atom.nlocal; ++i) {
    highest[0] = std::max(highest[0], atom.molecule[i]);
    highest[1] = std::max(highest[1], atom.tag[i]);
  }
  MPI_Allreduce(MPI_IN_PLACE, highest, 2, MPI_LMP_TAGINT, MPI_MAX, lmp->world);

  std::vector<double> sums(5 * (highest[0] + 1L)); // mass times place, mass, and atoms
  for_members([&](int i, const Vec3<double> &place) {
    double *const own = &sums[5L * atom.molecule[i]];
    const double mass = atom.rmass ? atom.rmass[i] : atom.mass[atom.type[i]];
    add3(own, mass * place);
    own[3] += mass;
    own[4] += 1;
  });
  sum_up(sums);
  for (std::size_t k = 4; k < sums.size(); k += 5)
    rider_count += std::max<bigint>(static_cast<bigint>(sums[k]) - 1, 0);
  arms.assign(3 * (highest[1] + 1L), 0);
  for_members([&](int i, const Vec3<double> &place) {
    const double *const own = &sums[5L * atom.molecule[i]];
    store3(&arms[3L * atom.tag[i]], place - (1 / own[3]) * load3(own));
  });
  sum_up(arms);
  return true;
}

double RigidBodies::arm(int i, int axis) const {
  return fixes.empty() ? 0 : arms[3L * lmp->atom->tag[i] + axis];
}

// A fix turns its centres into fractions of the old box, and back in the new one.
void RigidBodies::follow_box(const Vec3<double> &before) const {
  if (fixes.empty()) return;
  Domain &domain = *lmp->domain;
  const Vec3<double> corners[] = {before, load3(domain.boxhi)};
  for (const int back : {0, 1}) {
    store3(domain.boxhi, corners[back]);
    domain.set_global_box();
    for (Fix *fix : fixes) fix->deform(back);
  }
}

} // namespace pyclathrin
