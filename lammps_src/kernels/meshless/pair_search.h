// Finds the pairs of particles within a range. It is many times as fast as LAMMPS's neighbour
// lists, since it knows of no types, bonds or exclusions, and tests a pack of distances at once.
#pragma once

#include "kernels/cpu/isa.h"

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

// Periodic images are among the ghosts, which follow the owned particles.
struct Cloud {
  const double *position;
  int owned, total;
  // With IDs, only one of its two owners lists a pair with a ghost. If this is null, both do.
  const int *id;
};

class PairSearch {
public:
  // The list may also have pairs that are a rounding error further apart. It has none of two
  // ghosts, but a ghost may be a member. It lasts until the next search.
  LongList find(const Cloud &cloud, double range);
  std::size_t bytes() const;

private:
  struct Points {
    std::vector<float> x, y, z;
    std::vector<int> particle;

    void resize(std::size_t size);
    void copy(std::size_t to, const Points &from, int begin, int end);
  };

  double sort_into_cells(const Cloud &cloud, double range);
  int collect_round(long cell);

  long row = 0, layer = 0;      // of the grid, in cells
  std::vector<int> cell_starts; // in `sorted`
  std::vector<int> cells;       // by particle
  Points sorted, nearby;
  std::vector<int> entries, lengths;
  std::vector<const int *> neighbours;
};

// Points, which may be read on to the end of a pack.
struct PointRows {
  const float *x, *y, *z;
  const int *particle;
  int count;
};

// Writes the particles of the points after point `k` that are within `range` of it, and then up to
// a pack of junk. Returns their number.
template <Isa isa> int later_points_near(const PointRows &points, int k, float range, int *found);

} // namespace pyclathrin::meshless
