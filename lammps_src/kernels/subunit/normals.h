// A block of normal random numbers.
#pragma once

#include "kernels/random.h"

namespace pyclathrin::subunit {

constexpr int normals_in_block = 192;

template <Isa isa> void draw_normals(const RandomKey &key, std::uint64_t block, float *normals);

} // namespace pyclathrin::subunit
