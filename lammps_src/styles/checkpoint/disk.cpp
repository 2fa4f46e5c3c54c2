#include "styles/checkpoint/disk.h"

#include "styles/base/support.h"

#include <cerrno>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <sys/file.h>
#include <system_error>
#include <unistd.h>

namespace fs = std::filesystem;

namespace pyclathrin {
namespace {

constexpr std::string_view closing_mark{"LammpS RestartT\0", 16};
constexpr std::string_view checksum_label = "pyclathrin sum 1";
constexpr std::size_t digits = 16;
constexpr std::size_t seal_bytes = checksum_label.size() + digits + closing_mark.size();

std::string last_bytes(const std::string &file, std::size_t count) {
  std::string ending(count, ' ');
  const auto length = static_cast<std::streamoff>(count);
  std::ifstream(file, std::ios::binary).seekg(-length, std::ios::end).read(ending.data(), length);
  return ending;
}

std::string seal_of(const std::string &file, std::uintmax_t length) {
  std::ifstream stream(file, std::ios::binary);
  std::string block(1 << 16, ' ');
  std::uint64_t sum = stable_hash("");
  while (length > 0) {
    const auto count = std::min<std::uintmax_t>(length, block.size());
    stream.read(block.data(), static_cast<std::streamsize>(count));
    sum = stable_hash({block.data(), count}, sum);
    length -= count;
  }
  return fmt::format("{}{:016x}{}", checksum_label, sum, closing_mark);
}

} // namespace

std::uintmax_t length_of(const std::string &file) {
  return fs::exists(file) ? fs::file_size(file) : 0;
}

void put_on_disk(const std::string &file) {
  const int descriptor = open(file.c_str(), O_RDONLY);
  const int failure = descriptor < 0 || fsync(descriptor) != 0 ? errno : 0;
  if (descriptor >= 0) close(descriptor);
  // EINVAL: the file system has no fsync.
  if (failure != 0 && failure != EINVAL)
    throw std::system_error(failure, std::generic_category(), "cannot write " + file);
}

void replace_atomically(const std::string &from, const std::string &to) {
  put_on_disk(from);
  fs::rename(from, to);
}

void seal(const std::string &restart_file) {
  if (last_bytes(restart_file, closing_mark.size()) == closing_mark) {
    const std::string ending = seal_of(restart_file, length_of(restart_file));
    if (std::ofstream(restart_file, std::ios::binary | std::ios::app) << ending << std::flush)
      return;
  }
  throw std::runtime_error(restart_file + " was cut short. Is the disk full?");
}

void require_undamaged(const std::string &restart_file) {
  const std::string ending = last_bytes(restart_file, seal_bytes);
  const bool sealed = ending.rfind(checksum_label, 0) == 0;
  if (sealed ? ending != seal_of(restart_file, length_of(restart_file) - seal_bytes)
             : last_bytes(restart_file, closing_mark.size()) != closing_mark)
    throw std::runtime_error("it is damaged or cut short. Put a good copy back, go on from a frame "
                             "with `pyclathrin branch`, or delete it to start again");
}

// Where the folder is missing or the file system has no locks, as on some clusters, there is none.
CheckpointLock::CheckpointLock(const std::string &checkpoint) {
  fs::path file = checkpoint;
  file.replace_filename("." + file.filename().string() + ".lock");
  descriptor = open(file.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor < 0 || flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
  close(descriptor);
  throw std::runtime_error("another simulation is running in this folder. Wait for it to end, or "
                           "copy the folder");
}

CheckpointLock::~CheckpointLock() {
  if (descriptor >= 0) close(descriptor);
}

} // namespace pyclathrin
