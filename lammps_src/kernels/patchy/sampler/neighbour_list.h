// The pairs of beads that may interact during a trajectory of hybrid Monte Carlo. A molecule that
// is far from all others is left out, and may fly far before the list must be made again.
#pragma once

#include "kernels/oriented/pair_batches.h"
#include "kernels/patchy/sampler/molecules.h"

namespace pyclathrin::patchy {

class NeighbourList {
public:
  struct Image { // of a bead, across the periodic boundary
    int bead;
    Vec3<double> shift;
  };

  void clear() { when_listed.clear(); }

  // Lists the pairs again if a bead has moved too far. `positions` has three values for each bead.
  // Returns false if a molecule has been torn wider than the box.
  bool update(const Molecules &all, const double *positions);

  PairBatches pairs;         // by the two types, the lower first
  std::vector<Image> images; // their indices follow those of the beads

private:
  struct Ball { // round a molecule's root, holding all of its beads
    double radius;
    double skin; // how far any of its beads may move
  };

  bool is_stale(const Molecules &all, const double *positions) const;
  void list_molecules(const Molecules &all, int first, int second, const Vec3<double> &shift);
  void add(const Molecules &all, int bead, int other, const Vec3<double> &shift);

  std::vector<Vec3<double>> when_listed;
  std::vector<Ball> balls;
  std::vector<int> facing;
  CellLists roots;
};

} // namespace pyclathrin::patchy
