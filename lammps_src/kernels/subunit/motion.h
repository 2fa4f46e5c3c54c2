// Brownian dynamics of the subunit by the modified Metropolis method of Castle and Odde.
#pragma once

#include "kernels/subunit/noise.h"
#include "kernels/subunit/obstacles.h"

namespace pyclathrin::subunit {

struct Walker {
  Pose pose;
  Contacts contacts;

  double separation() const { return norm(pose.position); }
};

// Eqs. S1 to S4: a displacement in the body frame, from six random numbers of variance 1.
Pose displaced(const Pose &pose, const Mobility &mobility, double time, const Vector &shift,
               const Vector &turn);

inline bool metropolis_accepts(double rise, RandomStream &rng) {
  return rise <= 0 || rng.uniform() < std::exp(-rise);
}

class Motion {
public:
  // `divisor` is the paper's lambda. Steps grow once the zones are `grow_from` apart, or out of
  // contact if that is later. A step after `most_steps` throws std::runtime_error.
  Motion(const Site &site, double divisor, double grow_from, double most_steps, RandomStream &rng);

  // Returns the time that has passed, which it does for a rejected step too.
  double step(Walker &walker);
  // Goes straight to the surface of the largest free sphere, up to `limit`, if that is large enough
  // for the subunit to forget its orientation on the way.
  bool jump(Walker &walker, double limit);

  // Equilibrium among the poses with at least this many contacts.
  Walker settled(int contacts);
  // Any free pose whose centre is on this sphere. Throws std::runtime_error if it finds none.
  Walker on_sphere(const Vector &centre, double radius);
  Walker at(const Pose &pose) const { return {pose, site.contacts(pose)}; }

  double shortest_time() const { return time_of(site.binding_radius / divisor); }

  const Site &site;
  RandomStream &rng;
  const double divisor;
  const double memory; // the distance that the subunit covers while it turns by a radian or so
  double steps = 0;    // and jumps: the work done

private:
  double time_of(double length) const { return length * length / (6 * fastest); } // Eq. S6
  bool try_move(Walker &walker, const Pose &pose, int contacts);

  const double most_steps, fastest;
  const double delay; // how far beyond the binding radius the steps stay shortest
  Obstacles obstacles;
  Noise noise;
};

} // namespace pyclathrin::subunit
