// The solvent at its start: an ideal gas.
#pragma once

#include "kernels/math/random.h"
#include "kernels/solvent/grid.h"

namespace pyclathrin::solvent {

// The particles numbered from `first`: uniform positions, and normal velocities of variance 1.
template <Isa isa> void draw_gas(const RandomKey &key, int first, int count, Particle *particles);

} // namespace pyclathrin::solvent
