// Jumps of a whole molecule straight into a binding site, out of one, or from one to another.
// A site is two bonded beads whose patches attract each other's type. Two sites bind side by side
// and antiparallel, related by a half turn.
#pragma once

#include "kernels/patchy/sampler/chain.h"

namespace pyclathrin::patchy {

class Docking {
public:
  // Nothing else may move the molecules while this exists. Of the proposals next to a molecule
  // that has no other partner, only the share `pairing` goes ahead.
  Docking(Chain &chain, int inner_type, int outer_type, double pairing);

  // Makes several attempts with one molecule, which share the cost of its present energy.
  void attempt(int attempts, Acceptance &acceptance);

private:
  struct Site {
    int inner, outer;
    Pose frame; // a partner's frame is this one, turned by a half about its y axis
  };

  Pose frame_now(const Site &site) const;
  bool is_taken(int site, int mover) const;
  double appeal(int site, int mover) const;
  double density(int molecule, const Pose &motion) const;
  double eagerness(double energy) const;
  bool jump(int molecule, double &energy, double &present_density);

  Chain &chain;
  const Molecules &all;
  double sigma, epsilon, pairing;
  std::vector<Site> sites;
  std::vector<int> first_site; // of each molecule
  std::vector<int> site_of;    // by inner bead; -1 for others
};

} // namespace pyclathrin::patchy
