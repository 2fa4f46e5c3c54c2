// Rods that slide through a frozen membrane: each gives up a bead at one end, and bonds to a free
// particle at either end. Nothing moves, so only the energy of bonds and angles changes.
#pragma once

#include "kernels/meshless/rod_bond.h"
#include "kernels/sampling/cell_lists.h"
#include "kernels/sampling/monte_carlo.h"

#include <deque>
#include <vector>

namespace pyclathrin::meshless {

// Its bonds, and its angles with the energy k (cos θ − cos θ₀)².
struct RodLaw {
  RodCoefficients bond;
  double angle_k, rest_cosine;
};

class Sliding {
public:
  // The longest bond that is made or broken, in rest lengths.
  static constexpr double reach = 1.5;

  struct Bead {
    int site;
    Vec3<double> position; // unwrapped, so that the rod is in one piece
  };

  struct Rod {
    RodLaw law;
    std::deque<Bead> beads;
  };

  // A site is the place of one particle. `range` is at least the longest bond that may be made.
  void clear(const PeriodicBox &box, double range, int sites);
  void add_site(int site, const Vec3<double> &position, const Vec3<double> &director, bool is_free);
  void sweep(long attempts, RandomStream &rng, Acceptance &counts);

  std::vector<Rod> rods;
  // For each site, the first site of the free particle that now has it, or -1 if a rod has it.
  std::vector<int> free_particles;

private:
  struct Choice {
    Bead bead;
    bool in_front;
    double energy;
  };

  bool slide(Rod &rod, RandomStream &rng);
  void add_choices(const Rod &rod, bool in_front, double thermal_energy);

  CellLists cells;
  std::vector<Vec3<double>> directors;
  std::vector<Choice> choices;
};

} // namespace pyclathrin::meshless
