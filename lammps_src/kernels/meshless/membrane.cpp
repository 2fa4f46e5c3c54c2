#include "kernels/meshless/membrane.h"

#include "kernels/meshless/constants.h"

#include <algorithm>
#include <atomic>
#include <cmath>

namespace pyclathrin::meshless {
namespace {

// LAMMPS's list has a wide skin and is built seldom; ours has a narrow one and is pruned often.
constexpr double pruning_skin = 0.3;
constexpr int particles_per_thread = 500;

} // namespace

template <class Pass, class Real>
void Membrane::SliceList::prune(const LongList &list, Range range, const Real *places) {
  slices.clear();
  overlapping = -1;
  std::size_t start = 0;
  long slopes_start = 0;
  for (int first = range.begin; first < range.end; first += slice_width) {
    Slice slice{static_cast<long>(start), slopes_start, std::min(slice_width, range.end - first), 0,
                0};
    std::size_t longest = 0;
    for (int lane = 0; lane < slice.members; ++lane)
      longest = std::max<std::size_t>(longest, list.lengths[list.members[first + lane]]);
    rows.resize(std::max(rows.size(), start + (longest + 1) * slice_width));
    overlapping =
        std::max(overlapping, Pass::prune(list, first, places, pruning_skin, slice, &rows[start]));
    slices.push_back(slice);
    slopes_start += static_cast<long>(slice.near_rows) * slice_width;
    start += (slice.rows + 1L) * slice_width;
  }
  density_slopes.resize(slopes_start);
}

Slices Membrane::SliceList::view() {
  return {slices.data(), static_cast<int>(slices.size()), rows.data(), density_slopes.data()};
}

int Membrane::evaluate(const Task &task) {
  dispatch([&](auto isa) {
    if (task.precision == Precision::mixed) evaluate<isa>(task, single_tables);
    else evaluate<isa>(task, double_tables);
  });
  for (const SliceList &list : lists)
    if (list.overlapping >= 0) return list.overlapping;
  return -1;
}

template <Isa isa, class Real>
void Membrane::evaluate(const Task &task, std::vector<Real> &storage) {
  using Pass = Passes<isa, Real>;
  const std::size_t total = task.total;
  const int threads = useful_threads(task.threads, task.list.count, particles_per_thread);
  storage.resize((task.curved ? 12 : 8) * total);
  anchors.resize(3 * total);
  densities.resize(total);
  slopes.resize(total);
  Real *const first = storage.data();
  const Tables<Real> tables{first, first + 4 * total, task.curved ? first + 8 * total : nullptr};

  std::atomic<bool> stale = task.new_list || static_cast<int>(lists.size()) != threads;
  lists.resize(threads);
  in_parallel(threads, [&](int thread) {
    const Range range = share_of(task.total, thread, threads);
    if (Pass::load(task.inputs, range, tables, anchors.data(), pruning_skin / 2)) stale = true;
  });
  if (stale) anchors.assign(task.inputs.position, task.inputs.position + 3 * total);

  in_parallel(threads, [&](int thread) {
    const Range range = share_of(task.list.count, thread, threads);
    if (stale) lists[thread].template prune<Pass>(task.list, range, tables.places);
    Pass::densities(lists[thread].view(), task.inputs, tables, densities.data(), slopes.data());
  });
  task.share_slopes();
  for (std::size_t i = task.owned; i < total; ++i)
    tables.directors[4 * i + 3] = static_cast<Real>(slopes[i]);
  in_parallel(threads,
              [&](int thread) { Pass::forces(lists[thread].view(), tables, task.outputs); });
}

double Membrane::bytes() const {
  const std::size_t doubles =
      densities.capacity() + slopes.capacity() + anchors.capacity() + double_tables.capacity();
  auto sum =
      static_cast<double>(doubles * sizeof(double) + single_tables.capacity() * sizeof(float));
  for (const SliceList &list : lists)
    sum += static_cast<double>(list.rows.capacity() * sizeof(int) +
                               list.density_slopes.capacity() * sizeof(double));
  return sum;
}

double attraction_energy(double density) {
  static const double alone = std::log1p(std::exp(4 * saturation));
  return (std::log1p(std::exp(-4 * (density - saturation))) - alone) / 4;
}

} // namespace pyclathrin::meshless
