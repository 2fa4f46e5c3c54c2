// A value that a deck gives as a number or as an equal-style variable, v_name.
#pragma once

#include "styles/base/arguments.h"

#include "compute.h"
#include "error.h"
#include "input.h"
#include "modify.h"
#include "update.h"
#include "variable.h"

#include <algorithm>
#include <string>

namespace pyclathrin {

class Ramped {
public:
  Ramped() = default;
  explicit Ramped(double constant) : constant(constant) {}

  explicit Ramped(Arguments &args) {
    if (args.next_is_variable()) name = args.word().substr(2);
    else constant = args.number();
  }

  void init(LAMMPS_NS::LAMMPS *lmp, const std::string &style) {
    if (name.empty()) return;
    index = lmp->input->variable->find(name.c_str());
    if (index < 0 || !lmp->input->variable->equalstyle(index))
      lmp->error->all(FLERR, "{}: there is no equal-style variable '{}'", style, name);
  }

  double value(LAMMPS_NS::LAMMPS *lmp) const {
    if (name.empty()) return constant;
    lmp->modify->clearstep_compute();
    const double result = lmp->input->variable->compute_equal(index);
    // Only if the formula used a compute: this makes every style tally in the next step.
    const auto &computes = lmp->modify->get_compute_list();
    if (std::any_of(computes.begin(), computes.end(), [](auto *one) { return one->invoked_flag; }))
      lmp->modify->addstep_compute(lmp->update->ntimestep + 1);
    return result;
  }

  // Empty for a number.
  const std::string &variable() const { return name; }

private:
  std::string name;
  double constant = 0;
  int index = -1;
};

} // namespace pyclathrin
