#include "styles/checkpoint/own_files.h"

#include "styles/checkpoint/disk.h"

#include "pointers.h"

#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <glob.h>
#include <mutex>
#include <sys/stat.h>
#include <system_error>
#include <unistd.h>
#include <utility>

namespace fs = std::filesystem;

namespace pyclathrin {
namespace {

// After an error `lmp` exits without destroying its fixes.
struct AllOwnFiles {
  ~AllOwnFiles() {
    for (OwnFiles *files : members) files->put_back();
  }
  std::mutex mutex;
  std::set<OwnFiles *> members;
};

AllOwnFiles &all_own_files() {
  static AllOwnFiles all;
  return all;
}

std::string aside(const std::string &file) { return file + ".resuming"; }

std::string plain_path(const std::string &file) {
  const fs::path whole = fs::weakly_canonical(fs::absolute(file));
  const fs::path relative = whole.lexically_relative(fs::current_path());
  return relative.empty() || *relative.begin() == ".." ? whole : relative;
}

Words matches(const std::string &pattern) {
  glob_t found{};
  glob(pattern.c_str(), 0, nullptr, &found);
  Words files;
  for (std::size_t k = 0; k < found.gl_pathc; ++k)
    if (fs::is_regular_file(found.gl_pathv[k])) files.push_back(plain_path(found.gl_pathv[k]));
  globfree(&found);
  return files;
}

// own.dcd becomes part1.own.dcd, which keeps the ending that readers go by.
std::string next_part(const std::string &file) {
  for (int number = 1;; ++number) {
    const std::string name = fmt::format("part{}.{}", number, fs::path(file).filename().string());
    const fs::path part = fs::path(file).replace_filename(name);
    if (!fs::exists(part)) return part;
  }
}

void redirect(int descriptor, const std::string &file) {
  const int own = open(file.c_str(), fcntl(descriptor, F_GETFL) & (O_ACCMODE | O_APPEND));
  if (own < 0 || lseek(own, 0, SEEK_END) < 0 || dup2(own, descriptor) < 0)
    throw std::system_error(errno, std::generic_category(), "cannot go on writing " + file);
  close(own);
}

} // namespace

std::string path_of_descriptor(int descriptor) {
  struct stat status{};
  if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode) || status.st_nlink == 0)
    return "";
  const bool reads = (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY;
  const int copy = dup(descriptor);
  std::FILE *stream = copy < 0 ? nullptr : fdopen(copy, reads ? "r" : "w");
  if (!stream) return "";
  char buffer[4096];
  const std::string path = LAMMPS_NS::platform::guesspath(stream, buffer, sizeof buffer);
  std::fclose(stream);
  return fs::exists(path) ? plain_path(path) : "";
}

OwnFiles::OwnFiles() {
  for (const auto &[file, descriptor] : open_files()) foreign.insert(file);
  const std::lock_guard guard(all_own_files().mutex);
  all_own_files().members.insert(this);
}

OwnFiles::~OwnFiles() {
  put_back();
  const std::lock_guard guard(all_own_files().mutex);
  all_own_files().members.erase(this);
}

std::map<std::string, int> OwnFiles::open_files() const {
  std::map<std::string, int> found;
  std::vector<int> descriptors;
  std::error_code ignored;
  for (const auto &entry : fs::directory_iterator("/dev/fd", ignored))
    descriptors.push_back(std::stoi(entry.path().filename()));
  for (const int descriptor : descriptors) {
    const int mode = fcntl(descriptor, F_GETFL) & O_ACCMODE;
    const std::string file = mode == O_RDONLY ? "" : path_of_descriptor(descriptor);
    if (mode == O_RDWR && fs::path(file).is_absolute()) continue; // MPI's shared memory
    if (!file.empty() && foreign.count(file) == 0) found[file] = descriptor;
  }
  return found;
}

