// The triangles of one surface. Every rank holds them all, as a Surface. LAMMPS's own angles
// are kept equal to it, so that data files, restarts and `compute property/local` are always right.
#pragma once

#include "kernels/mesh/surface.h"

#include "pointers.h"

#include <string>
#include <vector>

namespace pyclathrin {

class Triangles {
public:
  // The triangles of an angle type, by atom IDs, as separate surfaces. Pieces that do not touch are
  // one surface only if they share a molecule ID, so each copy that `replicate` makes is its own.
  static std::vector<std::vector<mesh::Triangle>> surfaces_of(LAMMPS_NS::LAMMPS *lmp,
                                                              int angle_type);

  Triangles(LAMMPS_NS::LAMMPS *lmp, int angle_type, std::vector<mesh::Triangle> triangles);

  // Prepares LAMMPS's angles for `share_edits`; an error of `command` if atoms lack room for them.
  void make_editable(const std::string &command);
  // Takes the edits that the first rank has made to its surface to the others, and into the angles.
  void share_edits(std::vector<mesh::Edit> &edits);

  // Such as "12, 13 and 40".
  std::string ids_of(const std::vector<int> &vertices) const;

  const int angle_type;
  std::vector<LAMMPS_NS::tagint> ids; // the atom of each vertex, ascending
  mesh::Surface surface;
  int revision = 0; // rises with every change of the surface

private:
  void store_at(int v);

  LAMMPS_NS::LAMMPS *lmp;
  int stored_count = 0;
  std::vector<int> stored_revisions; // of each vertex
};

} // namespace pyclathrin
