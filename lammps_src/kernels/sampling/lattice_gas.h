// Sites that are empty or filled, with the energy U = sum_i h_i s_i + sum_{i<j} J_ij s_i s_j.
#pragma once

#include "kernels/sampling/monte_carlo.h"

#include <vector>

namespace pyclathrin {

class LatticeGas {
public:
  // A part of J_ij, given once from each side. If `other` is `site`, a part of h_i.
  struct Term {
    int site, other;
    double energy;
  };

  void assign(const std::vector<char> &now_filled, const std::vector<Term> &terms);

  int size() const { return static_cast<int>(filled.size()); }
  bool is_filled(int site) const { return filled[site] != 0; }
  // The energy with this site filled, less that with it empty.
  double filling_energy(int site) const { return fields[site]; }
  void flip(int site);

  // Metropolis moves, each of which takes a random particle to a random empty site.
  void hop(long attempts, RandomStream &rng, Acceptance &counts);

private:
  struct Coupling {
    int other;
    double energy;
  };

  double coupling(int site, int other) const;

  std::vector<char> filled;
  std::vector<double> fields; // h_i + sum_j J_ij s_j
  std::vector<long> starts;   // of each site's couplings
  std::vector<Coupling> couplings;
};

} // namespace pyclathrin
