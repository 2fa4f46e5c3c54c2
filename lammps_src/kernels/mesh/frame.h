// The frame that holds the border of a sheet (Matthews and Likos 2013, Appendix A.4): a rectangular
// band, `inset` from the sides of the box, with a wall round it.
#pragma once

#include "kernels/mesh/moves.h"

#include <vector>

namespace pyclathrin::mesh {

struct Frame {
  Vec3<double> centre{}, half_box{};
  double half_width = 0.5, half_height = 2;
  Wall wall{80, 0.18};
  double border_energy = 0; // of each border vertex
  double tension = 0;
  double inset = 0;

  // From the nearest point of the band to `x`; zero within the band.
  Vec3<double> overhang(const Vec3<double> &x) const;
  double wall_at(const Vec3<double> &x) const;
  // The inset at which the band's centre line would pass through `x`.
  double inset_of(const Vec3<double> &x) const;
  double area() const { return 4 * (half_box.x - inset) * (half_box.y - inset); }
  // False if the wall would reach across the box's sides or its centre.
  bool fits() const;
};

// The vertices of each closed loop of the border.
std::vector<std::vector<int>> border_loops(const Surface &surface);

// Sets the inset to where the wall's energy is least. Returns false if it is infinite there.
bool fit_frame(Frame &frame, const Snapshot &snapshot, const std::vector<int> &border);

// Tries to change the inset, each time by up to `step`.
void shift_frame(Frame &frame, const Sampling &sampling, int attempts, double step,
                 Acceptance &acceptance);

// Tries to bring a random vertex onto the border, or off it.
bool try_border_move(const Frame &frame, const Sampling &sampling);

} // namespace pyclathrin::mesh
