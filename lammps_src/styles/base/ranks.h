// What the ranks of a simulation do together. All of them must make each call.
#pragma once

#include "comm.h"
#include "error.h"

#include <exception>
#include <numeric>
#include <string>
#include <vector>

namespace pyclathrin {

// Gives every rank the items of all, in the order of the ranks.
// By value: the MPI stubs of a serial LAMMPS take mutable send buffers.
template <class Item> std::vector<Item> gather_all(MPI_Comm world, std::vector<Item> own) {
  int ranks = 1;
  MPI_Comm_size(world, &ranks);
  if (ranks == 1) return own;
  auto bytes = static_cast<int>(own.size() * sizeof(Item));
  std::vector<int> sizes(ranks), starts(ranks + 1);
  MPI_Allgather(&bytes, 1, MPI_INT, sizes.data(), 1, MPI_INT, world);
  std::partial_sum(sizes.begin(), sizes.end(), starts.begin() + 1);
  std::vector<Item> all(starts.back() / sizeof(Item));
  if (!all.empty())
    MPI_Allgatherv(own.data(), bytes, MPI_BYTE, all.data(), sizes.data(), starts.data(), MPI_BYTE,
                   world);
  return all;
}

// Turns what `action` throws on the first rank into an error on all, which starts with `context`.
template <class Action>
void fail_together(LAMMPS_NS::LAMMPS *lmp, const std::string &context, Action action) {
  std::string cause;
  try {
    action();
  } catch (const std::exception &failure) {
    cause = failure.what();
  }
  int failed = !cause.empty();
  MPI_Bcast(&failed, 1, MPI_INT, 0, lmp->world);
  if (failed) lmp->error->all(FLERR, LAMMPS_NS::Error::NOLASTLINE, "{}: {}", context, cause);
}

} // namespace pyclathrin
