// A run of consecutive cells with the solvent particles in them: the work of one thread.
#pragma once

#include "kernels/cpu/threads.h"
#include "kernels/solvent/sweep.h"

#include <array>
#include <cstddef>
#include <vector>

namespace pyclathrin::solvent {

// An atom that joins a collision.
struct Solute {
  double mass; // in units of the solvent's
  double velocity[3];
  int cell;
};

class Slab {
public:
  Slab(Range cells, int expected_particles);

  bool holds(int cell) const { return cell >= range.begin && cell < range.end; }
  int size() const { return count; }
  Particle particle(int index) const;
  void append(const Particle &particle);

  // Makes one pass, and hands the particles that it finds outside the slab over to `leavers`.
  // Returns false if a particle has run away.
  bool advance(const Stages &stages, std::vector<Particle> &leavers);
  // Takes those of `particles` that lie in the slab, and adds them to its sums.
  void receive(const std::vector<Particle> &particles, const Grid &grid);
  // Draws the cells' turns, and applies them to the slab's solutes only.
  void collide(std::vector<Solute> &solutes, const Rule &rule);

  // Puts the particles in the order of their cells, for the sake of the processor's caches.
  void sort(const Grid &grid);
  void add_totals(Totals &totals);
  std::size_t bytes() const;

private:
  struct alignas(64) Line {
    static constexpr int size = 16;
    std::uint32_t words[size];
  };
  using Column = std::vector<Line>;
  static std::uint32_t *words(Column &column) {
    return reinterpret_cast<std::uint32_t *>(column.data());
  }

  void make_room(int particles);
  Columns columns_from(int begin, int end);
  Cells cells();

  Range range;
  int count = 0, capacity = 0;
  std::array<Column, 6> columns;
  std::vector<CellSums> sums;
  std::vector<int> members;
  std::vector<double> excess_mass;
  std::vector<Turn> turns;
};

} // namespace pyclathrin::solvent
