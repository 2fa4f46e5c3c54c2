// How the pair energy depends on which sites of a meshless membrane hold an inclusion.
#pragma once

#include "kernels/meshless/binding.h"
#include "kernels/meshless/pair_search.h"
#include "kernels/sampling/lattice_gas.h"
#include "styles/base/orientations.h"
#include "styles/base/pair_energy.h"
#include "styles/meshless/pair_meshless.h"

#include <string>
#include <vector>

namespace pyclathrin {

struct SiteTypes {
  int free = 0, bound = 0;
};

class SiteEnergies {
public:
  SiteEnergies(LAMMPS_NS::LAMMPS *lmp, std::string command);

  // Finds the pair styles, and refuses those whose energy it could not follow. It needs their
  // neighbour lists, which tell what a hybrid has given to each.
  void find_styles(SiteTypes given);

  // Returns the terms of the owned sites. `sites` has the number of each atom's site, or -1.
  const std::vector<LatticeGas::Term> &terms(const std::vector<int> &sites);

private:
  // Another style of a hybrid.
  struct Other {
    LAMMPS_NS::Pair *pair;
    const PairEnergy *oriented; // or null, if single() gives its energy
  };

  [[noreturn]] void fail(const std::string &cause) const;
  void take_other(LAMMPS_NS::Pair *pair, const std::string &name);
  double read_particles();
  void add_pair(int i, int j, const std::vector<int> &sites);
  double other_energy(int i, int j, int type_i, int type_j, double squared_distance) const;

  LAMMPS_NS::LAMMPS *lmp;
  std::string command;
  Orientations orientations;
  SiteTypes types;
  const PairMeshless *membrane = nullptr;
  std::vector<Other> others;
  meshless::PairSearch search;
  std::vector<meshless::Rigidity> rigidities; // by type
  std::vector<Vec3<double>> directors;        // by atom, with ghosts
  std::vector<double> fields;                 // by owned atom
  std::vector<LatticeGas::Term> found;
};

} // namespace pyclathrin
