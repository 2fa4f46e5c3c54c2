#include "kernels/bulk_random.h"

namespace pyclathrin {
namespace {

int make_room(std::size_t count, std::vector<float> &out) {
  out.resize((count + bulk_block - 1) / bulk_block * bulk_block);
  return static_cast<int>(out.size());
}

} // namespace

void fill_normals(const RandomKey &key, std::uint64_t step, std::uint32_t draw, std::size_t count,
                  std::vector<float> &out) {
  const int room = make_room(count, out);
  dispatch([&](auto isa) { draw_normals<isa>(key, step, draw, room, out.data()); });
}

void fill_exponentials(const RandomKey &key, std::uint64_t step, std::uint32_t draw,
                       std::size_t count, std::vector<float> &out) {
  const int room = make_room(count, out);
  dispatch([&](auto isa) { draw_exponentials<isa>(key, step, draw, room, out.data()); });
}

} // namespace pyclathrin
