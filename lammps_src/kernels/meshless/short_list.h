// One thread's part of the long neighbour list, and the short list that is pruned from it.
// The long one has a wide skin and is built seldom; the short one is pruned often.
#pragma once

#include "kernels/meshless/pair_search.h"
#include "kernels/meshless/pruning.h"

#include <algorithm>
#include <cstddef>
#include <vector>

namespace pyclathrin::meshless {

class ShortList {
public:
  // Copies the neighbours of a range of the members.
  void take(const LongList &list, Range range);
  Slices slices();
  std::size_t bytes() const;

  // Returns a particle that is at one place with another, or -1.
  template <Isa isa, class Real> int prune(const Real *particles, double skin) {
    int overlapping = -1;
    std::size_t used_rows = 0, near_entries = 0;
    used_heads = 0;
    for (std::size_t first = 0; first < columns.size(); first += window) {
      grow(heads, used_heads + SliceEnd::most_slices);
      grow(rows, used_rows + SliceEnd::most_entries);
      const auto count = static_cast<int>(std::min<std::size_t>(window, columns.size() - first));
      SliceEnd end{&heads[used_heads], &rows[used_rows], 0};
      const Window listed{&columns[first], count, candidates.data()};
      overlapping =
          std::max(overlapping, Pruning<isa, Real>::add_slices(listed, particles, skin, end));
      used_heads = end.slice - heads.data();
      used_rows = end.rows - rows.data();
      near_entries += end.near_entries;
    }
    grow(density_slopes, near_entries);
    return overlapping;
  }

  std::vector<Column> columns;
  std::vector<Offset> candidates;

private:
  template <class Value> static void grow(std::vector<Value> &values, std::size_t size) {
    if (values.size() < size) values.resize(size);
  }

  std::vector<Slice> heads;
  std::vector<Offset> rows;
  std::vector<double> density_slopes;
  std::size_t used_heads = 0;
};

} // namespace pyclathrin::meshless
