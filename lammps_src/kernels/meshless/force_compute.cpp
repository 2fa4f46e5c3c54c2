#include "kernels/meshless/force_compute.h"

#include "kernels/meshless/laws.h"

#include <algorithm>
#include <atomic>
#include <cmath>

namespace pyclathrin::meshless {
namespace {

// A longer step moves particles further, so it pays to prune with a wider skin.
double pruning_skin(double timestep) { return std::clamp(3.4 * std::sqrt(timestep), 0.2, 0.6); }

constexpr double search_skin = 1.5;
constexpr int particles_per_thread = 500;
constexpr int block = 64; // particles

void add(double &sum, double term) { sum += term; }

template <int size> void add(double (&sums)[size], const double (&terms)[size]) {
  for (int k = 0; k < size; ++k) sums[k] += terms[k];
}

void add(Pull &sum, const Pull &term) {
  add(sum.force, term.force);
  add(sum.by_director, term.by_director);
}

void add(Share &sum, const Share &term) {
  add(sum.energy, term.energy);
  add(sum.virial, term.virial);
}

} // namespace

void ForceCompute::Worker::take(const LongList &listed, Range members, int total) {
  list.take(listed, members);
  densities.resize(total);
  pulls.resize(total);
  touched.assign(total / block + 1, 0);
  if (members.begin == 0) return; // the first thread's sums stay where they are
  for (const Column &column : list.columns) touched[column.particle / record_size / block] = 1;
  for (const Offset j : list.candidates) touched[j / record_size / block] = 1;
}

template <class Value> void ForceCompute::merge(std::vector<Value> Worker::*sums, Range particles) {
  Value *const first = (workers.front().*sums).data();
  for (auto worker = workers.begin() + 1; worker != workers.end(); ++worker) {
    Value *const own = ((*worker).*sums).data();
    for (int b = particles.begin / block; b * block < particles.end; ++b) {
      if (!worker->touched[b]) continue;
      const int end = std::min(particles.end, (b + 1) * block);
      for (int i = std::max(particles.begin, b * block); i < end; ++i) {
        add(first[i], own[i]);
        own[i] = {};
      }
    }
  }
}

int ForceCompute::evaluate(const Task &task) {
  dispatch([&](auto isa) {
    if (task.precision == Precision::mixed) evaluate<isa>(task, single_tables);
    else evaluate<isa>(task, double_tables);
  });
  for (const Worker &worker : workers)
    if (worker.overlapping >= 0) return worker.overlapping;
  return -1;
}

template <Isa isa, class Real>
void ForceCompute::evaluate(const Task &task, std::vector<Real> &storage) {
  using Pass = Passes<isa, Real>;
  const std::size_t total = task.total;
  const int threads =
      useful_threads(task.threads, task.list ? task.list->count : task.owned, particles_per_thread);
  storage.resize(total * record_size * (task.curved ? 2 : 1));
  anchors.resize(3 * total);
  slopes.resize(total);
  Real *const first = storage.data();
  const Tables<Real> tables{first, task.curved ? first + record_size * total : nullptr};
  const auto share = [&](int count, auto work) {
    in_parallel(threads, [&](int thread) { work(share_of(count, thread, threads)); });
  };

  bool new_list = task.new_list || static_cast<int>(workers.size()) != threads;
  std::atomic<bool> stale = new_list || task.precision != pruned_for;
  workers.resize(threads);
  share(task.total, [&](Range range) {
    if (Pass::load(task.inputs, range, tables, anchors.data(), skin / 2)) stale = true;
  });
  LongList listed = task.list ? *task.list : LongList{};
  if (stale) {
    const double *const x = task.inputs.position;
    anchors.assign(x, x + 3 * total);
    skin = pruning_skin(task.timestep);
    pruned_for = task.precision;
    // The search must hold until the next pruning, by which each may have gone half a skin more.
    const double slack = alignment_range - alignment_reach<Real> + search_skin - skin;
    if (!task.list && (new_list || Pass::has_strays(x, task.total, searched.data(), slack / 2))) {
      listed = search.find({x, task.owned, task.total, task.id}, alignment_range + search_skin);
      searched = anchors;
      new_list = true;
    }
  }

  densities().assign(total, 0);
  in_parallel(threads, [&](int thread) {
    Worker &own = workers[thread];
    if (new_list) own.take(listed, share_of(listed.count, thread, threads), task.total);
    if (stale) own.overlapping = own.list.prune<isa>(tables.particles, skin);
    Pass::add_densities(own.list.slices(), tables.particles, own.densities.data());
  });
  if (threads > 1) share(task.total, [&](Range range) { merge(&Worker::densities, range); });
  task.collect_densities();
  share(task.owned, [&](Range range) {
    Pass::saturate(task.inputs, range, densities().data(), slopes.data(), tables);
  });
  task.share_slopes();
  for (std::size_t i = task.owned; i < total; ++i)
    tables.particles[record_size * i + 7] = static_cast<Real>(slopes[i]);

  in_parallel(threads, [&](int thread) {
    Worker &own = workers[thread];
    if (task.tallied) own.shares.assign(total, {});
    Pass::add_pulls(own.list.slices(), tables, own.pulls.data(),
                    task.tallied ? own.shares.data() : nullptr);
  });
  Pull *const pulls = workers.front().pulls.data();
  share(task.total, [&](Range range) {
    merge(&Worker::pulls, range);
    if (task.tallied) merge(&Worker::shares, range);
    const int end = std::clamp(task.receivers, range.begin, range.end);
    Pass::apply({range.begin, end}, tables.particles, pulls, task.force, task.torque);
    std::fill(pulls + end, pulls + range.end, Pull{});
  });
}

double ForceCompute::bytes() const {
  std::size_t sum =
      search.bytes() + single_tables.capacity() * sizeof(float) +
      (slopes.capacity() + 2 * anchors.capacity() + double_tables.capacity()) * sizeof(double);
  for (const Worker &worker : workers)
    sum += worker.list.bytes() + worker.densities.capacity() * sizeof(double) +
           worker.pulls.capacity() * sizeof(Pull) + worker.shares.capacity() * sizeof(Share);
  return static_cast<double>(sum);
}

} // namespace pyclathrin::meshless
