#include "styles/subunit/results.h"

#include "styles/checkpoint/disk.h"

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <sstream>
#include <stdexcept>

namespace fs = std::filesystem;

namespace pyclathrin {
namespace {

constexpr int format_version = 1;
constexpr const char *header =
    "# pyclathrin rates, format 1\n"
    "site,measurement,label,quantity,unit,value,error,low,high,events,trials,steps,status\n";

void write_text(const std::string &file, const std::string &text, std::ios::openmode mode) {
  std::ofstream stream(file, mode);
  stream << text;
  stream.close();
  if (!stream) throw std::runtime_error("cannot write " + file);
}

void replace_text(const std::string &file, const std::string &text) {
  write_text(file + ".partial", text, std::ios::trunc);
  replace_atomically(file + ".partial", file);
}

} // namespace

Results::Results(const std::string &file)
    : file(file), checkpoint(fs::path(file).replace_extension(".checkpoint").string()) {
  if (!fs::exists(checkpoint)) {
    if (fs::exists(file))
      throw std::runtime_error(file + " exists, but " + checkpoint +
                               " does not. Move it away, or name another 'file'");
    return;
  }
  std::ifstream stream(checkpoint);
  int version = 0;
  std::size_t count = 0;
  if (stream >> version >> count && version != format_version)
    throw std::runtime_error(checkpoint + " has format " + std::to_string(version) +
                             ": upgrade pyclathrin");
  while (stream && measurements.size() < count) {
    Measurement &entry = measurements.emplace_back();
    std::size_t numbers = 0;
    stream >> std::quoted(entry.name) >> entry.digest >> entry.record_bytes >> entry.trials >>
        std::quoted(entry.rows) >> numbers;
    for (double number = 0; entry.tally.size() < numbers && stream >> number;)
      entry.tally.push_back(number);
  }
  if (std::string mark; !(stream >> mark) || mark != "end")
    throw std::runtime_error(checkpoint + " is damaged. Delete it and " + file + " to start again");
}

std::size_t Results::find(const std::string &name, std::uint64_t digest) {
  for (std::size_t k = 0; k < measurements.size(); ++k) {
    if (measurements[k].name != name) continue;
    if (measurements[k].digest == digest) return k;
    throw std::runtime_error(checkpoint + " holds this measurement with another site, seed or " +
                             "settings. Undo the change, give it a 'label', or delete that file "
                             "and " +
                             file);
  }
  measurements.push_back({name, digest, 0, {}, "", 0});
  return measurements.size() - 1;
}

double Results::trials() const {
  double sum = 0;
  for (const Measurement &entry : measurements) sum += entry.trials;
  return sum;
}

void Results::write() const {
  std::ostringstream state;
  std::string table = header;
  state << std::setprecision(17) << format_version << ' ' << measurements.size() << '\n';
  for (const Measurement &entry : measurements) {
    state << std::quoted(entry.name) << ' ' << entry.digest << ' ' << entry.record_bytes << ' '
          << entry.trials << ' ' << std::quoted(entry.rows) << ' ' << entry.tally.size();
    for (const double number : entry.tally) state << ' ' << number;
    state << '\n';
    table += entry.rows;
  }
  replace_text(checkpoint, state.str() + "end\n");
  replace_text(file, table);
}

std::string rows_of(const std::string &name, const subunit::Experiment &experiment,
                    const subunit::Tally &tally, const char *status) {
  std::string rows;
  for (const subunit::Quantity &quantity : experiment.quantities) {
    const auto found = tally.estimate(quantity);
    if (!found) continue;
    char numbers[256];
    std::snprintf(numbers, sizeof numbers, ",%.8g,%.4g,%.8g,%.8g,%.0f,%.0f,%.0f,%s\n", found->value,
                  found->error, found->low, found->high, found->events, tally.counted, tally.steps,
                  found->is_bound ? "upper bound" : status);
    rows += name + ',' + quantity.name + ',' + quantity.unit + numbers;
  }
  return rows;
}

std::uintmax_t extend_record(const std::string &file, std::uintmax_t bytes,
                             const std::string &text) {
  if (bytes > 0 && (!fs::exists(file) || fs::file_size(file) < bytes))
    throw std::runtime_error(file + " is missing or shorter than at the checkpoint");
  if (fs::exists(file)) fs::resize_file(file, bytes);
  write_text(file, text, std::ios::app);
  return bytes + text.size();
}

} // namespace pyclathrin
