#include "styles/gpu/force_styles.h"

#include "angle.h"
#include "force.h"
#include "neighbor.h"

#include <cmath>
#include <numeric>
#include <stdexcept>

using namespace LAMMPS_NS;

namespace pyclathrin {

ForceStyles::ForceStyles(LAMMPS *lmp)
    : lmp(lmp), pair(dynamic_cast<PairMeshless *>(lmp->force->pair)),
      bond(dynamic_cast<BondMeshlessRod *>(lmp->force->bond)) {
  const Force &force = *lmp->force;
  const auto refuse = [](bool is_used, const std::string &what) {
    if (is_used) throw std::runtime_error("the GPU cannot honour " + what);
  };
  if (!pair)
    throw std::runtime_error(
        fmt::format("the GPU runs only pair_style meshless, not pair_style {}", force.pair_style));
  refuse(force.bond && !bond, fmt::format("bond_style {}", force.bond_style));
  refuse(force.angle && std::string_view(force.angle_style) != "cosine/squared",
         fmt::format("angle_style {}", force.angle_style));
  refuse(force.dihedral || force.improper || force.kspace,
         "a dihedral_style, improper_style or kspace_style");
  refuse(pair->leaves_pairs_out(), "neigh_modify exclude or include");
  refuse(!pair->compute_flag, "pair_modify compute no");
  refuse(!force.newton_bond && (force.bond || force.angle), "newton off");
  refuse(pair->precision_of_steps() == Precision::full ||
             (bond && bond->precision_of_steps() == Precision::full),
         "'precision double'");
}

gpu::Coefficients ForceStyles::coefficients() const {
  const Atom &atom = *lmp->atom;
  gpu::Coefficients found{{{}}, {{}}, {{}}}; // LAMMPS has no type 0
  for (int type = 1; type <= atom.ntypes; ++type)
    found.beads.push_back(pair->coefficients_of(type));
  for (int type = 1; bond && type <= atom.nbondtypes; ++type)
    found.rods.push_back(bond->coefficients_of(type));
  LAMMPS_NS::Angle *const angle = lmp->force->angle;
  for (int type = 1, dimension = 0; angle && type <= atom.nangletypes; ++type)
    found.bends.push_back(
        {static_cast<float>(static_cast<const double *>(angle->extract("k", dimension))[type]),
         static_cast<float>(std::cos(angle->equilibrium_angle(type)))});
  return found;
}

int ForceStyles::owner_of(int i) const {
  return i < lmp->atom->nlocal ? i : lmp->atom->map(lmp->atom->tag[i]);
}

std::vector<gpu::Bond> ForceStyles::bonds() const {
  std::vector<gpu::Bond> found;
  for (int n = 0; bond && n < lmp->neighbor->nbondlist; ++n) {
    const int *entry = lmp->neighbor->bondlist[n];
    found.push_back({owner_of(entry[0]), owner_of(entry[1]), entry[2]});
  }
  return found;
}

std::vector<gpu::Bend> ForceStyles::bends() const {
  std::vector<gpu::Bend> found;
  for (int n = 0; lmp->force->angle && n < lmp->neighbor->nanglelist; ++n) {
    const int *entry = lmp->neighbor->anglelist[n];
    found.push_back({owner_of(entry[0]), owner_of(entry[1]), owner_of(entry[2]), entry[3]});
  }
  return found;
}

void ForceStyles::hand_over(const gpu::Totals &totals) const {
  const auto copy_and_sum = [&](int first, int count, double *to) {
    return std::accumulate(to, std::copy_n(totals.begin() + first, count, to), 0.0);
  };
  pair->eng_vdwl = copy_and_sum(gpu::repulsion_term, pair->nextra, pair->pvector);
  std::copy_n(totals.begin() + gpu::pair_virial, 6, pair->virial);
  if (bond) {
    bond->energy = copy_and_sum(gpu::rod_terms, max_energy_terms, bond->energy_terms);
    std::copy_n(totals.begin() + gpu::bond_virial, 6, bond->virial);
  }
  if (LAMMPS_NS::Angle *const angle = lmp->force->angle) {
    angle->energy = totals[gpu::angle_term];
    std::copy_n(totals.begin() + gpu::angle_virial, 6, angle->virial);
  }
}

} // namespace pyclathrin
