#include "kernels/solvent/gas.h"

#include "kernels/cpu/simd_random.h"
#include "kernels/cpu/simd_words.h"
#include "kernels/solvent/draws.h"

namespace pyclathrin::solvent {

template <>
void draw_gas<compiled_isa>(const RandomKey &key, int first, int count, Particle *particles) {
  for (int k = 0; k < count; k += lanes<float>) {
    const auto number = same_bits<Words>(counting_from(first + k));
    const auto place = random_words(key, 0, number, draws::start_position);
    const auto noise = random_words(key, 0, number, draws::start_velocity);
    const auto xy = normal_pair(noise.word[0], noise.word[1]);
    const Floats z = normal_pair(noise.word[2], noise.word[3]).sine;
    for (int lane = 0; lane < lanes<float> && k + lane < count; ++lane)
      particles[k + lane] = {{place.word[0][lane], place.word[1][lane], place.word[2][lane]},
                             {xy.sine[lane], xy.cosine[lane], z[lane]}};
  }
}

} // namespace pyclathrin::solvent
