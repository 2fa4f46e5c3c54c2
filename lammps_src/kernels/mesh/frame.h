// The frame that holds the border of a sheet (Matthews and Likos 2013, Appendix A.4): a rectangular
// band, `inset` from the sides of the box, with a wall round it.
#pragma once

#include "kernels/math/well.h"
#include "kernels/mesh/moves.h"

#include <vector>

namespace pyclathrin::mesh {

// A rectangular ring about the origin, by its half-sides.
struct Ring {
  double inner_x, inner_y, width, half_height;

  // From its nearest point to `r`; zero within it.
  Vec3<double> overhang(const Vec3<double> &r) const;
};

// The ring round the frame from which beads are kept, so that none slips round the border. It
// reaches `inward` from the centre line. It widens outwards as the frame shrinks, to keep the
// volume that it has when `outward` just takes it to the sides of the box.
struct Zone {
  double inward = 1.7, outward = 2.6, half_height = 4.1;
  double epsilon = 1, sigma = 1; // of the WCA repulsion, which is epsilon on the zone's surface

  double range() const { return well::core_range * sigma; }
  // Of a bead with this overhang from the zone's core.
  ValueAndSlope<double> repulsion(const Vec3<double> &beyond) const;
};

struct Frame {
  Vec3<double> centre{}, half_box{};
  double half_width = 0.5, half_height = 2;
  Wall wall{80, 0.18};
  double border_energy = 0; // of each border vertex
  double tension = 0;
  double inset = 0;
  Zone zone;

  // From the nearest point of the band to `x`; zero within the band.
  Vec3<double> overhang(const Vec3<double> &x) const;
  double wall_at(const Vec3<double> &x) const;
  // The inset at which the band's centre line would pass through `x`.
  double inset_of(const Vec3<double> &x) const;
  double area() const { return 4 * (half_box.x - inset) * (half_box.y - inset); }
  // The zone less a layer of sigma, about `centre`.
  Ring zone_core() const;
  // False if the wall would reach across the box's sides or its centre.
  bool fits() const;
};

// The vertices of each closed loop of the border.
std::vector<std::vector<int>> border_loops(const Surface &surface);

// Sets the inset to where the wall's energy is least. Returns false if it is infinite there.
bool fit_frame(Frame &frame, const Snapshot &snapshot, const std::vector<int> &border);

// Tries to change the inset, each time by up to `step`. `beads`, given from the frame's centre,
// must hold all that are level with the zone.
void shift_frame(Frame &frame, const Sampling &sampling, const std::vector<Vec3<double>> &beads,
                 int attempts, double step, Acceptance &acceptance);

// Tries to bring a random vertex onto the border, or off it.
bool try_border_move(const Frame &frame, const Sampling &sampling);

} // namespace pyclathrin::mesh
