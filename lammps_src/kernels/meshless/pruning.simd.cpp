#include "kernels/meshless/pruning.h"

#include "kernels/meshless/laws.h"
#include "kernels/meshless/simd_records.h"

namespace pyclathrin::meshless {
namespace {

// The neighbours that a column keeps, the near ones first.
struct Kept {
  Offset particle, start;
  int near, count;
};

// `members` are sorted by their counts. The offsets in `kept` are only moved, as if floats.
PYCLATHRIN_INLINE void add_slice(const Kept *members, int count, const float *kept, SliceEnd &end) {
  Slice slice{0, members[count - 1].count};
  if (slice.rows == 0) return;
  Offset own[slice_width], starts[slice_width];
  int lengths[slice_width];
  for (int lane = 0; lane < slice_width; ++lane) {
    const Kept &member = members[lane < count ? lane : 0];
    own[lane] = member.particle;
    starts[lane] = member.start;
    lengths[lane] = lane < count ? member.count : 0;
    slice.near_rows = member.near > slice.near_rows ? member.near : slice.near_rows;
  }
  Floats padding;
  Ints length;
  std::memcpy(&padding, own, sizeof padding);
  std::memcpy(&length, lengths, sizeof length);
  std::memcpy(end.rows, own, sizeof own);
  const auto put = [&, rows = end.rows](int row, Floats offsets) {
    const Floats padded = row < length ? offsets : padding;
    std::memcpy(rows + (row + 1) * slice_width, &padded, sizeof padded);
  };
  for (int row = 0; row < slice.rows; row += 4) {
    const Records<Floats> four = front_halves(kept + row, starts);
    put(row, four.vector.x);
    put(row + 1, four.vector.y);
    put(row + 2, four.vector.z);
    put(row + 3, four.scalar);
  }
  *end.slice++ = slice;
  end.rows += (slice.rows + 1) * slice_width;
  end.near_entries += slice.near_rows * slice_width;
}

} // namespace

template <Isa isa, class Real>
int Pruning<isa, Real>::add_slices(const Window &listed, const Real *particles, double skin,
                                   SliceEnd &end) {
  using P = Pack<Real>;
  const auto squared = [](double r) { return splat<P>(r * r / (unit_of<P> * unit_of<P>)); };
  const P near_limit = squared(density_reach<Real> + skin);
  const P far_limit = squared(alignment_reach<Real> + skin);
  const Window all = listed;

  struct Marks {
    std::uint64_t near, far;
  } marks[window];
  int overlapping = -1;
  for (int c = 0; c < all.count; ++c) {
    const Column column = all.columns[c];
    const Real *const place = particles + column.particle;
    const Vec3<P> own{broadcast(place), broadcast(place + 1), broadcast(place + 2)};
    std::uint64_t near = 0, within = 0, touching = 0;
    for (int k = 0; k < column.length; k += lanes<Real>) {
      const Vec3<P> d =
          separation(own, front_halves(particles, all.candidates + column.start + k).vector);
      const P r2 = dot(d, d);
      touching |= lanes_below(r2, squared(1e-6)) << k;
      near |= lanes_below(r2, near_limit) << k;
      within |= lanes_below(r2, far_limit) << k;
    }
    const std::uint64_t valid = ~std::uint64_t{0} >> (Slice::longest - column.length);
    if (touching & valid) overlapping = static_cast<int>(column.particle / record_size);
    marks[c] = {near & valid, within & ~near & valid};
  }

  float kept[(window + 1) * Slice::longest];
  Kept unsorted[window], sorted[window];
  int places[Slice::longest + 2] = {};
  Offset used = 0;
  for (int c = 0; c < all.count; ++c) {
    const Column column = all.columns[c];
    const auto keep = [&](std::uint64_t bits) {
      const Offset before = used;
      for (int k = 0; k < column.length; k += lanes<float>)
        used += copy_marked(all.candidates + column.start + k, bits >> k, kept + used);
      return static_cast<int>(used - before);
    };
    const Offset start = used;
    const int near = keep(marks[c].near), count = near + keep(marks[c].far);
    unsorted[c] = {column.particle, start, near, count};
    ++places[count + 1];
  }
  std::memset(kept + used, 0, Slice::longest * sizeof(float));

  for (int k = 1; k <= Slice::longest; ++k) places[k] += places[k - 1];
  for (int c = 0; c < all.count; ++c) sorted[places[unsorted[c].count]++] = unsorted[c];
  for (int c = 0; c < all.count; c += lanes<float>)
    add_slice(sorted + c, all.count - c < slice_width ? all.count - c : lanes<float>, kept, end);
  return overlapping;
}

template struct Pruning<compiled_isa, float>;
template struct Pruning<compiled_isa, double>;

} // namespace pyclathrin::meshless
