// Arrays of random numbers that are the same for every instruction set, but for rounding.
#pragma once

#include "kernels/random.h"

#include <cstddef>
#include <vector>

namespace pyclathrin {

constexpr int bulk_block = 4 * widest_pack;

// `count` must be a multiple of `bulk_block`.
template <Isa isa>
void draw_normals(const RandomKey &key, std::uint64_t step, std::uint32_t draw, int count,
                  float *out);
template <Isa isa>
void draw_exponentials(const RandomKey &key, std::uint64_t step, std::uint32_t draw, int count,
                       float *out);

// Both give `out` at least `count` numbers.
void fill_normals(const RandomKey &key, std::uint64_t step, std::uint32_t draw, std::size_t count,
                  std::vector<float> &out);
void fill_exponentials(const RandomKey &key, std::uint64_t step, std::uint32_t draw,
                       std::size_t count, std::vector<float> &out);

} // namespace pyclathrin
