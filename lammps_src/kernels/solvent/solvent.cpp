#include "kernels/solvent/solvent.h"

#include "kernels/solvent/draws.h"
#include "kernels/solvent/gas.h"

#include <atomic>
#include <cmath>

namespace pyclathrin::solvent {
namespace {

constexpr int particles_per_thread = 10000;
// In this many collisions a particle of a liquid-like solvent diffuses about one cell.
constexpr int passes_between_sorts = 64;

template <class Visit> void for_each_of_gas(const RandomKey &key, int count, Visit visit) {
  std::vector<Particle> batch;
  for (int first = 0; first < count; first += static_cast<int>(batch.size())) {
    const int size = std::min(count - first, 1024);
    batch.resize(size);
    dispatch([&](auto isa) { draw_gas<isa>(key, first, size, batch.data()); });
    for (const Particle &particle : batch) visit(particle);
  }
}

} // namespace

Solvent::Solvent(const Grid &grid, int particles, int rank, int ranks, int threads)
    : current(grid), particles(particles), rank(rank), ranks(ranks) {
  const Range own = share_of(grid.size(), rank, ranks);
  threads = useful_threads(threads, particles / ranks, particles_per_thread);
  for (int thread = 0; thread < threads; ++thread) {
    const Range part = share_of(own.end - own.begin, thread, threads);
    slabs.emplace_back(Range{own.begin + part.begin, own.begin + part.end},
                       particles / ranks / threads);
  }
}

// Every rank draws the whole gas, so that it is the same gas on any number of them.
void Solvent::fill(const RandomKey &key, double thermal_speed) {
  Vec3<double> sum{};
  double squares = 0;
  for_each_of_gas(key, particles, [&](const Particle &particle) {
    const Vec3<double> v{particle.velocity[0], particle.velocity[1], particle.velocity[2]};
    sum = sum + v;
    squares += dot(v, v);
  });
  const double mean[3] = {sum.x / particles, sum.y / particles, sum.z / particles};
  const double variance = (squares - dot(sum, sum) / particles) / (3.0 * (particles - 1));
  const double scale = thermal_speed / std::sqrt(variance);
  for_each_of_gas(key, particles, [&](Particle particle) {
    for (int axis = 0; axis < 3; ++axis)
      particle.velocity[axis] = static_cast<float>(scale * (particle.velocity[axis] - mean[axis]));
    offer(particle);
  });
}

void Solvent::offer(const Particle &particle) {
  const int cell = current.cell_of(particle.position);
  for (Slab &slab : slabs)
    if (slab.holds(cell)) slab.append(particle);
}

// The inverse of share_of.
int Solvent::rank_of(int cell) const {
  return static_cast<int>(((cell + std::int64_t{1}) * ranks - 1) / current.size());
}

template <class Work> void Solvent::on_slabs(Work work) {
  in_parallel(static_cast<int>(slabs.size()), [&](int thread) { work(slabs[thread], thread); });
}

bool Solvent::stream(const Flight &flight, const Grid &next, std::vector<Particle> &leavers) {
  const bool sort = passes++ % passes_between_sorts == 0;
  const Stages stages{turns_pending ? &current : nullptr, &flight, &next};
  std::vector<std::vector<Particle>> outside(slabs.size());
  std::atomic<bool> healthy = true;
  on_slabs([&](Slab &slab, int thread) {
    if (sort) slab.sort(current);
    if (!slab.advance(stages, outside[thread])) healthy = false;
  });
  current = next;
  turns_pending = false;
  const Range own = share_of(current.size(), rank, ranks);
  for (const auto &some : outside) {
    for (const Particle &particle : some) {
      const int cell = current.cell_of(particle.position);
      (cell >= own.begin && cell < own.end ? between_slabs : leavers).push_back(particle);
    }
  }
  return healthy;
}

void Solvent::collide(const std::vector<Particle> &arrivals, std::vector<Solute> &solutes,
                      const Rule &rule) {
  on_slabs([&](Slab &slab, int /*thread*/) {
    slab.receive(between_slabs, current);
    slab.receive(arrivals, current);
    slab.collide(solutes, rule);
  });
  between_slabs.clear();
  turns_pending = true;
}

void Solvent::settle() {
  if (!turns_pending) return;
  on_slabs([&](Slab &slab, int /*thread*/) {
    std::vector<Particle> none;
    slab.advance({&current, nullptr, nullptr}, none);
  });
  turns_pending = false;
}

Totals Solvent::totals() {
  settle();
  Totals sum{};
  for (Slab &slab : slabs) slab.add_totals(sum);
  return sum;
}

void Solvent::for_each(const std::function<void(const Particle &)> &visit) {
  settle();
  for (const Slab &slab : slabs)
    for (int i = 0; i < slab.size(); ++i) visit(slab.particle(i));
}

std::size_t Solvent::bytes() const {
  std::size_t sum = 0;
  for (const Slab &slab : slabs) sum += slab.bytes();
  return sum;
}

Grid randomly_shifted(Grid grid, const RandomKey &key, std::uint64_t collision) {
  const auto random = random_words<std::uint32_t>(key, collision, 0, draws::grid_shift);
  for (int axis = 0; axis < 3; ++axis)
    grid.shift[axis] = random.word[axis] / static_cast<std::uint32_t>(grid.cells[axis]);
  return grid;
}

} // namespace pyclathrin::solvent
