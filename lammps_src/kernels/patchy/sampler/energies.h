// The energy of one pair or one bond, without forces: what a Monte Carlo move needs.
#pragma once

#include "kernels/math/pose.h"
#include "kernels/patchy/oriented_bond.h"
#include "kernels/patchy/patch_pair.h"

#include <algorithm>
#include <cmath>

namespace pyclathrin::patchy {

inline double twist_cosine(const Vec3<double> &axis, const Vec3<double> &first,
                           const Vec3<double> &second) {
  const Vec3<double> a = reject(first, axis), b = reject(second, axis);
  return dot(a, b) / std::sqrt(std::max(dot(a, a) * dot(b, b), 1e-24));
}

inline double bond_energy(const BondCoefficients &c, const Pose &i, const Pose &j) {
  const double length = norm(j.position - i.position), extension = length - c.length;
  const Vec3<double> n = (1 / length) * (j.position - i.position);
  const double bending = 2 - dot(rotate(i.turn, c.end_i.bend) - rotate(j.turn, c.end_j.bend), n);
  const double twisting =
      1 - twist_cosine(n, rotate(i.turn, c.end_i.twist), rotate(j.turn, c.end_j.twist));
  return c.k / 2 * extension * extension + c.bend * bending + c.twist * twisting;
}

class ContactLaw {
public:
  ContactLaw() = default;
  explicit ContactLaw(const PairCoefficients &c) : c(c), cone(c.cone), twist(c.twist) {}

  // For beads turned by `i` and `j`, with the separation `d` from i to j.
  double energy(const Vec3<double> &d, const Quaternion<double> &i,
                const Quaternion<double> &j) const {
    const double square = dot(d, d);
    if (square >= c.cutoff() * c.cutoff()) return 0;
    const double distance = std::sqrt(square);
    const double depth = c.has_patches ? c.attraction * alignment((1 / distance) * d, i, j) : 0;
    return c.epsilon * well::at(distance / c.sigma, depth).energy;
  }

  PairCoefficients c{};

private:
  struct Factor { // Eq. 2
    Factor() = default;
    explicit Factor(const Window &w)
        : window(w), open(std::cos(w.plateau)), closed(std::cos(w.plateau + w.ramp)) {}

    double at(double cosine) const {
      if (cosine >= open || cosine <= closed) return cosine >= open ? 1 : 0;
      return 0.5 + 0.5 * std::cos(M_PI * (std::acos(cosine) - window.plateau) / window.ramp);
    }

    Window window{};
    double open = 0, closed = 0;
  };

  double alignment(const Vec3<double> &n, const Quaternion<double> &i,
                   const Quaternion<double> &j) const {
    double gamma = cone.at(dot(rotate(i, c.patch_i.direction), n));
    if (gamma > 0) gamma *= cone.at(-dot(rotate(j, c.patch_j.direction), n));
    if (gamma == 0) return 0;
    return gamma *
           twist.at(twist_cosine(n, rotate(i, c.patch_i.twist), rotate(j, c.patch_j.twist)));
  }

  Factor cone, twist;
};

} // namespace pyclathrin::patchy
