// A pair style's law for each pair of types. `fix adapt` can change its `epsilon` and `attraction`.
#pragma once

#include "kernels/math/sides.h"
#include "styles/base/arguments.h"
#include "styles/base/support.h"

#include <algorithm>
#include <iterator>
#include <string>
#include <string_view>
#include <vector>

namespace pyclathrin {

inline Sides read_sides(Arguments &args) {
  const std::string names[] = {"neither", "positive", "negative", "both"}, given = args.word();
  const auto *found = std::find(std::begin(names), std::end(names), given);
  if (found == std::end(names))
    args.fail("'side' is neither, positive, negative or both, not '" + given + "'");
  return static_cast<Sides>(found - names);
}

// `Base` is LAMMPS's Pair, or a ForceStyle of it.
template <class Base, class Law> class LawTable : public Base {
public:
  using Base::Base;

  ~LawTable() override {
    if (this->allocated)
      destroy_tables(*this->memory, this->setflag, this->cutsq, epsilon, attraction);
  }

  void reinit() override {} // fix adapt changes nothing that init_one sets

  void *extract(const char *name, int &dimension) override {
    dimension = 2;
    const std::string_view wanted = name;
    if (wanted == "epsilon") return static_cast<void *>(epsilon);
    return wanted == "attraction" ? static_cast<void *>(attraction) : nullptr;
  }

  // Of two types, the lower first.
  Law between(int type_i, int type_j) const { return law_at(index_of(type_i, type_j)); }
  void store(int type_i, int type_j, const Law &law) { store_at(index_of(type_i, type_j), law); }

protected:
  int law_count() const { return static_cast<int>(laws.size()); }

  int index_of(int type_i, int type_j) const {
    return std::min(type_i, type_j) * (this->atom->ntypes + 1) + std::max(type_i, type_j);
  }

  void allocate() {
    if (this->allocated) return;
    create_type_pair_tables(this->lmp, this->setflag, this->cutsq, epsilon, attraction);
    laws.resize(index_of(this->atom->ntypes, this->atom->ntypes) + 1);
    this->allocated = 1;
  }

  // Calls visit(i, j) for the pairs of types with i <= j that a pair_coeff command names.
  template <class Visit> void for_named_types(const Arguments &args, char **arg, Visit visit) {
    int first[2] = {}, last[2] = {};
    for (int k = 0; k < 2; ++k)
      LAMMPS_NS::utils::bounds(FLERR, arg[k], 1, this->atom->ntypes, first[k], last[k],
                               this->error);
    if (first[0] > last[1]) args.fail("the ranges of types hold no pair with I <= J");
    for (int i = first[0]; i <= last[0]; ++i)
      for (int j = std::max(first[1], i); j <= last[1]; ++j) visit(i, j);
  }

  Law law_at(int index) const {
    Law current = laws[index];
    current.epsilon = epsilon[0][index];
    current.attraction = attraction[0][index];
    return current;
  }

  virtual void write_law(FILE *file, int index) const {
    write_values(file, this->setflag[0][index], law_at(index));
  }

  virtual void read_law(FILE *file, int index) {
    int is_set = 0;
    Law stored{};
    read_values(this->lmp, file, is_set, stored);
    if (is_set) store_at(index, stored);
  }

  void store_at(int index, const Law &law) {
    laws[index] = law;
    epsilon[0][index] = law.epsilon;
    attraction[0][index] = law.attraction;
    this->setflag[0][index] = 1;
  }

private:
  std::vector<Law> laws;
  double **epsilon = nullptr, **attraction = nullptr;
};

} // namespace pyclathrin
