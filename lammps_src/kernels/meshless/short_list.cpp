#include "kernels/meshless/short_list.h"

#include <numeric>

namespace pyclathrin::meshless {

void ShortList::take(const LongList &list, Range range) {
  columns.clear();
  long total = 0;
  for (int k = range.begin; k < range.end; ++k) {
    const int i = list.members[k];
    for (int begin = 0; begin < list.lengths[i]; begin += Slice::longest)
      columns.push_back({begin, static_cast<Offset>(i) * record_size,
                         std::min(Slice::longest, list.lengths[i] - begin)});
    total += list.lengths[i];
  }
  candidates.resize(total + widest_pack);
  long start = 0;
  for (std::size_t first = 0; first < columns.size(); first += window) {
    Column *const own = &columns[first], sorted[window];
    const auto count = static_cast<int>(std::min<std::size_t>(window, columns.size() - first));
    int places[Slice::longest + 2] = {};
    for (int k = 0; k < count; ++k) ++places[own[k].length + 1];
    std::partial_sum(std::begin(places), std::end(places), places);
    for (int k = 0; k < count; ++k) sorted[places[own[k].length]++] = own[k];
    for (int k = 0; k < count; ++k) {
      const Column &column = sorted[k];
      const int *const neighbours = list.neighbours[column.particle / record_size] + column.start;
      std::transform(neighbours, neighbours + column.length, &candidates[start],
                     [mask = list.index_mask](int entry) {
                       return static_cast<Offset>(entry & mask) * record_size;
                     });
      own[k] = {start, column.particle, column.length};
      start += column.length;
    }
  }
  std::fill_n(&candidates[total], widest_pack, 0);
}

Slices ShortList::slices() {
  return {heads.data(), static_cast<int>(used_heads), rows.data(), density_slopes.data()};
}

std::size_t ShortList::bytes() const {
  return columns.capacity() * sizeof(Column) + density_slopes.capacity() * sizeof(double) +
         (candidates.capacity() + rows.capacity()) * sizeof(Offset);
}

} // namespace pyclathrin::meshless