void OwnFiles::add(const std::string &file, bool appended) {
  if (fs::exists(file) && !fs::is_regular_file(file)) return;
  const std::string path = plain_path(file);
  if (foreign.count(path) || shared.count(path)) return;
  if (appended && fs::path(path).is_absolute()) {
    shared.insert(path);
    known.erase(path);
  } else if (known.insert(path).second) {
    fs::remove(aside(path)); // of a run whose checkpoint has been deleted
  }
}

void OwnFiles::add_open_files() {
  for (const auto &[file, descriptor] : open_files())
    add(file, (fcntl(descriptor, F_GETFL) & O_APPEND) != 0);
}

void OwnFiles::add_changed(const Names &patterns) {
  for (const std::string &pattern : patterns)
    for (const std::string &file : matches(pattern)) {
      const auto written = fs::last_write_time(file).time_since_epoch().count();
      const auto now = std::make_pair(length_of(file), static_cast<std::intmax_t>(written));
      if (std::exchange(last_seen[file], now) != now && has_looked) add(file, true);
    }
  has_looked = !has_looked; // the calls come in pairs, around the commands that may print
}

OwnFiles::Notes OwnFiles::note(const Words &listed_elsewhere, const Names &in_parts) {
  add_open_files();
  for (const std::string &file : listed_elsewhere) known.erase(plain_path(file));
  for (const auto &[file, note] : Notes(waiting))
    if (fs::exists(file)) join(file, true);
  Notes notes = waiting;
  for (const std::string &pattern : in_parts)
    for (const std::string &file : matches(pattern)) {
      add(file, false);
      notes[file].in_parts = true;
    }
  const auto open = open_files();
  for (const std::string &file : known) {
    Note &note = notes[file];
    if (!fs::exists(file)) continue;
    put_on_disk(file);
    note.bytes = static_cast<std::intmax_t>(length_of(file));
    note.open = open.count(file) > 0;
  }
  return notes;
}

Words OwnFiles::set_aside(const Notes &checkpoint) {
  Words warnings;
  for (auto [file, note] : checkpoint) {
    known.insert(file);
    if (!fs::exists(aside(file)) && fs::exists(file)) fs::rename(file, aside(file));
    const auto length = static_cast<std::intmax_t>(length_of(aside(file)));
    if (length < note.bytes && !note.in_parts) {
      warnings.push_back(file + " is missing or shorter than at the checkpoint, so it has a gap");
      note.bytes = length;
    }
    waiting[file] = note;
  }
  return warnings;
}

Words OwnFiles::go_on() {
  Words warnings;
  std::fflush(nullptr);
  const auto open = open_files();
  for (const auto &[file, note] : Notes(waiting)) {
    if (!fs::exists(aside(file)) || note.bytes < 0) {
      fs::remove(aside(file));
      if (!note.in_parts && open.count(file) == 0) fs::remove(file);
      waiting.erase(file);
    } else if (note.in_parts) {
      const std::string part = next_part(file);
      fs::rename(aside(file), part);
      waiting.erase(file);
      warnings.push_back(fmt::format("the dump {} cannot be continued. Its earlier frames are now "
                                     "in {}, which may repeat some later ones",
                                     file, part));
    } else {
      fs::resize_file(aside(file), note.bytes);
      // A file that is opened only when there is something to write must wait until then.
      if (!note.open || open.count(file)) join(file, false);
    }
  }
  return warnings;
}

void OwnFiles::join(const std::string &file, bool with_new_content) {
  if (with_new_content && length_of(file) > 0) {
    std::ofstream whole(aside(file), std::ios::binary | std::ios::app);
    if (!(whole << std::ifstream(file, std::ios::binary).rdbuf() << std::flush))
      throw std::runtime_error("cannot write " + file + ". Is the disk full?");
  }
  const auto open = open_files();
  fs::rename(aside(file), file);
  waiting.erase(file);
  if (const auto found = open.find(file); found != open.end()) redirect(found->second, file);
}

void OwnFiles::put_back() noexcept {
  for (const auto &[file, note] : waiting) std::rename(aside(file).c_str(), file.c_str());
  waiting.clear();
}

} // namespace pyclathrin
