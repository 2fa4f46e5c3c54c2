// Restart files that are whole, and the lock on them. Failures throw std::runtime_error.
#pragma once

#include <cstdint>
#include <string>

namespace pyclathrin {

// Zero for a file that does not exist.
std::uintmax_t length_of(const std::string &file);

void put_on_disk(const std::string &file);

// Renames `from`, once it is on the disk, over `to`.
void replace_atomically(const std::string &from, const std::string &to);

// Appends a checksum, which LAMMPS passes over. Throws unless the restart file has its closing
// mark: LAMMPS misses a disk that fills on close.
void seal(const std::string &restart_file);

// Throws if the restart file lacks its closing mark, or has a checksum that it does not fit.
void require_undamaged(const std::string &restart_file);

// While one exists, no other can for the same checkpoint, in this process or another.
class CheckpointLock {
public:
  explicit CheckpointLock(const std::string &checkpoint);
  CheckpointLock(const CheckpointLock &) = delete;
  CheckpointLock &operator=(const CheckpointLock &) = delete;
  ~CheckpointLock();

private:
  int descriptor;
};

} // namespace pyclathrin
