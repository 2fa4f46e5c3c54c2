// Each stage works through a block that stays in the first-level cache, so a pass reads and writes
// the particles' memory once.
#include "kernels/solvent/sweep.h"

#include "kernels/solvent/simd_records.h"

namespace pyclathrin::solvent {
namespace {

constexpr int block = 128;
constexpr int width = lanes<float>;
constexpr int words_per_line = cache_line / sizeof(float);
static_assert(width <= Columns::padding);

PYCLATHRIN_INLINE Vec3<Floats> velocities(const Columns &p, long i) {
  return {load_as<Floats>(p.velocity[0] + i), load_as<Floats>(p.velocity[1] + i),
          load_as<Floats>(p.velocity[2] + i)};
}

PYCLATHRIN_INLINE void set_velocities(const Columns &p, long i, const Vec3<Floats> &velocity) {
  store_bits(p.velocity[0] + i, velocity.x);
  store_bits(p.velocity[1] + i, velocity.y);
  store_bits(p.velocity[2] + i, velocity.z);
}

// Grid::cell_of for a block, counted from the first of `cells`. Returns whether any particle, or
// any padding, fell to the spare cell.
bool find_cells(const Columns p, const Grid grid, const Cells cells, int *found) {
  const Words spare = Words{} + static_cast<std::uint32_t>(cells.count);
  Floats nearest = splat<Floats>(1);
  for (int i = p.begin; i < p.end; i += width) {
    Ints cell{};
#pragma GCC unroll 3
    for (int axis = 2; axis >= 0; --axis) {
      const Words top =
          (load_as<Words>(p.position[axis] + i) + grid.shift[axis]) >> Grid::dropped_bits;
      cell = cell * grid.cells[axis] +
             __builtin_convertvector(signed_value(top) * grid.factor(axis), Ints);
    }
    const auto own = same_bits<Words>(cell - cells.first);
    const auto inside = (own < spare) & (counting_from(i) < p.end);
    store_bits(found + (i - p.begin), inside ? own : spare);
    nearest = inside ? nearest : Floats{};
  }
  return lanes_below(nearest, splat<Floats>(1)) != 0;
}

void turn(const Columns p, const Turn *turns, const int *cell) {
  for (int i = p.begin; i < p.end; i += width, cell += width) {
    const auto [a, b] = gather_turns(turns, cell);
    set_velocities(p, i, turned(velocities(p, i), a.vector, a.scalar, b.vector, b.scalar));
  }
}

// A weak force changes only the last bits of a velocity, and would be rounded the same way for
// every particle. Up to half a last bit of noise, from the position's low bits, removes that bias.
PYCLATHRIN_INLINE Floats kicked(Floats velocity, Floats kick, Words position) {
  const auto power_of_two = same_bits<Floats>(same_bits<Words>(velocity) & 0x7f800000U);
  return velocity + (kick + power_of_two * (0x1p-55F * signed_value((position << 16) | 0x8000U)));
}

void half_kick(const Columns p, const Flight flight) {
  for (int i = p.begin; i < p.end; i += width) {
    for (int axis = 0; axis < 3; ++axis) {
      const bool with_sine = axis == 0 && flight.half_sine_kick != 0;
      if (!with_sine && flight.half_kick[axis] == 0) continue;
      Floats kick = splat<Floats>(flight.half_kick[axis]);
      if (with_sine)
        kick += flight.half_sine_kick * on_circle(load_as<Words>(p.position[2] + i)).sine;
      store_bits(p.velocity[axis] + i, kicked(load_as<Floats>(p.velocity[axis] + i), kick,
                                              load_as<Words>(p.position[axis] + i)));
    }
  }
}

// Returns whether any particle is too fast.
bool drift(const Columns p, const Flight flight) {
  const float limit = flight.speed_limit * flight.speed_limit;
  Floats healthy = splat<Floats>(1);
  for (int i = p.begin; i < p.end; i += width) {
    const Vec3<Floats> v = velocities(p, i);
    healthy = ((dot(v, v) < limit) | (counting_from(i) >= p.end)) ? healthy : Floats{};
    const Floats along[3] = {v.x, v.y, v.z};
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      const Ints ticks = __builtin_convertvector(along[axis] * flight.ticks_per_speed[axis], Ints);
      store_bits(p.position[axis] + i,
                 load_as<Words>(p.position[axis] + i) + same_bits<Words>(ticks));
    }
  }
  return lanes_below(healthy, splat<Floats>(1)) != 0;
}

// Velocity Verlet.
bool fly(const Columns &p, const Flight &flight) {
  const bool forced = flight.half_sine_kick != 0 || flight.half_kick[0] != 0 ||
                      flight.half_kick[1] != 0 || flight.half_kick[2] != 0;
  if (forced) half_kick(p, flight);
  const bool runaway = drift(p, flight);
  if (forced) half_kick(p, flight);
  return runaway;
}

// The first particles to reach a plane of cells visit it in no order that the processor could
// foresee. So each pack asks for its share of the cells four planes on, and for later particles.
PYCLATHRIN_INLINE void look_ahead(const Columns &p, long i, const Cells &cells, const Grid &grid) {
  const long later = i + 2L * block < p.total ? i + 2L * block : i;
  for (int axis = 0; axis < 3; ++axis) {
    prefetch(p.position[axis] + later);
    prefetch(p.velocity[axis] + later);
  }
  const float cells_per_particle = static_cast<float>(cells.count) / static_cast<float>(p.total);
  const long cell = static_cast<long>(static_cast<float>(i) * cells_per_particle) +
                    4L * grid.cells[0] * grid.cells[1];
  if (cell + 4 > cells.count) return;
  prefetch(cells.sums + cell, 4);
  prefetch(cells.turns + cell, 4);
  prefetch(cells.members + cell);
}

void add_to_cells(const Columns p, const Grid grid, const Cells cells, const int *cell) {
  Unpacked<float> records[block / width];
  for (long k = 0; k < p.end - p.begin; k += width) {
    const Vec3<Floats> v = velocities(p, p.begin + k);
    records[k / width].set({v, dot(v, v)});
  }
  for (long k = 0; k < p.end - p.begin; k += width) {
    if (k % words_per_line == 0) look_ahead(p, p.begin + k, cells, grid);
#pragma GCC unroll 16
    for (int lane = 0; lane < width; ++lane) {
      const int own = cell[k + lane];
      records[k / width].add_to(reinterpret_cast<double *>(cells.sums + own), lane);
      ++cells.members[own];
    }
  }
}

} // namespace

