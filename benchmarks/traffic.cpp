// Preloaded into LAMMPS, this counts what each rank hands to MPI, and prints it at the end.
// It covers the calls that LAMMPS and the plugin make in a time step.
#include <mpi.h>

#include <cstdio>

namespace {

double messages, collectives, bytes;

void note(double &calls, long count, MPI_Datatype type) {
  int size = 0;
  PMPI_Type_size(type, &size);
  calls += 1;
  bytes += static_cast<double>(count * size);
}

} // namespace

extern "C" {

int MPI_Send(const void *from, int count, MPI_Datatype type, int rank, int tag, MPI_Comm world) {
  note(messages, count, type);
  return PMPI_Send(from, count, type, rank, tag, world);
}

int MPI_Sendrecv(const void *from, int count, MPI_Datatype type, int rank, int tag, void *to,
                 int room, MPI_Datatype to_type, int source, int to_tag, MPI_Comm world,
                 MPI_Status *status) {
  note(messages, count, type);
  return PMPI_Sendrecv(from, count, type, rank, tag, to, room, to_type, source, to_tag, world,
                       status);
}

int MPI_Bcast(void *values, int count, MPI_Datatype type, int root, MPI_Comm world) {
  note(collectives, count, type);
  return PMPI_Bcast(values, count, type, root, world);
}

int MPI_Reduce(const void *from, void *to, int count, MPI_Datatype type, MPI_Op operation, int root,
               MPI_Comm world) {
  note(collectives, count, type);
  return PMPI_Reduce(from, to, count, type, operation, root, world);
}

int MPI_Allreduce(const void *from, void *to, int count, MPI_Datatype type, MPI_Op operation,
                  MPI_Comm world) {
  note(collectives, count, type);
  return PMPI_Allreduce(from, to, count, type, operation, world);
}

int MPI_Alltoall(const void *from, int count, MPI_Datatype type, void *to, int room,
                 MPI_Datatype to_type, MPI_Comm world) {
  note(collectives, count, type);
  return PMPI_Alltoall(from, count, type, to, room, to_type, world);
}

int MPI_Alltoallv(const void *from, const int *counts, const int *starts, MPI_Datatype type,
                  void *to, const int *rooms, const int *to_starts, MPI_Datatype to_type,
                  MPI_Comm world) {
  int own = 0, ranks = 0;
  PMPI_Comm_rank(world, &own);
  PMPI_Comm_size(world, &ranks);
  long count = 0;
  for (int rank = 0; rank < ranks; ++rank) count += rank == own ? 0 : counts[rank];
  note(collectives, count, type);
  return PMPI_Alltoallv(from, counts, starts, type, to, rooms, to_starts, to_type, world);
}

int MPI_Finalize() {
  std::printf("traffic %.0f %.0f %.0f\n", messages, collectives, bytes);
  std::fflush(stdout);
  return PMPI_Finalize();
}
}
