// Arrays of random numbers that are the same for every instruction set, but for rounding.
#pragma once

#include "kernels/cpu/isa.h"
#include "kernels/math/random.h"

#include <cstddef>
#include <vector>

namespace pyclathrin {

// Numbers come in blocks of four rows, one for each word of a draw.
struct Blocks {
  int count;
  int row; // a multiple of `widest_pack`
};

template <Isa isa>
void draw_normals(const RandomKey &key, std::uint64_t step, std::uint32_t draw, Blocks blocks,
                  float *out);
template <Isa isa>
void draw_exponentials(const RandomKey &key, std::uint64_t step, std::uint32_t draw, Blocks blocks,
                       float *out);

// Both give `out` at least `count` numbers.
void fill_normals(const RandomKey &key, std::uint64_t step, std::uint32_t draw, std::size_t count,
                  std::vector<float> &out);
void fill_exponentials(const RandomKey &key, std::uint64_t step, std::uint32_t draw,
                       std::size_t count, std::vector<float> &out);

} // namespace pyclathrin
