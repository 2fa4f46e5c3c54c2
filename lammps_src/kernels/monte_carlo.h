// The random decisions of one Monte Carlo step, drawn one after another.
#pragma once

#include "kernels/random.h"

#include <cmath>
#include <cstdint>

namespace pyclathrin {

struct Acceptance {
  double tried = 0, accepted = 0;

  bool count(bool outcome) {
    tried += 1;
    accepted += outcome;
    return outcome;
  }

  double rate() const { return tried > 0 ? accepted / tried : 0; }
};

class Dice {
public:
  Dice(const RandomKey &key, std::uint64_t step, double thermal_energy)
      : thermal_energy(thermal_energy), key(key), step(step) {}

  int below(int count) {
    return static_cast<int>(word() * static_cast<std::uint64_t>(count) >> 32);
  }
  double uniform() { return (word() + 0.5) * 0x1p-32; }
  double within(double size) { return size * (2 * uniform() - 1); }

  // A whole number next to `mean`, with that mean.
  std::int64_t rounded(double mean) { return static_cast<std::int64_t>(mean + uniform()); }

  // The Metropolis rule accepts a rise in energy below this, for a proposal with these odds.
  double allowance(double odds = 1) { return thermal_energy * std::log(odds / uniform()); }

  const double thermal_energy;

private:
  static constexpr std::uint32_t blocks = 16;

  std::uint32_t word() {
    if (used == 4 * blocks) refill();
    return words[used++];
  }

  void refill() {
#pragma GCC ivdep
    for (std::uint32_t block = 0; block < blocks; ++block) {
      const FourWords<std::uint32_t> drawn = random_words(key, step, block, draw);
      for (std::uint32_t k = 0; k < 4; ++k) words[k * blocks + block] = drawn.word[k];
    }
    ++draw;
    used = 0;
  }

  RandomKey key;
  std::uint64_t step;
  std::uint32_t words[4 * blocks] = {}, used = 4 * blocks, draw = 0;
};

} // namespace pyclathrin
