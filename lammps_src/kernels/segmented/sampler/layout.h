// The segments of one triskelion in the lab frame, and their energy with those of its neighbours.
#pragma once

#include "kernels/cpu/isa.h"
#include "kernels/segmented/triskelion.h"

namespace pyclathrin::segmented {

struct Layout {
  Layout() = default;
  Layout(const Shape &shape, const Axes &axes);

  Vec3<double> middle[segments], half[segments], polarity[segments]; // as in a Shape
  Vec3<double> ankle[legs];
  float rows[3][widest_pack]; // of the middles' x, y and z
};

struct Neighbour {
  const Layout *layout;
  Vec3<double> apart; // from the centre of the one whose neighbour it is
};

// In double precision.
template <Isa isa>
double segment_energy(double eps, const Layout &own, const Neighbour *neighbours, int count);

} // namespace pyclathrin::segmented
