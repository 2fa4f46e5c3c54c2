// The lattice as one trajectory sees it: what is near, and planes that last kept each body away.
#pragma once

#include "kernels/subunit/site.h"

#include <vector>

namespace pyclathrin::subunit {

class Obstacles {
public:
  explicit Obstacles(const Site &site);

  bool block(const Pose &pose);
  // How far the centre can go in any direction, however the subunit turns. Below `useful` and
  // above `ample`, a lower bound may stand in for it.
  double clearance(const Vector &centre, double useful, double ample);

private:
  // The body lies beyond `offset` along `normal`.
  struct Plane {
    Vector normal{0, 0, 0};
    double offset = 0;
    bool touches = false;
  };

  void survey(const Vector &centre);
  bool overlaps(const Body &mover, const Body &fixed, Plane &plane) const;

  const Site &site;
  std::vector<Plane> planes;
  std::vector<int> near;
  Vector surveyed_at{0, 0, 0};
  double clearance_there = 0, valid_within = -1;
};

} // namespace pyclathrin::subunit
