// One thread's part of LAMMPS's neighbour list, and the short list that is pruned from it.
// LAMMPS's has a wide skin and is built seldom; ours has a narrow one and is pruned often.
#pragma once

#include "kernels/meshless/passes.h"

#include <cstddef>
#include <vector>

namespace pyclathrin::meshless {

// A half neighbour list, as LAMMPS keeps it.
struct LongList {
  int count;
  const int *members;
  const int *lengths;           // by particle
  const int *const *neighbours; // by particle
  int index_mask;
};

class ShortList {
public:
  // Copies the neighbours of a range of the members.
  void take(const LongList &list, Range range);
  // Makes slices of the candidates that `Passes::sift` has marked.
  void arrange(int width);
  Slices slices();
  std::size_t bytes() const;

  std::vector<Column> columns;
  std::vector<int> candidates;

private:
  void add_slice(const Column *const *members, int count, int width);

  std::vector<Slice> heads;
  std::vector<int> rows;
  std::vector<double> density_slopes;
  std::size_t used_rows = 0, near_entries = 0;
};

} // namespace pyclathrin::meshless
