// The vectorised passes of beads against a mesh. Each column is padded to a whole number of packs.
#pragma once

#include "kernels/cpu/isa.h"
#include "kernels/math/vec3.h"

namespace pyclathrin::mesh {

constexpr int column_padding = 8; // the lanes of the widest pack of doubles

// Of the pairs in range. The results are for an epsilon and a sigma of 1.
struct TouchColumns {
  const double *squared, *depth; // distance over sigma, squared; the factor on the attraction
  double *energy, *force_over_r;
};

template <Isa isa> void evaluate_touches(const TouchColumns &columns, int count);

struct FaceColumns {
  const int *atoms[3]; // at the corners
  double *twice_area;
  double *gradient[2][3]; // of that, at the first two corners; the three add up to zero
};

template <Isa isa>
void measure_faces(const FaceColumns &columns, int count, const double *x,
                   const Vec3<double> &period);

} // namespace pyclathrin::mesh
