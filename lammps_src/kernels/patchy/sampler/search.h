// The parameter search of Matthews and Likos (2013), Sec. A.3: Monte Carlo in which the shape and
// the patches of rigid molecules are variables, like their poses.
#pragma once

#include "kernels/patchy/sampler/chain.h"

namespace pyclathrin::patchy {

struct Constraints {
  Vec3<double> axis;        // the bonds of a root do not turn round it
  double shortest, longest; // bond
  double release;           // roots stay on their cage until the energy is below this
  double apart = M_PI / 4;  // the least angle between a twist vector and its bead's patches
  int across = 0;           // the type whose twist vector is normal to both of its patches
};

// Each bead lies one bond length from its parent, along a vector that is fixed in its own frame.
struct Legs {
  double length = 0;
  std::vector<Vec3<double>> directions; // by type; zero for that of a root
};

Legs legs_of(const Molecules &all);

class Search {
public:
  // One move of each parameter, and a turn and a shift for each molecule.
  void sweep(Chain &chain);

  enum Kind : std::uint8_t { turn, shift, scale, length, direction, patch, twist, kinds };

  Constraints constraints{};
  struct State {
    int released = 0;
    TunedStep steps[kinds];
  } state;

private:
  template <class Attempt> void tuned(Kind kind, Attempt attempt);
  bool try_legs(Chain &chain, Legs &legs, const Legs &proposed, double factor) const;
  bool try_vector(Chain &chain, int type, int partner, double step) const;
};

} // namespace pyclathrin::patchy
