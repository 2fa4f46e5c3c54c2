// A run that is resumed at its last step takes no sample, but the commands after it may ask for an
// average. So the checkpoint keeps the values, and a stand-in gives them until the next run.
#pragma once

#include "fix.h"
#include "modify.h"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <memory>
#include <vector>

namespace pyclathrin {

struct LastAverage {
  int vector_size = 0, rows = 0, columns = 0;
  std::vector<std::uint64_t> bits; // of the scalar, the vector and the array, which may be NaN

  LastAverage() = default;

  explicit LastAverage(LAMMPS_NS::Fix &fix)
      : vector_size(fix.vector_flag ? fix.size_vector : 0),
        rows(fix.array_flag ? fix.size_array_rows : 0),
        columns(fix.array_flag ? fix.size_array_cols : 0) {
    const auto add = [&](double value) { std::memcpy(&bits.emplace_back(), &value, sizeof value); };
    add(fix.scalar_flag ? fix.compute_scalar() : 0);
    for (int k = 0; k < vector_size; ++k) add(fix.compute_vector(k));
    for (int k = 0; k < rows * columns; ++k) add(fix.compute_array(k / columns, k % columns));
  }

  double at(int index) const {
    double value = 0;
    std::memcpy(&value, &bits.at(index), sizeof value);
    return value;
  }

  template <class Text> void pass(Text &text) { text(vector_size, rows, columns, bits); }
};

class AverageStandIn : public LAMMPS_NS::Fix {
public:
  static void put_in(LAMMPS_NS::LAMMPS *lmp, const std::string &id, const LastAverage &last) {
    const int k = lmp->modify->find_fix(id);
    if (k < 0) return;
    Fix *own = lmp->modify->fix[k];
    std::string group = "all";
    char *words[] = {own->id, group.data(), own->style};
    lmp->modify->fix[k] = new AverageStandIn(lmp, words, own, last);
    lmp->modify->get_fix_list();
  }

  static void take_all_out(LAMMPS_NS::Modify &modify) {
    for (int k = 0; k < modify.nfix; ++k)
      if (auto *found = dynamic_cast<AverageStandIn *>(modify.fix[k])) {
        modify.fix[k] = found->own.release();
        delete found;
      }
    modify.get_fix_list();
  }

  int setmask() override { return 0; }
  double compute_scalar() override { return last.at(0); }
  double compute_vector(int k) override { return k < size_vector ? last.at(1 + k) : 0; }
  double compute_array(int row, int column) override {
    return row < last.rows ? last.at(1 + size_vector + row * last.columns + column) : 0;
  }

private:
  AverageStandIn(LAMMPS_NS::LAMMPS *lmp, char **words, Fix *own, LastAverage last)
      : Fix(lmp, 3, words), own(own), last(std::move(last)) {
    scalar_flag = own->scalar_flag;
    vector_flag = own->vector_flag;
    array_flag = own->array_flag;
    global_freq = own->global_freq;
    size_vector = this->last.vector_size;
    size_array_rows = this->last.rows;
    size_array_cols = this->last.columns;
  }

  std::unique_ptr<Fix> own; // `unfix` takes both
  LastAverage last;
};

} // namespace pyclathrin
