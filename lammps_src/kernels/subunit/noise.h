// Normal random numbers for the steps of one trial, drawn in bulk.
#pragma once

#include "kernels/cpu/bulk_random.h"
#include "kernels/sampling/monte_carlo.h"

namespace pyclathrin::subunit {

class Noise {
public:
  explicit Noise(Dice &dice) : key{word_of(dice), word_of(dice), word_of(dice)} {
    key.seed = key.seed << 32 | word_of(dice);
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

  static std::uint32_t word_of(Dice &dice) {
    return static_cast<std::uint32_t>(dice.uniform() * 0x1p32);
  }

  RandomKey key;
  std::uint64_t block = 0;
  float values[normals_in_block] = {};
  int used = normals_in_block;
};

} // namespace pyclathrin::subunit
