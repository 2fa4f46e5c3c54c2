// One mesh in LAMMPS: its triangles and coefficients, and where its vertices are among the atoms.
#pragma once

#include "kernels/mesh/frame.h"
#include "kernels/mesh/patch.h"
#include "styles/mesh/coefficients.h"
#include "styles/mesh/triangles.h"

#include <functional>
#include <vector>

namespace pyclathrin {

class TriangulatedMembrane : public Triangles {
public:
  TriangulatedMembrane(LAMMPS_NS::LAMMPS *lmp, int angle_type,
                       std::vector<mesh::Triangle> triangles, MeshCoefficients coefficients);

  // Adds the forces, and with `tally` leaves energies and virial in the patches.
  // Returns false if the mesh is broken on this rank.
  bool evaluate(Precision precision, bool tally);
  // Stops with the cause of a failed `evaluate`.
  [[noreturn]] void report_break() const;

  // Gives the first rank all the vertices as they are now.
  void take_snapshot();
  // Adds their exposures to it. The neighbour lists must be current.
  void take_exposures();
  Vec3<double> period() const;
  const mesh::Terms &terms() const { return coefficients.terms; }

  MeshCoefficients coefficients;
  std::vector<mesh::Patch> patches;
  mesh::Totals totals;     // of the last `evaluate`
  double energies[2] = {}; // tethers and bending on this rank, from the last tally
  LAMMPS_NS::bigint tallied_at = -1;
  const mesh::Frame *frame = nullptr; // that holds the border
  bool has_volume = false; // the surface is closed, with whole image flags along some axis
  mesh::Snapshot snapshot{};
  mesh::LocalEnergy local_energy;
  // One for each style whose energy is weighted by the vertices' areas, so that flips change it.
  // It adds this rank's part of the exposures at the present positions; see contacts.h.
  std::vector<std::function<void(std::vector<double> &)>> exposers;

private:
  void choose_volume_axis();
  void cut_patches();
  double height_of(int i) const;
  void sum_on_first_rank(void *doubles, std::size_t count) const;

  LAMMPS_NS::LAMMPS *lmp;
  int axis = 0;
  int cut_revision = -1;
  LAMMPS_NS::bigint cut_build = -1;
  std::vector<int> owned;
};

} // namespace pyclathrin
