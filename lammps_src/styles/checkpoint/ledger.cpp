#include "styles/checkpoint/ledger.h"

#include "styles/base/support.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <iterator>
#include <sstream>
#include <stdexcept>
#include <system_error>
#include <unistd.h>

namespace fs = std::filesystem;

namespace pyclathrin {
namespace {

constexpr int format_version = 1;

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

[[noreturn]] void refuse(const std::string &cause) {
  throw std::runtime_error(cause + ". Undo the change to resume, or delete the checkpoint to "
                                   "start again and overwrite the output");
}

} // namespace

std::string Ledger::serialise() const {
  std::ostringstream text;
  text << format_version << '\n';
  for (const auto *section : {&variables, &inputs, &output_bytes}) {
    text << section->size() << '\n';
    for (const auto &[name, value] : *section)
      text << std::quoted(name) << ' ' << std::quoted(value) << '\n';
  }
  return text.str();
}

Ledger Ledger::parse(const std::string &text) {
  std::istringstream stream(text);
  int version = 0;
  stream >> version;
  if (version != format_version)
    throw std::runtime_error("it has format " + std::to_string(version) + ": upgrade pyclathrin");
  Ledger ledger;
  for (auto *section : {&ledger.variables, &ledger.inputs, &ledger.output_bytes}) {
    int count = 0;
    stream >> count;
    for (std::string name; count > 0 && stream >> std::quoted(name); --count)
      stream >> std::quoted((*section)[name]);
  }
  if (!stream) throw std::runtime_error("it is damaged");
  return ledger;
}

void Ledger::require_same_start(const Ledger &now) const {
  for (const auto &[name, value] : now.variables) {
    const auto before = variables.find(name);
    if (before != variables.end() && before->second != value)
      refuse(fmt::format("it was written with {} = {}, not {}", name, before->second, value));
  }
  for (const auto &[file, digest] : now.inputs) {
    const auto before = inputs.find(file);
    if (before != inputs.end() && before->second != digest)
      refuse(file + " has changed since it was written");
  }
}

void Ledger::record_outputs(const std::vector<std::string> &files) {
  if (std::fflush(nullptr) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot write the output");
  for (const std::string &file : files) {
    if (fs::exists(file)) put_on_disk(file);
    output_bytes[file] = std::to_string(length_of(file));
  }
}

void Ledger::rewind_outputs(const std::vector<std::string> &files) const {
  const auto noted_length = [&](const std::string &file) {
    const auto noted = output_bytes.find(file);
    return noted == output_bytes.end() ? 0 : std::stoull(noted->second);
  };
  for (const std::string &file : files)
    if (length_of(file) < noted_length(file))
      refuse(file + " is missing or shorter than when it was written");
  for (const std::string &file : files)
    if (fs::exists(file)) fs::resize_file(file, noted_length(file));
}

std::string digest_of_file(const std::string &file) {
  std::ifstream stream(file);
  if (!stream) return "absent";
  std::uint64_t digest = stable_hash("");
  for (std::string line; std::getline(stream, line);) {
    std::istringstream code(line.substr(0, line.find('#')));
    const std::vector<std::string> words(std::istream_iterator<std::string>(code), {});
    if (words.size() > 2 && words[0] == "variable" && words[2] == "index") continue;
    for (const std::string &word : words) digest = stable_hash(" ", stable_hash(word, digest));
  }
  return std::to_string(digest);
}

void require_complete(const std::string &restart_file) {
  constexpr char mark[] = "LammpS RestartT";
  char ending[sizeof mark] = {};
  std::ifstream stream(restart_file, std::ios::binary);
  stream.seekg(-static_cast<std::streamoff>(sizeof mark), std::ios::end).read(ending, sizeof mark);
  if (!std::equal(std::begin(mark), std::end(mark), ending))
    throw std::runtime_error(restart_file + " was cut short. Is the disk full?");
}

void replace_atomically(const std::string &from, const std::string &to) {
  put_on_disk(from);
  fs::rename(from, to);
}

} // namespace pyclathrin
