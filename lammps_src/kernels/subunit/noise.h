// Normal random numbers for the steps of one trial, drawn in bulk.
#pragma once

#include "kernels/cpu/bulk_random.h"
#include "kernels/sampling/monte_carlo.h"

namespace pyclathrin::subunit {

class Noise {
public:
  explicit Noise(RandomStream &rng) : key{word_of(rng), word_of(rng), word_of(rng)} {
    key.seed = key.seed << 32 | word_of(rng);
  }

  Vec3<double> normals() {
    if (used == normals_in_block) {
      dispatch(
          [&](auto isa) { draw_normals<isa>(key, block, 0, {1, normals_in_block / 4}, values); });
      ++block;
      used = 0;
    }
    used += 3;
    return {values[used - 3], values[used - 2], values[used - 1]};
  }

private:
  static constexpr int normals_in_block = 192;

  static std::uint32_t word_of(RandomStream &rng) {
    return static_cast<std::uint32_t>(rng.uniform() * 0x1p32);
  }

  RandomKey key;
  std::uint64_t block = 0;
  float values[normals_in_block] = {};
  int used = normals_in_block;
};

} // namespace pyclathrin::subunit
