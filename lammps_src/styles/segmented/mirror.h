// LAMMPS's atoms and bonds as a picture of a coat. The coat itself lives in the kernel, as its
// molecules outrun a neighbour skin in every step; the picture is renewed when someone looks.
// Faults are thrown as std::runtime_error.
#pragma once

#include "styles/base/orientations.h"
#include "styles/mesh/triangulated_membrane.h"
#include "styles/segmented/settings.h"

#include <array>

namespace pyclathrin::segmented {

class Mirror {
public:
  Mirror(LAMMPS_NS::LAMMPS *lmp, const Settings &settings, Coat &coat, int groupbit)
      : lmp(lmp), settings(settings), coat(coat), groupbit(groupbit), orientations(lmp) {}

  // Makes the coat from the atoms. `membrane` may be null.
  void read(const TriangulatedMembrane *membrane);
  void read_nodes(const TriangulatedMembrane &membrane);

  // Creates and deletes atoms to match the molecules. Their IDs stay consecutive, and so change;
  // a molecule keeps its ID for life. Ghosts are lost.
  void renumber();
  // With `wrap`, atoms are put in the box, and neighbours must be listed again.
  void write_poses(bool wrap);
  void write_bonds(const TriangulatedMembrane *membrane);

  void add_forces(const Forces &forces);
  // Leaves in `forces` what the atoms have beyond them.
  void take_other_forces(Forces &forces) const;

  // Give the coat the `freedoms` of the owned atoms. The proteins' atoms must be up to date.
  void pin_proteins(const std::vector<Freedom> &freedoms);
  void pin_nodes(const std::vector<Freedom> &freedoms, const TriangulatedMembrane &membrane);

  bool is_protein(int type) const { return kind_of(type) != unbound; }

  LAMMPS_NS::bigint atom_count = 0; // of the coat, as LAMMPS last saw it
  int last_molecule = 0;

private:
  int index_of(int id) const;
  int kind_of(int type) const; // a bead, `hub`, or `unbound` for other atoms
  Vec3<double> unwrapped(int i) const;
  void place(int i, const Vec3<double> &position, bool wrap);
  void read_molecules();
  void require_whole(const Adaptor &adaptor) const;
  void read_clicks(const TriangulatedMembrane *membrane);
  void read_click(int adaptor, int bead, int partner);
  void resize(LAMMPS_NS::bigint atoms);

  static constexpr int hub = beads_per_adaptor;

  LAMMPS_NS::LAMMPS *lmp;
  const Settings &settings;
  Coat &coat;
  int groupbit;
  std::array<int, hub + 1> masks{}; // the groups of each kind of atom
  Orientations orientations;
};

} // namespace pyclathrin::segmented
