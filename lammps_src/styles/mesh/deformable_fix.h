// A fix that holds particles of its own, whose energy the barostat's moves must count.
#pragma once

#include <cstdint>

namespace pyclathrin {

class DeformableFix {
public:
  // How many of LAMMPS's atoms stand for its particles, and how many points of those scale.
  virtual std::int64_t carried_atoms() const = 0;
  virtual std::int64_t scaled_points() const = 0;
  // How many of its molecules and clusters are free of the membrane.
  virtual int dissolved() const = 0;
  // Whether atom `i` stands for one of its particles.
  virtual bool carries(int i) const = 0;

  // Scales x and y about the box's near corner, if its energy rises by less than `threshold`.
  virtual bool try_stretch(const double scales[2], double threshold) = 0;

protected:
  ~DeformableFix() = default;
};

} // namespace pyclathrin
