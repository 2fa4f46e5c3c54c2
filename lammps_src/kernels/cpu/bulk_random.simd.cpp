// Each loop is one long chain of dependent steps; apart, the chains of several packs overlap.
#include "kernels/cpu/bulk_random.h"

#include "kernels/cpu/simd_random.h"

namespace pyclathrin {
namespace {

void draw_words(const RandomKey &key, std::uint64_t step, std::uint32_t draw, Blocks blocks,
                float *out) {
  const RandomKey own = key;
  for (int block = 0; block < blocks.count; ++block, out += 4L * blocks.row)
    for (int lane = 0; lane < blocks.row; lane += lanes<float>) {
      const auto numbers = same_bits<Words>(counting_from(block * blocks.row + lane));
      const auto words = random_words(own, step, numbers, draw);
      for (long k = 0; k < 4; ++k) store_bits(out + k * blocks.row + lane, words.word[k]);
    }
}

// Calls visit(pack) for each pack in the first of every two rows.
template <class Visit> PYCLATHRIN_INLINE void for_pairs(float *out, Blocks blocks, Visit visit) {
  for (int pair = 0; pair < 2 * blocks.count; ++pair, out += 2L * blocks.row)
    for (int lane = 0; lane < blocks.row; lane += lanes<float>) visit(out + lane);
}

} // namespace

template <>
void draw_normals<compiled_isa>(const RandomKey &key, std::uint64_t step, std::uint32_t draw,
                                Blocks blocks, float *out) {
  draw_words(key, step, draw, blocks, out);
  for_pairs(out, blocks, [](float *pack) { store(pack, normal_radius(load_as<Words>(pack))); });
  for_pairs(out, blocks, [&](float *pack) {
    const auto normals = at_angle(load(pack), load_as<Words>(pack + blocks.row));
    store(pack, normals.sine);
    store(pack + blocks.row, normals.cosine);
  });
}

template <>
void draw_exponentials<compiled_isa>(const RandomKey &key, std::uint64_t step, std::uint32_t draw,
                                     Blocks blocks, float *out) {
  draw_words(key, step, draw, blocks, out);
  for (int k = 0; k < 4 * blocks.count * blocks.row; k += lanes<float>)
    store(out + k, exponential(load_as<Words>(out + k)));
}

} // namespace pyclathrin
