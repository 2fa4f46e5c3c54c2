#include "kernels/solvent/cells.h"

#include "kernels/cpu/simd_random.h"
#include "kernels/solvent/draws.h"
#include "kernels/solvent/simd_records.h"

namespace pyclathrin::solvent {
namespace {

constexpr int block = Cells::block;

// Relative motion with less than this share of a cell's energy is rounding noise, which the
// thermostat must not blow up. In a fluid at rest that is one in 10^9 cells of two particles.
constexpr double resolved_share = 1e-6;

// Uniform on the sphere: a spiral of 2^16 turns from pole to pole, with 2^16 points on each.
PYCLATHRIN_INLINE Vec3<Floats> direction(Words word) {
  const Floats height = 0x1p-31F * signed_value(word);
  const Floats radius = sqrt(1 - height * height);
  const auto longitude = on_circle(word << 16);
  return {radius * longitude.cosine, radius * longitude.sine, height};
}

// One attempt of Marsaglia and Tsang's method for the gamma distribution, from a normal number and
// a uniform word. Zero where it fails.
PYCLATHRIN_INLINE Floats try_gamma(Floats shape, Floats normal, Words word) {
  const Floats d = shape - 1.0F / 3;
  const Floats root = 1 + normal / sqrt(9 * d);
  const Floats cube = max(root * root * root, splat<Floats>(1e-30));
  return -exponential(word) < 0.5F * normal * normal + d * (1 - cube + log(cube)) ? d * cube
                                                                                  : Floats{};
}

// The random numbers of a block of cells. Each loop is one long chain of dependent steps; apart,
// the chains of several packs overlap.
struct Noise {
  static constexpr int width = lanes<float>, packs = block / width;

  FourWords<Words> words[packs];
  alignas(pack_bytes) float axis[3][block];
  alignas(pack_bytes) float energy[block]; // of the relative motion, in kT

  PYCLATHRIN_INLINE static FourWords<Words> words_of(int cell, const Rule &rule,
                                                     std::uint32_t draw) {
    return random_words(rule.key, rule.collision, same_bits<Words>(counting_from(cell)), draw);
  }

  void draw_axes(int first_cell, const Rule &rule) {
    for (int k = 0; k < block; k += width)
      words[k / width] = words_of(first_cell + k, rule, draws::cell);
    for (int k = 0; k < block; k += width) {
      const Vec3<Floats> unit = direction(words[k / width].word[3]);
      store(axis[0] + k, unit.x);
      store(axis[1] + k, unit.y);
      store(axis[2] + k, unit.z);
    }
  }

  // From the three words that the axes left over.
  void draw_energies(int first_cell, const int *members, const Rule &rule) {
    const auto shape = [&](int k) {
      return 1.5F * max(signed_value(load_as<Words>(members + k)) - 1, splat<Floats>(1));
    };
    for (int k = 0; k < block; k += width)
      store(energy + k, normal_pair(words[k / width].word[0], words[k / width].word[1]).sine);
    for (int k = 0; k < block; k += width)
      store(energy + k, try_gamma(shape(k), load(energy + k), words[k / width].word[2]));
    for (int k = 0; k < block; k += width) {
      const Floats least = splat<Floats>(1e-35);
      for (std::uint32_t draw = draws::cell + 1; lanes_below(load(energy + k), least); ++draw) {
        const auto [word] = words_of(first_cell + k, rule, draw);
        const Floats again = try_gamma(shape(k), normal_pair(word[0], word[1]).sine, word[2]);
        store(energy + k, load(energy + k) < least ? again : load(energy + k));
      }
    }
  }
};

void fill_turns(const Cells cells, int start, const Rule &rule, float cosine, const Noise &noise) {
  // A rotation keeps lengths only if cosine^2 + axis^2 = 2. Meeting that in double, for the rounded
  // cosine, leaves errors of either sign, so the energy does not drift.
  const double axis_length = __builtin_sqrt(2 - static_cast<double>(cosine) * cosine);
  const auto twice_thermal = static_cast<float>(2 * rule.thermal_speed * rule.thermal_speed);
  const int fewest_to_scale = rule.thermostat ? 2 : INT32_MAX;
  alignas(pack_bytes) float rows[7][block];
  // Scalar code that the compiler vectorises across cells.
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

    // A slight turn takes the axis off the lattice of floats. Left there, rounding would undo the
    // correction of its length more often one way than the other.
    const Vec3<double> drawn{noise.axis[0][k], noise.axis[1][k], noise.axis[2][k]};
    const Vec3<double> rough = drawn + 1e-4 * cross({1, 1, 1}, drawn);
    const Vec3<double> axis = (axis_length * (1.5 - 0.5 * dot(rough, rough))) * rough;
    rows[0][k] = static_cast<float>(mean.x);
    rows[1][k] = static_cast<float>(mean.y);
    rows[2][k] = static_cast<float>(mean.z);
    rows[3][k] = __builtin_sqrtf((resolved & (members >= fewest_to_scale)) ? ratio : 1);
    rows[4][k] = static_cast<float>(axis.x);
    rows[5][k] = static_cast<float>(axis.y);
    rows[6][k] = static_cast<float>(axis.z);
  }
  for (int k = 0; k < block; k += lanes<float>) {
    const auto row = [&](int r) { return load(rows[r] + k); };
    store_turns(cells.turns + start + k, {{{row(0), row(1), row(2)}, row(3)},
                                          {{row(4), row(5), row(6)}, splat<Floats>(cosine)}});
  }
}

} // namespace

template <> void draw_turns<compiled_isa>(const Cells &cells, const Rule &rule) {
  const auto cosine =
      static_cast<float>(__builtin_sqrt(2) * __builtin_cos(rule.degrees * pi / 360));
  Noise noise{};
  for (int start = 0; start <= cells.count; start += block) {
    // The block's memory arrives while its random numbers are drawn.
    prefetch(cells.sums + start, block);
    prefetch(cells.members + start, block);
    noise.draw_axes(cells.first + start, rule);
    prefetch(cells.turns + start, block);
    prefetch(cells.excess_mass + start, block);
    if (rule.thermostat) noise.draw_energies(cells.first + start, cells.members + start, rule);
    fill_turns(cells, start, rule, cosine, noise);
    std::memset(cells.sums + start, 0, block * sizeof(CellSums));
    std::memset(cells.members + start, 0, block * sizeof(int));
    std::memset(cells.excess_mass + start, 0, block * sizeof(double));
  }
  cells.turns[cells.count] = Turn{}; // keeps the padding of the particles at rest
}

} // namespace pyclathrin::solvent
