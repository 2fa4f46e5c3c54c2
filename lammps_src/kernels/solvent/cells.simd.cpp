#include "kernels/solvent/cells.h"

#include "kernels/simd_gather.h"
#include "kernels/simd_random.h"
#include "kernels/solvent/draws.h"
#include "kernels/solvent/simd_words.h"

namespace pyclathrin::solvent {
namespace {

constexpr int block = Cells::block;

// Relative motion with less than this share of a cell's energy is rounding noise, which the
// thermostat must not blow up. In a fluid at rest that is one in 10^9 cells of two particles.
constexpr double resolved_share = 1e-6;

// Uniform on the sphere, from 16 bits of height and 16 of longitude. Every direction has its
// opposite, which gives detailed balance.
PYCLATHRIN_INLINE Vec3<Floats> direction(Words word) {
  const Floats height = 0x1p-31F * signed_value((word & 0xffff0000U) | 0x8000U);
  const Floats radius = sqrt(1 - height * height);
  const auto longitude = on_circle(word << 16);
  return {radius * longitude.cosine, radius * longitude.sine, height};
}

// Gamma-distributed numbers of shape at least 1, by Marsaglia and Tsang's rejection method. The
// first attempt uses three of `words`.
PYCLATHRIN_INLINE Floats gamma(Floats shape, FourWords<Words> words, Words cell, const Rule &rule) {
  const Floats d = shape - 1.0F / 3;
  const Floats spread = 1 / sqrt(9 * d);
  Floats result{}; // zero until a lane is accepted
  for (std::uint32_t draw = draws::cell + 1;; ++draw) {
    const Floats normal = normal_pair(words.word[0], words.word[1]).sine;
    const Floats uniform = 0x1p-31F * (signed_value(words.word[2] >> 1) + 0.5F);
    const Floats root = 1 + spread * normal;
    const Floats cube = root * root * root;
    const Floats smallest = splat<Floats>(1e-30);
    const Floats bound = 0.5F * normal * normal + d * (1 - cube + log(max(cube, smallest)));
    const Floats candidate = log(uniform) < bound ? d * cube : Floats{};
    result = result < smallest ? candidate : result;
    if (lanes_below(result, smallest) == 0) return result;
    words = random_words(rule.key, rule.collision, cell, draw);
  }
}

struct Noise {
  alignas(pack_bytes) float axis[3][block];
  alignas(pack_bytes) float energy[block]; // of the relative motion, in kT

  void draw(const Cells &cells, int start, const Rule &rule) {
    // Each loop is one long chain of dependent steps; apart, the chains of several packs overlap.
    FourWords<Words> words[block / lanes<float>];
    const auto number = [&](int k) {
      return same_bits<Words>(counting_from(cells.first + start + k));
    };
    for (int k = 0; k < block; k += lanes<float>)
      words[k / lanes<float>] = random_words(rule.key, rule.collision, number(k), draws::cell);
    for (int k = 0; k < block; k += lanes<float>) {
      const Vec3<Floats> unit = direction(words[k / lanes<float>].word[3]);
      store(axis[0] + k, unit.x);
      store(axis[1] + k, unit.y);
      store(axis[2] + k, unit.z);
    }
    if (!rule.thermostat) return;
    for (int k = 0; k < block; k += lanes<float>) {
      const Floats members = signed_value(load_as<Words>(cells.members + start + k));
      const Floats shape = 1.5F * max(members - 1, splat<Floats>(1));
      store(energy + k, gamma(shape, words[k / lanes<float>], number(k), rule));
    }
  }
};

// Scalar code that the compiler vectorises across cells.
void fill_turns(const Cells cells, int start, const Rule &rule, float cosine, const Noise &noise) {
  // A rotation keeps lengths only if cosine^2 + axis^2 = 2. Meeting that in double, for the rounded
  // cosine, leaves errors of either sign, so the energy does not drift.
  const double axis_length = __builtin_sqrt(2 - static_cast<double>(cosine) * cosine);
  const auto twice_thermal = static_cast<float>(2 * rule.thermal_speed * rule.thermal_speed);
  const int fewest_to_scale = rule.thermostat ? 2 : INT32_MAX;
#pragma GCC ivdep
  for (long k = 0; k < block; ++k) {
    const long cell = start + k;
    const int members = cells.members[cell];
    const Vec3<double> momentum = load3(cells.sums[cell].momentum);
    const double total = cells.sums[cell].twice_energy;
    const double mass = (members > 0 ? members : 1) + cells.excess_mass[cell];
    const Vec3<double> mean = (1 / mass) * momentum;
    const auto relative = static_cast<float>(total - dot(mean, momentum));
    const bool resolved = relative > static_cast<float>(resolved_share * total);
    const float ratio = twice_thermal * noise.energy[k] / relative;

    const Vec3<double> unit{noise.axis[0][k], noise.axis[1][k], noise.axis[2][k]};
    const Vec3<double> axis = (axis_length * (1.5 - 0.5 * dot(unit, unit))) * unit;
    Turn &turn = cells.turns[cell];
    turn.mean[0] = static_cast<float>(mean.x);
    turn.mean[1] = static_cast<float>(mean.y);
    turn.mean[2] = static_cast<float>(mean.z);
    turn.scale = __builtin_sqrtf(resolved & (members >= fewest_to_scale) ? ratio : 1);
    turn.axis[0] = static_cast<float>(axis.x);
    turn.axis[1] = static_cast<float>(axis.y);
    turn.axis[2] = static_cast<float>(axis.z);
    turn.cosine = cosine;
  }
}

} // namespace

template <> void draw_turns<compiled_isa>(const Cells &cells, const Rule &rule) {
  const auto cosine =
      static_cast<float>(__builtin_sqrt(2) * __builtin_cos(rule.degrees * pi / 360));
  Noise noise{};
  for (int start = 0; start <= cells.count; start += block) {
    noise.draw(cells, start, rule);
    fill_turns(cells, start, rule, cosine, noise);
    std::memset(cells.sums + start, 0, block * sizeof(CellSums));
    std::memset(cells.members + start, 0, block * sizeof(int));
    std::memset(cells.excess_mass + start, 0, block * sizeof(double));
  }
  cells.turns[cells.count] = Turn{}; // keeps the padding of the particles at rest
}

} // namespace pyclathrin::solvent
