// The random decisions of one Monte Carlo step, drawn one after another.
#pragma once

#include "kernels/math/quaternion.h"
#include "kernels/math/random.h"

#include <algorithm>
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

class RandomStream {
public:
  RandomStream(const RandomKey &key, std::uint64_t step, double thermal_energy)
      : thermal_energy(thermal_energy), key(key), step(step) {}

  int below(int count) {
    return static_cast<int>(word() * static_cast<std::uint64_t>(count) >> 32);
  }
  double uniform() { return (word() + 0.5) * 0x1p-32; }
  double within(double size) { return size * (2 * uniform() - 1); }

  // Marsaglia's polar method, which gives two at a time.
  double normal() {
    has_spare = !has_spare;
    if (!has_spare) return spare;
    double a = 0, b = 0, square = 1;
    while (square >= 1) {
      a = within(1);
      b = within(1);
      square = a * a + b * b;
    }
    const double scale = std::sqrt(-2 * std::log(square) / square);
    spare = scale * b;
    return scale * a;
  }

  Vec3<double> normals() { return {normal(), normal(), normal()}; }
  Vec3<double> in_cube(double half_side) {
    return {within(half_side), within(half_side), within(half_side)};
  }

  Vec3<double> in_box(const Vec3<double> &size) {
    return {uniform() * size.x, uniform() * size.y, uniform() * size.z};
  }

  Vec3<double> in_ball(double radius) {
    for (;;)
      if (const Vec3<double> point = in_cube(1); dot(point, point) < 1) return radius * point;
  }

  Quaternion<double> any_turn() { return normalised(Quaternion<double>{normal(), normals()}); }
  // By up to about `angle`, and as likely as its inverse.
  Quaternion<double> turn_within(double angle) {
    return normalised(Quaternion<double>{1, in_ball(angle / 2)});
  }

  // A whole number next to `mean`, with that mean.
  std::int64_t rounded(double mean) { return static_cast<std::int64_t>(mean + uniform()); }

  // The Metropolis rule accepts a rise in energy below this, for a proposal with these odds.
  double metropolis_threshold(double odds = 1) {
    return thermal_energy * std::log(odds / uniform());
  }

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
  double spare = 0;
  bool has_spare = false;
};

// The size of a move, which follows its acceptance while it is being tuned.
struct TunedStep {
  double size = 0;
  Acceptance recent;

  void tune(bool accepted, double wanted, double largest) {
    constexpr double batch = 10;
    recent.count(accepted);
    if (recent.tried < batch) return;
    size = std::min(size * std::exp(0.5 * (recent.rate() - wanted)), largest);
    recent = {};
  }
};

} // namespace pyclathrin
