// The solvent in a restart file: a header, then every particle in no particular order.
#pragma once

#include "kernels/solvent/solvent.h"
#include "styles/solvent/settings.h"

#include <cstdio>

namespace pyclathrin::solvent {

// All ranks must call this together. `solvent` is null if it has not been filled yet.
void write_record(LAMMPS_NS::LAMMPS *lmp, std::FILE *file, const Layout &layout,
                  std::uint64_t collisions, Solvent *solvent);

class Record {
public:
  // Stops the run if the record has another format, or is of another layout.
  Record(LAMMPS_NS::LAMMPS *lmp, const char *bytes, const Layout &layout);

  bool has_particles() const { return header.filled != 0; }
  std::uint64_t collisions() const { return header.collisions; }
  void pour_into(Solvent &solvent) const;

  struct Header {
    std::int32_t version, filled;
    std::uint64_t collisions;
    Layout layout;
  };

private:
  Header header{};
  const char *particles;
};

} // namespace pyclathrin::solvent
