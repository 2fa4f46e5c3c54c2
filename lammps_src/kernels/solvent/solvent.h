// One rank's share of the solvent: a run of cells, cut into a slab for each thread. A collision is
// `stream`, then an exchange of particles and solutes among the ranks, then `collide`.
#pragma once

#include "kernels/solvent/slab.h"

#include <functional>

namespace pyclathrin::solvent {

class Solvent {
public:
  // Empty at first. `particles` is the number on all ranks.
  Solvent(const Grid &grid, int particles, int rank, int ranks, int threads);

  // An ideal gas without net momentum, and with exactly this sqrt(kT / m).
  void fill(const RandomKey &key, double thermal_speed);
  // Keeps the particle if it is this rank's.
  void offer(const Particle &particle);

  const Grid &grid() const { return current; }
  int rank_of(int cell) const;

  // Moves the particles and lays the grid for the next collision. Hands those that now belong to
  // other ranks over to `leavers`. Returns false if a particle has run away.
  bool stream(const Flight &flight, const Grid &next, std::vector<Particle> &leavers);
  // `arrivals` and `solutes` are those in this rank's cells.
  void collide(const std::vector<Particle> &arrivals, std::vector<Solute> &solutes,
               const Rule &rule);

  Totals totals();
  void for_each(const std::function<void(const Particle &)> &visit);
  std::size_t bytes() const;

private:
  void settle();
  template <class Work> void on_slabs(Work work);

  Grid current;
  int particles, rank, ranks;
  std::vector<Slab> slabs;
  std::vector<Particle> between_slabs;
  // The particles take their turns at the start of the next pass, which saves a pass of its own.
  bool turns_pending = false;
  std::uint64_t passes = 0;
};

// The grid moved by a random part of a cell along each axis.
Grid randomly_shifted(Grid grid, const RandomKey &key, std::uint64_t collision);

} // namespace pyclathrin::solvent
