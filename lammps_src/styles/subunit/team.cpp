#include "styles/subunit/team.h"

#include "kernels/cpu/threads.h"

#include <atomic>
#include <cstring>
#include <stdexcept>

namespace pyclathrin {
namespace {

using subunit::Trial;

constexpr double failed = -1; // in place of a trial's steps; its record then holds the cause

// Calls visit(address, bytes) for each part of a trial, and sizes the parts as it goes.
template <class Visit> void visit_bytes(Trial &trial, Visit visit) {
  std::size_t sizes[] = {trial.traffic.work.size(), trial.record.size()};
  visit(sizes, sizeof sizes);
  visit(trial.scores.data(), sizeof trial.scores);
  visit(&trial.steps, sizeof trial.steps);
  for (std::vector<double> *levels : {&trial.traffic.arrivals, &trial.traffic.work}) {
    levels->resize(sizes[0]);
    if (sizes[0] > 0) visit(levels->data(), sizes[0] * sizeof(double));
  }
  trial.record.resize(sizes[1]);
  visit(trial.record.data(), sizes[1]);
}

void collect(std::vector<Trial> &trials, MPI_Comm world, int rank, int ranks) {
  std::string bytes;
  if (rank > 0) {
    for (std::size_t k = rank; k < trials.size(); k += ranks)
      visit_bytes(trials[k], [&](void *from, std::size_t size) {
        bytes.append(static_cast<const char *>(from), size);
      });
    auto size = static_cast<int>(bytes.size());
    MPI_Send(&size, 1, MPI_INT, 0, 0, world);
    MPI_Send(bytes.data(), size, MPI_CHAR, 0, 0, world);
    return;
  }
  for (int other = 1; other < ranks; ++other) {
    int size = 0;
    MPI_Recv(&size, 1, MPI_INT, other, 0, world, MPI_STATUS_IGNORE);
    bytes.resize(size);
    MPI_Recv(bytes.data(), size, MPI_CHAR, other, 0, world, MPI_STATUS_IGNORE);
    const char *next = bytes.data();
    for (std::size_t k = other; k < trials.size(); k += ranks)
      visit_bytes(trials[k], [&](void *to, std::size_t length) {
        std::memcpy(to, next, length);
        next += length;
      });
  }
}

} // namespace

std::vector<Trial> run_trials(const subunit::Experiment &experiment, const subunit::Ladder &ladder,
                              const RandomKey &key, std::uint64_t first, int count, MPI_Comm world,
                              int threads) {
  int rank = 0, ranks = 1;
  MPI_Comm_rank(world, &rank);
  MPI_Comm_size(world, &ranks);
  std::vector<Trial> trials(count);
  std::atomic<int> next{rank};
  in_parallel(threads, [&](int) {
    for (int k = next.fetch_add(ranks); k < count; k = next.fetch_add(ranks)) try {
        RandomStream rng(key, first + k, 1);
        trials[k] = experiment.run(ladder, rng, first + k);
      } catch (const std::runtime_error &cause) {
        trials[k] = {{}, failed, {}, cause.what()};
      }
  });
  collect(trials, world, rank, ranks);
  for (const Trial &trial : trials)
    if (rank == 0 && trial.steps == failed) throw std::runtime_error(trial.record);
  return trials;
}

} // namespace pyclathrin
