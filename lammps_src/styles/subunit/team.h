// Runs trials on all ranks and threads, and hands them to the first rank in their order.
#pragma once

#include "kernels/subunit/experiment.h"

#include <mpi.h>
#include <vector>

namespace pyclathrin {

// Throws std::runtime_error on the first rank if a trial failed anywhere.
std::vector<subunit::Trial> run_trials(const subunit::Experiment &experiment,
                                       const subunit::Ladder &ladder, const RandomKey &key,
                                       std::uint64_t first, int count, MPI_Comm world, int threads);

} // namespace pyclathrin
