#include "kernels/sampling/lattice_gas.h"

#include <numeric>

namespace pyclathrin {

void LatticeGas::assign(const std::vector<char> &now_filled, const std::vector<Term> &terms) {
  filled = now_filled;
  fields.assign(filled.size(), 0);
  starts.assign(filled.size() + 2, 0);
  for (const Term &term : terms) starts[term.site + 2] += term.other != term.site;
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  couplings.resize(starts.back());
  for (const auto &[site, other, energy] : terms) {
    if (other != site) couplings[starts[site + 1]++] = {other, energy};
    fields[site] += energy * (other == site || filled[other]);
  }
}

void LatticeGas::flip(int site) {
  filled[site] = static_cast<char>(!filled[site]);
  const double change = filled[site] ? 1 : -1;
  for (long k = starts[site]; k < starts[site + 1]; ++k)
    fields[couplings[k].other] += change * couplings[k].energy;
}

// A site may meet several periodic images of the other.
double LatticeGas::coupling(int site, int other) const {
  double sum = 0;
  for (long k = starts[site]; k < starts[site + 1]; ++k)
    if (couplings[k].other == other) sum += couplings[k].energy;
  return sum;
}

void LatticeGas::hop(long attempts, RandomStream &rng, Acceptance &counts) {
  std::vector<int> particles, holes;
  for (int site = 0; site < size(); ++site) (filled[site] ? particles : holes).push_back(site);
  if (particles.empty() || holes.empty()) return;
  for (long attempt = 0; attempt < attempts; ++attempt) {
    int &from = particles[rng.below(static_cast<int>(particles.size()))];
    int &to = holes[rng.below(static_cast<int>(holes.size()))];
    const double rise = fields[to] - fields[from] - coupling(from, to);
    if (!counts.count(rise < rng.metropolis_threshold())) continue;
    flip(from);
    flip(to);
    std::swap(from, to);
  }
}

} // namespace pyclathrin
