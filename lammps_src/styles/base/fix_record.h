// A fix's record in a restart file: the version of its format, plain values, and perhaps a list.
#pragma once

#include "styles/base/support.h"

#include <algorithm>
#include <cstring>
#include <optional>
#include <vector>

namespace pyclathrin {

// On the first rank only. The values must say how long the list is.
template <class Item, class... Values>
void write_record_with_list(std::FILE *file, int version, const std::vector<Item> &list,
                            const Values &...values) {
  const std::size_t bytes = (sizeof version + ... + sizeof values) + list.size() * sizeof(Item);
  write_values(file, static_cast<int>(bytes), version, values...);
  for (const Item &item : list) write_values(file, item);
}

template <class... Values>
void write_record(std::FILE *file, int version, const Values &...values) {
  write_record_with_list(file, version, std::vector<char>(), values...);
}

class RecordReader {
public:
  // Stops the run if the record is not of the `known` version, nor of an `older` one.
  RecordReader(LAMMPS_NS::LAMMPS *lmp, std::string_view command, const char *record, int known,
               std::optional<int> older = std::nullopt)
      : next(record) {
    read(version);
    if (version != older) require_format(lmp, command, version, known);
  }

  int version = 0;

  template <class... Values> void read(Values &...values) {
    ((std::memcpy(&values, next, sizeof values), next += sizeof values), ...);
  }

  template <class Item> std::vector<Item> list(int count) {
    std::vector<Item> items(count);
    for (Item &item : items) read(item);
    return items;
  }

private:
  const char *next;
};

} // namespace pyclathrin
