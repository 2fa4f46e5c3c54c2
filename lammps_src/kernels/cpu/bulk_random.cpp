#include "kernels/cpu/bulk_random.h"

namespace pyclathrin {
namespace {

Blocks make_room(std::size_t count, std::vector<float> &out) {
  constexpr std::size_t block = 4UL * widest_pack;
  out.resize((count + block - 1) / block * block);
  return {static_cast<int>(out.size() / block), widest_pack};
}

} // namespace

void fill_normals(const RandomKey &key, std::uint64_t step, std::uint32_t draw, std::size_t count,
                  std::vector<float> &out) {
  const Blocks room = make_room(count, out);
  dispatch([&](auto isa) { draw_normals<isa>(key, step, draw, room, out.data()); });
}

void fill_exponentials(const RandomKey &key, std::uint64_t step, std::uint32_t draw,
                       std::size_t count, std::vector<float> &out) {
  const Blocks room = make_room(count, out);
  dispatch([&](auto isa) { draw_exponentials<isa>(key, step, draw, room, out.data()); });
}

} // namespace pyclathrin