template <>
Outcome sweep<compiled_isa>(const Columns &particles, const Cells &cells, const Stages &stages,
                            int *leavers) {
  Outcome outcome{};
  alignas(pack_bytes) int cell[block] = {};
  for (Columns p = particles; p.begin < particles.end; p.begin += block) {
    p.end = particles.end - p.begin < block ? particles.end : p.begin + block;
    if (stages.turn_in) {
      find_cells(p, *stages.turn_in, cells, cell);
      turn(p, cells.turns, cell);
    }
    if (stages.flight) outcome.runaway |= fly(p, *stages.flight);
    if (!stages.sum_in) continue;
    const bool some_left = find_cells(p, *stages.sum_in, cells, cell);
    add_to_cells(p, *stages.sum_in, cells, cell);
    if (!some_left) continue;
    for (int i = p.begin; i < p.end; ++i) {
      leavers[outcome.leavers] = i;
      outcome.leavers += cell[i - p.begin] == cells.count;
    }
  }
  return outcome;
}

template <> void add_totals<compiled_isa>(const Columns &particles, Totals &totals) {
  VectorSum<Floats> velocity;
  Sum<Floats> speed_squared, sine, sine_flow;
  for (int i = particles.begin; i < particles.end; i += width) {
    const auto real = counting_from(i) < particles.end;
    const Vec3<Floats> all = velocities(particles, i);
    const Vec3<Floats> v{real ? all.x : 0, real ? all.y : 0, real ? all.z : 0};
    const Floats s = real ? on_circle(load_as<Words>(particles.position[2] + i)).sine : 0;
    velocity.add(v);
    speed_squared.add(dot(v, v));
    sine.add(s);
    sine_flow.add(s * v.x);
  }
  totals.count += particles.end - particles.begin;
  for (int lane = 0; lane < width; ++lane) {
    add3(totals.velocity, velocity[lane]);
    totals.speed_squared += speed_squared[lane];
    totals.sine += sine[lane];
    totals.sine_flow += sine_flow[lane];
  }
}

} // namespace pyclathrin::solvent
