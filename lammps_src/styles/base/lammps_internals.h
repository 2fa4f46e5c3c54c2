// The only place that declares LAMMPS's internals by hand. The PyPI wheel exports these but ships
// no headers for them; the declarations are safe because its version is pinned exactly.
#pragma once

#ifdef PYCLATHRIN_FULL_LAMMPS_HEADERS

#include "atom_vec.h"
#include "atom_vec_ellipsoid.h"
#include "lammpsplugin.h"
#include "version.h"

#else

namespace LAMMPS_NS {
class AtomVec {
public:
  void create_atom(int type, double *position);
  void copy(int from, int to, int deleting);
};

class AtomVecEllipsoid {
public:
  void clear_bonus();
  void set_shape(int atom, double a, double b, double c);
  int pack_comm_bonus(int count, int *atoms, double *quaternions);
  void unpack_comm_bonus(int count, int first_atom, double *quaternions);
  int pack_border_bonus(int count, int *atoms, double *flag_radii_quaternion);
};
} // namespace LAMMPS_NS

extern "C" {
struct lammpsplugin_t {
  const char *version, *style, *name, *info, *author;
  union {
    void *(*v1)(void *);
    void *(*v2)(void *, int, char **);
  } creator;
  void *handle;
};
using lammpsplugin_regfunc = void (*)(lammpsplugin_t *, void *);
}

#endif
