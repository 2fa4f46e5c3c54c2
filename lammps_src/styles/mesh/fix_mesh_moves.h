// A Monte Carlo fix that acts on the meshes in its group. The first rank decides for all, since
// different processors may round differently.
#pragma once

#include "kernels/mesh/moves.h"
#include "styles/base/fix_monte_carlo.h"
#include "styles/mesh/angle_mesh.h"

#include <vector>

namespace pyclathrin {

class FixMeshMoves : public FixMonteCarlo {
public:
  using FixMonteCarlo::FixMonteCarlo;

  void init() override {
    FixMonteCarlo::init();
    membranes = AngleMesh::in_group(lmp, groupbit, command);
  }

protected:
  // Calls moves(sampling) on the first rank, and hands its edits to the others.
  template <class Moves>
  void sample(TriangulatedMembrane &membrane, RandomStream &rng, Moves moves) {
    membrane.coefficients.evaluate(lmp, membrane.surface.triangle_count());
    membrane.take_snapshot();
    membrane.take_exposures();
    if (comm->me == 0) {
      membrane.local_energy.prepare(membrane.surface, membrane.snapshot, membrane.terms());
      moves(mesh::Sampling{membrane.surface, membrane.snapshot, membrane.local_energy, rng, edits});
    }
    membrane.share_edits(edits);
  }

  Membranes membranes;

private:
  std::vector<mesh::Edit> edits;
};

} // namespace pyclathrin
