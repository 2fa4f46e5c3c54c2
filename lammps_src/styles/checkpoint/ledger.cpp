#include "styles/checkpoint/ledger.h"

#include "styles/base/support.h"
#include "styles/checkpoint/disk.h"
#include "styles/checkpoint/record_text.h"

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <sstream>
#include <stdexcept>
#include <system_error>

namespace fs = std::filesystem;

namespace pyclathrin {
namespace {

constexpr int format_version = 1;

[[noreturn]] void refuse(const std::string &cause) {
  throw std::runtime_error(cause + ". Undo the change to resume, go on in a new folder with "
                                   "`pyclathrin branch`, or delete the checkpoint to start again "
                                   "and overwrite the output");
}

} // namespace

std::string Ledger::serialise() {
  RecordWriter text;
  text(format_version, *this);
  return text.text();
}

Ledger Ledger::parse(const std::string &text) {
  RecordParser parser(text);
  parser.require_version(format_version);
  Ledger ledger;
  parser(ledger);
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

void write_given_variables(const std::string &file,
                           const std::map<std::string, std::string> &given) {
  fs::remove(file);
  if (given.empty()) return;
  std::ofstream stream(file);
  stream << "# pyclathrin variables, format 1: those that lmp -var has set\n";
  for (const auto &[name, value] : given) stream << name << ' ' << std::quoted(value) << '\n';
  if (!stream.flush()) throw std::runtime_error("cannot write " + file + ". Is the disk full?");
}

} // namespace pyclathrin
