#include "kernels/solvent/slab.h"

#include <cstring>
#include <numeric>

namespace pyclathrin::solvent {

Slab::Slab(Range cells, int expected_particles) : range(cells) { make_room(expected_particles); }

// Only a little to spare, and a column at a time: the usual doubling would set the peak of memory.
void Slab::make_room(int particles) {
  capacity = particles + particles / 64 + 256;
  const std::size_t lines = (capacity + Columns::padding) / Line::size + 1;
  for (Column &column : columns) {
    column.reserve(lines);
    column.resize(lines);
  }
}

Particle Slab::particle(int index) const {
  std::uint32_t record[6];
  for (int k = 0; k < 6; ++k) record[k] = columns[k][index / Line::size].words[index % Line::size];
  Particle result{};
  std::memcpy(&result, record, sizeof result);
  return result;
}

void Slab::append(const Particle &particle) {
  if (count == capacity) make_room(count);
  std::uint32_t record[6];
  static_assert(sizeof record == sizeof particle);
  std::memcpy(record, &particle, sizeof record);
  for (int k = 0; k < 6; ++k) words(columns[k])[count] = record[k];
  ++count;
}

Columns Slab::columns_from(int begin, int end) {
  return {{words(columns[0]), words(columns[1]), words(columns[2])},
          {words(columns[3]), words(columns[4]), words(columns[5])},
          begin,
          end,
          count};
}

// The arrays are made on first use, when the copy of the solvent from a restart file is gone.
Cells Slab::cells() {
  const int own = range.end - range.begin;
  const std::size_t padded = own - own % Cells::block + Cells::block;
  sums.resize(padded);
  members.resize(padded);
  excess_mass.resize(padded);
  turns.resize(padded);
  return {range.begin, own, sums.data(), members.data(), excess_mass.data(), turns.data()};
}

bool Slab::advance(const Stages &stages, std::vector<Particle> &leavers) {
  constexpr int batch = 4096;
  const Cells own = cells();
  std::vector<int> gone;
  bool runaway = false;
  for (int begin = 0; begin < count; begin += batch) {
    int found[batch];
    const Columns some = columns_from(begin, std::min(begin + batch, count));
    const Outcome outcome =
        dispatch([&](auto isa) { return sweep<isa>(some, own, stages, found); });
    gone.insert(gone.end(), found, found + outcome.leavers);
    runaway |= outcome.runaway;
  }
  // From the back, so that the particle that fills a gap is never a leaver.
  for (auto index = gone.rbegin(); index != gone.rend(); ++index) {
    leavers.push_back(particle(*index));
    --count;
    for (Column &column : columns) words(column)[*index] = words(column)[count];
  }
  return !runaway;
}

void Slab::receive(const std::vector<Particle> &particles, const Grid &grid) {
  const int before = count;
  for (const Particle &particle : particles)
    if (holds(grid.cell_of(particle.position))) append(particle);
  int no_leavers[1];
  dispatch([&](auto isa) {
    sweep<isa>(columns_from(before, count), cells(), {nullptr, nullptr, &grid}, no_leavers);
  });
}

void Slab::collide(std::vector<Solute> &solutes, const Rule &rule) {
  const Cells own = cells();
  for (const Solute &solute : solutes) {
    if (!holds(solute.cell)) continue;
    const int cell = solute.cell - range.begin;
    const Vec3<double> velocity = load3(solute.velocity);
    add3(sums[cell].momentum, solute.mass * velocity);
    sums[cell].twice_energy += solute.mass * dot(velocity, velocity);
    excess_mass[cell] += solute.mass - 1;
    ++members[cell];
  }
  dispatch([&](auto isa) { draw_turns<isa>(own, rule); });
  for (Solute &solute : solutes) {
    if (!holds(solute.cell)) continue;
    const Turn &turn = turns[solute.cell - range.begin];
    const Vec3<double> mean{turn.mean[0], turn.mean[1], turn.mean[2]};
    const Vec3<double> axis{turn.axis[0], turn.axis[1], turn.axis[2]};
    store3(solute.velocity,
           turned<double>(load3(solute.velocity), mean, turn.scale, axis, turn.cosine));
  }
}

// A counting sort that moves a column at a time, and so needs only two spare words a particle.
void Slab::sort(const Grid &grid) {
  const Columns all = columns_from(0, count);
  std::vector<int> place(count), next(range.end - range.begin + 1);
  for (int i = 0; i < count; ++i) {
    const std::uint32_t position[3] = {all.position[0][i], all.position[1][i], all.position[2][i]};
    place[i] = grid.cell_of(position) - range.begin;
  }
  for (const int cell : place) ++next[cell + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (int &entry : place) entry = next[entry]++;
  Column sorted(columns[0].size());
  for (Column &column : columns) {
    const std::uint32_t *from = words(column);
    std::uint32_t *to = words(sorted);
    for (const int index : place) to[index] = *from++;
    column.swap(sorted);
  }
}

void Slab::add_totals(Totals &totals) {
  dispatch([&](auto isa) { solvent::add_totals<isa>(columns_from(0, count), totals); });
}

std::size_t Slab::bytes() const {
  const std::size_t per_cell = sizeof(CellSums) + sizeof(int) + sizeof(double) + sizeof(Turn);
  return capacity * sizeof(Particle) + (range.end - range.begin) * per_cell;
}

} // namespace pyclathrin::solvent
