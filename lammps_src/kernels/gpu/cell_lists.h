// Lists of all neighbours of each particle. Their order does not depend on the threads' timing, so
// the same run gives the same numbers.
#pragma once

#include "kernels/gpu/frame.h"

namespace pyclathrin::gpu {

constexpr int no_particle = -1;

PYCLATHRIN_INLINE Vec3<int> cell_of(const Box &box, const Place &place) {
  const auto along = [](std::uint32_t coordinate, int cells) {
    return static_cast<int>(std::uint64_t{coordinate} * static_cast<std::uint32_t>(cells) >> 32);
  };
  return {along(place.x, box.cells.x), along(place.y, box.cells.y), along(place.z, box.cells.z)};
}

// `cell` may be one beyond either end.
PYCLATHRIN_INLINE int index_of(const Box &box, const Vec3<int> &cell) {
  const auto wrapped = [](int k, int cells) { return k < 0 ? cells - 1 : k < cells ? k : 0; };
  return (wrapped(cell.z, box.cells.z) * box.cells.y + wrapped(cell.y, box.cells.y)) * box.cells.x +
         wrapped(cell.x, box.cells.x);
}

// Most cells of a membrane's box are empty, so no loop here goes over cells.
template <class Grid> PYCLATHRIN_INLINE void sort_by_cell(const Frame<Grid> &frame) {
  const Arrays &a = frame.arrays;
  const auto cell = [&](int i) { return index_of(a.box, cell_of(a.box, a.anchors[i])); };
  Grid::each(a.count, [&](int i) {
    a.cell_spans[cell(i)] = {0, 0}; // where it was at the last build
    a.anchors[i] = frame.places()[i];
    a.previous_in_cell[i] = Grid::exchange(&a.last_in_cell[cell(i)], i);
    if (i > 0) return;
    a.status->sorted = 0;
    ++a.status->builds;
  });
  Grid::wait();
  Grid::each(a.count, [&](int i) {
    int rank = 0, members = 0;
    for (int j = a.last_in_cell[cell(i)]; j != no_particle; j = a.previous_in_cell[j]) {
      rank += j < i;
      ++members;
    }
    a.ranks[i] = rank;
    if (rank > 0) return;
    const int begin = Grid::add(&a.status->sorted, members);
    a.cell_spans[cell(i)] = {begin, begin + members};
  });
  Grid::wait();
  Grid::each(a.count, [&](int i) {
    Place place = a.anchors[i];
    place.label = i;
    a.sorted[a.cell_spans[cell(i)].begin + a.ranks[i]] = place;
    if (a.ranks[i] == 0) a.last_in_cell[cell(i)] = no_particle;
  });
  Grid::wait();
}

template <class Grid> PYCLATHRIN_INLINE void list_neighbours(const Frame<Grid> &frame, int slot) {
  const Arrays &a = frame.arrays;
  const int i = slot / a.team;
  const Place own = a.anchors[i];
  const Vec3<int> home = cell_of(a.box, own);
  const List listed{a.listed + slot, a.slots()};
  const float range2 = (reach + a.skin) * (reach + a.skin);
  // Where there are only two cells, the one before is also the one after.
  const auto first = [](int cells) { return cells > 2 ? -1 : 0; };
  int found = 0, lead = slot % a.team; // the team takes the candidates in turn, across the cells
  const auto search = [&](const Span &span) {
    int k = span.begin + lead;
    for (; k < span.end; k += a.team) {
      const Place other = a.sorted[k];
      const Vec3<float> d = frame.separation(own, other);
      if (dot(d, d) >= range2 || other.label == i) continue;
      if (found < a.list_rows) listed[found] = other.label;
      ++found;
    }
    lead = k - span.end;
  };
  for (int z = first(a.box.cells.z); z <= 1; ++z)
    for (int y = first(a.box.cells.y); y <= 1; ++y) {
      const auto span = [&](int x) {
        return a.cell_spans[index_of(a.box, home + Vec3<int>{x, y, z})];
      };
      const Span before = span(-1), middle = span(0), after = span(1);
      if (first(a.box.cells.x) < 0) search(before);
      search(middle);
      search(after);
    }
  if (found > a.list_rows) frame.fail(Fault::crowded, i);
  a.listed_counts[slot] = found < a.list_rows ? found : a.list_rows;
}

// A slot's list is read only by the thread that made it, so nobody need wait at the end.
template <class Grid> PYCLATHRIN_INLINE void build_lists(const Frame<Grid> &frame) {
  sort_by_cell(frame);
  Grid::each(frame.arrays.slots(), [&](int slot) { list_neighbours(frame, slot); });
}

} // namespace pyclathrin::gpu
