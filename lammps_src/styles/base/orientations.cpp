#include "styles/base/orientations.h"

#include "kernels/math/quaternion.h"
#include "styles/base/lammps_internals.h"

#include "atom.h"
#include "error.h"
#include "update.h"

#include <numeric>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

AtomVecEllipsoid *ellipsoids(const LAMMPS *lmp) {
  return reinterpret_cast<AtomVecEllipsoid *>(lmp->atom->style_match("ellipsoid"));
}

} // namespace

void Orientations::require_atom_style(const std::string &style) const {
  if (!ellipsoids(lmp))
    lmp->error->all(FLERR, "{} needs orientations: use atom_style hybrid molecular ellipsoid",
                    style);
}

bool Orientations::has_orientation(int i) const { return lmp->atom->ellipsoid[i] >= 0; }

void Orientations::require_orientation(const std::string &style, int i) const {
  if (has_orientation(i)) return;
  lmp->error->one(FLERR, Error::NOLASTLINE,
                  "{}: atom {} has no orientation at step {}. Give it a shape, in the data file's "
                  "Ellipsoids section or with 'set ... shape 1 1 1'",
                  style, lmp->atom->tag[i], lmp->update->ntimestep);
}

double *Orientations::read(int count, int first) {
  if (static_cast<int>(indices.size()) < count) {
    indices.resize(count);
    std::iota(indices.begin(), indices.end(), 0);
  }
  if (quaternions.size() < 4UL * count) quaternions.resize(4L * count);
  double *const q = quaternions.data();
  long packed =
      first +
      ellipsoids(lmp)->pack_comm_bonus(count - first, indices.data() + first, q + 4L * first) / 4;
  first_read = first;
  count_read = count;
  all_oriented = packed == count;
  // LAMMPS skips point particles: spread the values out, from the back.
  if (!all_oriented)
    for (int i = count - 1; i >= first; --i)
      store4(q + 4L * i,
             has_orientation(i) ? load4(q + 4 * --packed) : Quaternion<double>{1, {0, 0, 0}});
  return q;
}

const double *Orientations::read_some(std::vector<int> &atoms, int count) {
  if (quaternions.size() < 4UL * count) quaternions.resize(4L * count);
  packed_quaternions.resize(4 * atoms.size());
  const double *next = packed_quaternions.data();
  ellipsoids(lmp)->pack_comm_bonus(static_cast<int>(atoms.size()), atoms.data(),
                                   packed_quaternions.data());
  for (const int i : atoms) {
    store4(&quaternions[4L * i], load4(next));
    next += 4;
  }
  return quaternions.data();
}

void Orientations::read_one(int i, double *quaternion) const {
  ellipsoids(lmp)->pack_comm_bonus(1, &i, quaternion);
}

void Orientations::write() {
  double *const q = quaternions.data();
  long packed = first_read;
  if (!all_oriented)
    for (int i = first_read; i < count_read; ++i)
      if (has_orientation(i)) store4(q + 4 * packed++, load4(q + 4L * i));
  ellipsoids(lmp)->unpack_comm_bonus(count_read - first_read, first_read, q + 4L * first_read);
}

double Orientations::sphere_inertia(const std::string &style, int i) const {
  if (!has_orientation(i)) return 0;
  double record[32]; // a flag, three radii, then more
  ellipsoids(lmp)->pack_border_bonus(1, &i, record);
  const double radius = record[1];
  if (record[2] != radius || record[3] != radius)
    lmp->error->one(FLERR, Error::NOLASTLINE,
                    "{}: atom {} is not a sphere. Integrate it with fix nve/asphere", style,
                    lmp->atom->tag[i]);
  return 0.4 * lmp->atom->rmass[i] * radius * radius;
}

} // namespace pyclathrin
