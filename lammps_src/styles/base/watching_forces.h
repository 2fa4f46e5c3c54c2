// A FixMonteCarlo that looks, in each step with moves, for forces that they would ignore.
#pragma once

#include "styles/base/force_watch.h"

namespace pyclathrin {

template <class Base> class WatchingForces : public Base {
public:
  using Base::Base;

  int setmask() override { return Base::setmask() | ForceWatch::stages; }

  void pre_force(int vflag) override {
    Base::pre_force(vflag);
    look(LAMMPS_NS::FixConst::PRE_FORCE);
  }
  void pre_reverse(int /*eflag*/, int /*vflag*/) override {
    look(LAMMPS_NS::FixConst::PRE_REVERSE);
  }
  void post_force(int /*vflag*/) override { look(LAMMPS_NS::FixConst::POST_FORCE); }
  void final_integrate() override { look(LAMMPS_NS::FixConst::FINAL_INTEGRATE); }

protected:
  // A force below this is rounding.
  static constexpr double negligible_force = 1e-9;

  ForceWatch watch; // the subclass sets it in `init`

private:
  void look(int stage) {
    if (this->is_due()) watch.look(stage);
  }
};

} // namespace pyclathrin
