#include "styles/solvent/record.h"

#include "styles/base/support.h"

#include <cstring>
#include <limits>

using namespace LAMMPS_NS;

namespace pyclathrin::solvent {
namespace {

constexpr std::int32_t format_version = 1;
static_assert(sizeof(Record::Header) == 48 && sizeof(Particle) == 24, "the format has changed");

// Particles travel in batches, so that writing needs no second copy of the solvent. A batch that is
// not full is a rank's last.
constexpr std::size_t batch_size = 4096;

template <class Take> void in_batches(Solvent &solvent, Take take) {
  std::vector<Particle> batch;
  solvent.for_each([&](const Particle &particle) {
    batch.push_back(particle);
    if (batch.size() < batch_size) return;
    take(batch.data(), batch.size());
    batch.clear();
  });
  take(batch.data(), batch.size());
}

// The receiver asks for each batch, or a fast sender would pile them up in its memory.
void send_to_first_rank(MPI_Comm world, Solvent &solvent) {
  in_batches(solvent, [&](Particle *batch, std::size_t count) {
    char request = 0;
    MPI_Recv(&request, 1, MPI_CHAR, 0, 0, world, MPI_STATUS_IGNORE);
    MPI_Send(batch, static_cast<int>(count * sizeof(Particle)), MPI_BYTE, 0, 0, world);
  });
}

void write_from_rank(MPI_Comm world, int rank, std::FILE *file) {
  std::vector<char> batch(batch_size * sizeof(Particle));
  const auto full = static_cast<int>(batch.size());
  for (int bytes = full; bytes == full;) {
    char request = 0;
    MPI_Status status;
    MPI_Send(&request, 1, MPI_CHAR, rank, 0, world);
    MPI_Recv(batch.data(), full, MPI_BYTE, rank, 0, world, &status);
    MPI_Get_count(&status, MPI_BYTE, &bytes);
    std::fwrite(batch.data(), 1, bytes, file);
  }
}

} // namespace

void write_record(LAMMPS *lmp, std::FILE *file, const Layout &layout, std::uint64_t collisions,
                  Solvent *solvent) {
  const Record::Header header{format_version, solvent != nullptr, collisions, layout};
  const std::size_t bytes = sizeof header + (solvent ? layout.particles * sizeof(Particle) : 0);
  if (bytes > std::numeric_limits<int>::max())
    lmp->error->all(FLERR, Error::NOLASTLINE,
                    "{}: a restart file holds 2 GB of a fix, which is too little for {} particles",
                    command, layout.particles);
  if (lmp->comm->me != 0) {
    if (solvent) send_to_first_rank(lmp->world, *solvent);
    return;
  }
  write_values(file, static_cast<int>(bytes), header);
  if (!solvent) return;
  in_batches(*solvent, [&](const Particle *batch, std::size_t count) {
    if (count > 0) std::fwrite(batch, sizeof(Particle), count, file);
  });
  for (int rank = 1; rank < lmp->comm->nprocs; ++rank) write_from_rank(lmp->world, rank, file);
}

Record::Record(LAMMPS *lmp, const char *bytes, const Layout &layout)
    : particles(bytes + sizeof header) {
  std::memcpy(&header.version, bytes, sizeof header.version);
  require_format(lmp, command, header.version, format_version);
  std::memcpy(&header, bytes, sizeof header);
  if (has_particles() && !header.layout.matches(layout))
    lmp->error->all(FLERR,
                    "{}: the restart file holds {}, but this command asks for {}. Keep the box, "
                    "'cell', 'density' and 'mass', or give the fix another ID for a new solvent",
                    command, header.layout.description(), layout.description());
}

void Record::pour_into(Solvent &solvent) const {
  for (int k = 0; k < header.layout.particles; ++k) {
    Particle particle{};
    std::memcpy(&particle, particles + k * sizeof particle, sizeof particle);
    solvent.offer(particle);
  }
}

} // namespace pyclathrin::solvent
