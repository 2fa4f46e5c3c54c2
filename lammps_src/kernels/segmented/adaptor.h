// The three beads of AP2.
#pragma once

#include "kernels/math/fene.h"
#include "kernels/segmented/triskelion.h"

namespace pyclathrin::segmented {

constexpr int core = 0, beta1 = 1, beta2 = 2, beads_per_adaptor = 3;

using Linker = Fene; // Eq. 15

struct Bead {
  Vec3<double> position{}; // not wrapped: an adaptor is whole
  double wall = 0;         // its energy there
  int partner = unbound;   // a node, or click_sites * triskelion + site
};

struct Adaptor {
  Bead beads[beads_per_adaptor];
  int gap = 0;
  Names names;

  Vec3<double> span(int linker) const {
    return beads[linker + 1].position - beads[linker].position;
  }
};

} // namespace pyclathrin::segmented
