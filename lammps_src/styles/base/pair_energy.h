// For a pair style whose energy depends on orientations, and which therefore has no single().
#pragma once

namespace pyclathrin {

class PairEnergy {
public:
  // Of the atoms i and j where they are, as if they had these types.
  virtual double energy_between(int i, int j, int type_i, int type_j) const = 0;

protected:
  ~PairEnergy() = default;
};

} // namespace pyclathrin
