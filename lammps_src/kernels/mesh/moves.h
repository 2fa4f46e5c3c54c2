// Metropolis moves of a mesh's edges and vertices.
#pragma once

#include "kernels/mesh/local_energy.h"
#include "kernels/sampling/monte_carlo.h"

#include <vector>

namespace pyclathrin::mesh {

// What a move works on. `energy` must have been prepared for the surface and the snapshot.
struct Sampling {
  Surface &surface;
  Snapshot &snapshot;
  LocalEnergy &energy;
  RandomStream &rng;
  std::vector<Edit> &edits; // the accepted changes of connectivity, in their order
};

// Tries to flip so many random inner edges. No inner vertex is left with under `fewest_edges`.
void try_flips(const Sampling &sampling, std::int64_t attempts, int fewest_edges,
               Acceptance &acceptance);

// Tries to shift vertex `v`, if the mesh's energy rises by less than `threshold`.
bool try_shift(const Sampling &sampling, int v, const Vec3<double> &shift, double threshold);

} // namespace pyclathrin::mesh
