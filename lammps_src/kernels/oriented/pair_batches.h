// Pairs sorted into batches that share their coefficients, and their evaluation on threads.
#pragma once

#include "kernels/cpu/threads.h"
#include "kernels/oriented/pairs.h"

#include <cstddef>
#include <numeric>
#include <vector>

namespace pyclathrin {

// A Kernel is called as kernel(batch, task) and returns the number of pairs in range.
class PairBatches {
public:
  void reset(int count) {
    batches.resize(static_cast<std::size_t>(count));
    for (auto &batch : batches) batch.clear();
  }

  void add(int batch, int i, int j) { batches[batch].push_back({i, j}); }

  const std::vector<IndexPair> &operator[](int batch) const { return batches[batch]; }

  int count() const { return static_cast<int>(batches.size()); }

  std::int64_t pair_count() const {
    std::int64_t sum = 0;
    for (const auto &batch : batches) sum += static_cast<std::int64_t>(batch.size());
    return sum;
  }

  // Adds forces and torques, and returns the number of pairs in range.
  template <class Kernel>
  std::int64_t apply(Kernel kernel, const Particles &particles, Precision precision,
                     int available_threads) {
    // A thread must also earn the clearing and summing of its own force arrays.
    const int threads = pair_count() < particles.receivers / 2
                            ? 1
                            : useful_threads(available_threads, pair_count(), pairs_per_thread);
    const std::size_t values = 3 * static_cast<std::size_t>(particles.receivers);
    // Every batch runs through all particles in order. Taking a part of each in turn keeps those in
    // the cache.
    const int rounds = 1 + particles.receivers / (threads * particles_in_cache);
    spare.resize(threads - 1);
    in_range.assign(threads, 0);
    in_parallel(threads, [&](int thread) {
      Particles own = particles;
      if (thread > 0) {
        spare[thread - 1].assign(2 * values, 0.0);
        own.force = spare[thread - 1].data();
        own.torque = own.force + values;
      }
      std::int64_t found = 0;
      for (int round = thread * rounds; round < (thread + 1) * rounds; ++round)
        for (int batch = 0; batch < count(); ++batch) {
          const auto [begin, end] = share_of(size_of(batch), round, threads * rounds);
          if (begin == end) continue;
          found +=
              kernel(batch, PairTask{&batches[batch][begin], end - begin, own, precision, nullptr});
        }
      in_range[thread] = found;
    });
    if (threads > 1) sum_spare_arrays(particles, threads);
    return std::accumulate(in_range.begin(), in_range.end(), std::int64_t{0});
  }

  // The same on one thread, also calling visit(batch, result) for each pair in range.
  template <class Kernel, class Visit>
  std::int64_t apply_and_visit(Kernel kernel, const Particles &particles, Precision precision,
                               Visit visit) const {
    constexpr int chunk = 512;
    PairResult results[chunk];
    std::int64_t total = 0;
    for (int batch = 0; batch < count(); ++batch)
      for (int begin = 0; begin < size_of(batch); begin += chunk) {
        const int size = std::min(chunk, size_of(batch) - begin);
        const int found =
            kernel(batch, PairTask{&batches[batch][begin], size, particles, precision, results});
        for (int k = 0; k < found; ++k) visit(batch, results[k]);
        total += found;
      }
    return total;
  }

  double bytes() const {
    std::size_t sum = 0;
    for (const auto &batch : batches) sum += batch.capacity() * sizeof(IndexPair);
    for (const auto &values : spare) sum += values.capacity() * sizeof(double);
    return static_cast<double>(sum);
  }

private:
  static constexpr int pairs_per_thread = 4000;
  static constexpr int particles_in_cache = 3000;

  int size_of(int batch) const { return static_cast<int>(batches[batch].size()); }

  void sum_spare_arrays(const Particles &particles, int threads) const {
    const int values = 3 * particles.receivers;
    in_parallel(threads, [&](int thread) {
      const auto [begin, end] = share_of(values, thread, threads);
      for (const auto &from : spare)
        for (int k = begin; k < end; ++k) {
          particles.force[k] += from[k];
          particles.torque[k] += from[values + k];
        }
    });
  }

  std::vector<std::vector<IndexPair>> batches;
  std::vector<std::vector<double>> spare; // forces, then torques, of each thread but the first
  std::vector<std::int64_t> in_range;
};

} // namespace pyclathrin
