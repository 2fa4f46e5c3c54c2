// Small services that many styles need from LAMMPS.
#pragma once

#include "kernels/math/random.h"
#include "kernels/oriented/pairs.h"

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "memory.h"
#include "universe.h"
#include "update.h"
#include "utils.h"

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <string_view>
#include <type_traits>

namespace pyclathrin {

// LAMMPS's per-atom tables are contiguous, and null on a rank that never had an atom.
inline double *flat(double **table) { return table ? table[0] : nullptr; }

inline Particles particles_of(const LAMMPS_NS::Atom &atom, const double *quaternions, bool newton) {
  return {flat(atom.x), quaternions, flat(atom.f), flat(atom.torque),
          atom.nlocal + (newton ? atom.nghost : 0)};
}

// Creates zeroed tables that are indexed by two atom types.
template <class... Tables> void create_type_pair_tables(LAMMPS_NS::LAMMPS *lmp, Tables &...tables) {
  const int size = lmp->atom->ntypes + 1;
  (std::fill_n(lmp->memory->create(tables, size, size, "pair:table")[0], size * size, 0), ...);
}

template <class... Tables> void destroy_tables(LAMMPS_NS::Memory &memory, Tables &...tables) {
  (memory.destroy(tables), ...);
}

// 64-bit FNV-1a: unlike std::hash, the same on every platform and in every release.
inline std::uint64_t stable_hash(std::string_view text, std::uint64_t hash = 0xcbf29ce484222325U) {
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3U;
  return hash;
}

// The random numbers of the fix with this ID, in this replica.
inline RandomKey random_key(LAMMPS_NS::LAMMPS *lmp, std::string_view id, std::uint64_t seed = 0) {
  return {seed, static_cast<std::uint32_t>(stable_hash(id)),
          static_cast<std::uint32_t>(lmp->universe->iworld)};
}

// True too for a minimisation, which has no integrator.
inline bool runs_with_verlet(const LAMMPS_NS::Update &update) {
  return update.whichflag != 1 || LAMMPS_NS::utils::strmatch(update.integrate_style, "^verlet");
}

// While one exists, force styles are evaluating a Monte Carlo trial: they use double precision, and
// give a broken state an infinite energy where they would otherwise stop the run.
class Trial {
public:
  explicit Trial(LAMMPS_NS::Update &update) : flag(update.setupflag), before(flag) { flag = mark; }
  ~Trial() { flag = before; }
  static bool is_on(const LAMMPS_NS::Update &update) { return update.setupflag == mark; }

private:
  static constexpr int mark = 2; // LAMMPS asks only whether the flag is zero
  int &flag, before;
};

inline void require_format(LAMMPS_NS::LAMMPS *lmp, std::string_view command, int found, int known) {
  if (found != known)
    lmp->error->all(FLERR,
                    "{}: the restart file holds format {}, but this pyclathrin reads format {}. "
                    "Upgrade pyclathrin",
                    command, found, known);
}

// Writes the plain values of a style into a restart file.
template <class... Values> void write_values(std::FILE *file, const Values &...values) {
  static_assert((std::is_trivially_copyable_v<Values> && ...));
  (std::fwrite(&values, sizeof values, 1, file), ...);
}

// Reads them back on the first rank and hands them to the others.
template <class... Values>
void read_values(LAMMPS_NS::LAMMPS *lmp, std::FILE *file, Values &...values) {
  const auto read = [&](auto &value) {
    if (lmp->comm->me == 0)
      LAMMPS_NS::utils::sfread(FLERR, &value, sizeof value, 1, file, nullptr, lmp->error);
    MPI_Bcast(&value, sizeof value, MPI_BYTE, 0, lmp->world);
  };
  (read(values), ...);
}

} // namespace pyclathrin
