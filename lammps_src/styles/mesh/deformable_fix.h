// A fix that holds particles of its own, whose energy the barostat's moves must count.
#pragma once

#include <cstdint>

namespace pyclathrin {

class DeformableFix {
public:
  // How many more points a stretch scales than LAMMPS has atoms; it may be negative.
  virtual std::int64_t extra_points() const = 0;
  // Whether atom `i` stands for one of its particles.
  virtual bool carries(int i) const = 0;

  // Scales x and y about the box's near corner, if its energy rises by less than `threshold`.
  virtual bool try_stretch(const double scales[2], double threshold) = 0;

protected:
  ~DeformableFix() = default;
};

} // namespace pyclathrin
