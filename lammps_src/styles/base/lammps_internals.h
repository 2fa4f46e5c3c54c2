// The only place that declares LAMMPS's internals by hand. The PyPI wheel exports these but ships
// no headers for them; the declarations are safe because its version is pinned exactly.
#pragma once

#ifdef PYCLATHRIN_FULL_LAMMPS_HEADERS

#include "atom_vec.h"
#include "atom_vec_ellipsoid.h"
#include "lammpsplugin.h"
#include "verlet.h"
#include "version.h"

#else

#include "pointers.h"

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

// The virtual functions are in LAMMPS's order.
class Integrate : protected Pointers {
public:
  ~Integrate() override;
  virtual void init();
  virtual void setup(int with_output) = 0;
  virtual void setup_minimal(int with_neighbours) = 0;
  virtual void run(int steps) = 0;
  virtual void force_clear() = 0;
  virtual void cleanup();
  virtual void reset_dt();
  virtual double memory_usage();

protected:
  void ev_set(bigint step);

private:
  [[maybe_unused]] double room[64]; // more than the members of this class and of Verlet take
};

class Verlet : public Integrate {
public:
  Verlet(LAMMPS *lmp, int narg, char **arg);
  ~Verlet() override;
  void init() override;
  void setup(int with_output) override;
  void setup_minimal(int with_neighbours) override;
  void run(int steps) override;
  void force_clear() override;
  void cleanup() override;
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
