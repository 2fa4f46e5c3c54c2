// Each loop is one long chain of dependent steps; apart, the chains of several packs overlap.
#include "kernels/bulk_random.h"

#include "kernels/simd_random.h"

namespace pyclathrin {
namespace {

// A block is four rows of `widest_pack`, one for each word of a draw.
void draw_words(const RandomKey &key, std::uint64_t step, std::uint32_t draw, int count,
                float *out) {
  const RandomKey own = key;
  for (int number = 0; 4 * number < count; number += lanes<float>) {
    const auto words = random_words(own, step, same_bits<Words>(counting_from(number)), draw);
    float *const row = out + (number / widest_pack * bulk_block + number % widest_pack);
    for (long k = 0; k < 4; ++k) store_bits(row + k * widest_pack, words.word[k]);
  }
}

// Calls visit(pack) for each pack in the first of every two rows.
template <class Visit> PYCLATHRIN_INLINE void for_pairs(float *out, int count, Visit visit) {
  for (float *row = out; row < out + count; row += 2L * widest_pack)
    for (int lane = 0; lane < widest_pack; lane += lanes<float>) visit(row + lane);
}

} // namespace

template <>
void draw_normals<compiled_isa>(const RandomKey &key, std::uint64_t step, std::uint32_t draw,
                                int count, float *out) {
  draw_words(key, step, draw, count, out);
  for_pairs(out, count, [](float *pack) { store(pack, normal_radius(load_as<Words>(pack))); });
  for_pairs(out, count, [](float *pack) {
    const auto normals = at_angle(load(pack), load_as<Words>(pack + widest_pack));
    store(pack, normals.sine);
    store(pack + widest_pack, normals.cosine);
  });
}

template <>
void draw_exponentials<compiled_isa>(const RandomKey &key, std::uint64_t step, std::uint32_t draw,
                                     int count, float *out) {
  draw_words(key, step, draw, count, out);
  for (int k = 0; k < count; k += lanes<float>)
    store(out + k, exponential(load_as<Words>(out + k)));
}

} // namespace pyclathrin
