#include "kernels/meshless/short_list.h"

#include <algorithm>
#include <numeric>

namespace pyclathrin::meshless {
namespace {

// Columns of one length share a slice with little padding, and make loops easy to predict. They are
// sorted only among so many, whose neighbours still fit the first-level cache.
constexpr int window = 128;

// Calls visit(sorted, count) for each window of columns.
template <class Visit>
void sort_windows(const std::vector<Column> &columns, int Column::*size, Visit visit) {
  for (std::size_t first = 0; first < columns.size(); first += window) {
    const Column *const own = &columns[first];
    const auto count = static_cast<int>(std::min<std::size_t>(window, columns.size() - first));
    int places[Column::longest + 2] = {};
    for (int k = 0; k < count; ++k) ++places[own[k].*size + 1];
    std::partial_sum(std::begin(places), std::end(places), places);
    const Column *sorted[window] = {};
    for (int k = 0; k < count; ++k) sorted[places[own[k].*size]++] = own + k;
    visit(sorted, count);
  }
}

} // namespace

void ShortList::take(const LongList &list, Range range) {
  std::vector<Column> listed;
  listed.reserve(columns.size());
  long total = 0;
  for (int k = range.begin; k < range.end; ++k) {
    const int i = list.members[k];
    for (int begin = 0; begin < list.lengths[i]; begin += Column::longest)
      listed.push_back({begin, i, std::min(Column::longest, list.lengths[i] - begin), 0, 0, 0});
    total += list.lengths[i];
  }
  columns.clear();
  candidates.assign(total + widest_pack, 0);
  long start = 0;
  sort_windows(listed, &Column::length, [&](const Column *const *sorted, int count) {
    for (int k = 0; k < count; ++k) {
      Column &column = columns.emplace_back(*sorted[k]);
      const int *const neighbours = list.neighbours[column.particle] + column.start;
      std::transform(neighbours, neighbours + column.length, &candidates[start],
                     [mask = list.index_mask](int entry) { return entry & mask; });
      column.start = start;
      start += column.length;
    }
  });
}

void ShortList::add_slice(const Column *const *members, int count, int width) {
  Slice slice{0, members[count - 1]->kept};
  if (slice.rows == 0) return;
  const std::size_t size = (slice.rows + 1L) * width;
  if (rows.size() < used_rows + size) rows.resize(used_rows + size);
  int *const top = &rows[used_rows];
  for (int lane = 0; lane < width; ++lane) top[lane] = members[std::min(lane, count - 1)]->particle;
  for (int lane = 0; lane < width; ++lane) {
    int *entry = top + lane;
    int row = 0;
    if (lane < count) {
      const Column &column = *members[lane];
      const int *const own = &candidates[column.start];
      // One loop for both sets of bits, since only the sum of their numbers is predictable.
      std::uint64_t near = column.near, far = column.far;
      int near_rows = 0;
      for (const int kept = column.kept; row < kept; ++row) {
        const std::uint64_t is_far = -static_cast<std::uint64_t>(near == 0);
        near_rows += near != 0;
        *(entry += width) = own[__builtin_ctzll(near | (far & is_far))];
        far &= far + is_far;
        near &= near - 1;
      }
      slice.near_rows = std::max(slice.near_rows, near_rows);
    }
    for (; row < slice.rows; ++row) *(entry += width) = top[lane];
  }
  heads.push_back(slice);
  used_rows += size;
  near_entries += static_cast<std::size_t>(slice.near_rows) * width;
}

void ShortList::arrange(int width) {
  heads.clear();
  used_rows = near_entries = 0;
  sort_windows(columns, &Column::kept, [&](const Column *const *sorted, int count) {
    for (int k = 0; k < count; k += width) add_slice(sorted + k, std::min(width, count - k), width);
  });
  if (density_slopes.size() < near_entries) density_slopes.resize(near_entries);
}

Slices ShortList::slices() {
  return {heads.data(), static_cast<int>(heads.size()), rows.data(), density_slopes.data()};
}

std::size_t ShortList::bytes() const {
  return columns.capacity() * sizeof(Column) + density_slopes.capacity() * sizeof(double) +
         (candidates.capacity() + rows.capacity()) * sizeof(int);
}

} // namespace pyclathrin::meshless
