// The fixed lengths of the spin meshless membrane, in sigma: Noguchi (2016), Eqs. 1 to 4.
#pragma once

namespace pyclathrin::meshless {

constexpr double repulsion_decay = 20; // per sigma
constexpr double density_range = 2.4;  // r_cut, where repulsion ends too
constexpr double half_density = 1.9;   // r_att
constexpr double saturation = 7;       // rho*
constexpr double gaussian_width = 1.5; // r_ga
constexpr double alignment_range = 3;  // r_cc

constexpr double cube(double x) { return x * x * x; }
constexpr double density_steepness = // A, such that f(r_att) = 1/2
    0.693147180559945309 *
    (cube(density_range / half_density) * cube(density_range / half_density) - 1);

} // namespace pyclathrin::meshless
