// The vectorised passes of a mesh's forces over one patch: the vertices that a rank or thread owns,
// all their triangles, and the halo of those triangles' other corners. A patch takes the energy of
// its own vertices, and so a half of an edge or a third of a triangle for each that it owns.
#pragma once

#include "kernels/cpu/isa.h"
#include "kernels/math/vec3.h"
#include "kernels/mesh/terms.h"

namespace pyclathrin::mesh {

// Where each value is among a vertex's tallies.
enum Tally : std::uint8_t { tether_tally, bending_tally, virial_tally, tally_size = 8 };

// Tables are padded to a whole number of the widest packs.
struct PatchTables {
  int owned, vertices, triangles;
  const int *atom;         // of each vertex
  const float *inner;      // of each owned vertex: 1, or 0 on the border
  const int *corner[3];    // of each triangle
  const int *across[3];    // the triangle across each edge; `border` where there is none
  int border;              // one past the padded triangles
  const double *height;    // of each owned vertex, along `axis`; for the volume
  const double *curvature; // spontaneous, of each owned vertex
  int axis;
};

// Scratch space, in records of four numbers.
template <class Real> struct Scratch {
  Real *place;     // of each vertex: fixed-point coordinates, and 1 if it is owned
  Real *normal;    // of each triangle, and its share of each edge
  Real *fan[3];    // of each vertex: a Fan, which `vertex_slopes` turns into its derivatives
  double *force;   // of each vertex
  double *tallies; // `tally_size` for each vertex, or null
};

struct Positions {
  const double *x;     // three for each atom, in any periodic image
  Vec3<double> period; // more than twice any edge
};

// Returns the patch's share of the totals. Volume and curvature are there only if they have an
// energy or there are tallies.
template <Isa isa, class Real>
Totals measure(const PatchTables &patch, const Scratch<Real> &scratch, const Positions &positions,
               const Terms &terms);

// Fills the forces and tallies. Returns false if an edge is broken or a force is not finite.
template <Isa isa, class Real>
bool push(const PatchTables &patch, const Scratch<Real> &scratch, const Positions &positions,
          const Terms &terms, const Global &slopes);

} // namespace pyclathrin::mesh
