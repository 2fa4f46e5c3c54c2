#include "styles/mesh/flips_in_dump.h"

#include "styles/base/support.h"

#include "modify.h"

#include <filesystem>
#include <fstream>
#include <optional>

namespace pyclathrin {

namespace {

// A frame's rows come in any order, and each starts with its number.
bool frames_differ(const std::filesystem::path &path) {
  std::ifstream file(path);
  std::optional<std::uint64_t> first, sum;
  const auto ends_another = [&] {
    if (!first) first = sum;
    return sum && sum != first;
  };
  for (std::string line; std::getline(file, line);) {
    if (line.rfind("ITEM:", 0) != 0) {
      if (sum) *sum += stable_hash(std::string_view(line).substr(line.find(' ') + 1));
      continue;
    }
    if (ends_another()) return true;
    sum = line.rfind("ITEM: ENTRIES", 0) == 0 ? std::optional<std::uint64_t>(0) : std::nullopt;
  }
  return ends_another();
}

} // namespace

bool may_have_flipped(LAMMPS_NS::LAMMPS *lmp, const std::string &path) {
  for (const char *style : {"^mesh/flip$", "^mesh/frame$"})
    if (!lmp->modify->get_fix_by_style(style).empty()) return true;
  int differ = lmp->comm->me == 0 &&
               frames_differ(std::filesystem::path(path).replace_filename("triangles.dump"));
  MPI_Bcast(&differ, 1, MPI_INT, 0, lmp->world);
  return differ != 0;
}

} // namespace pyclathrin
