// The finitely extensible spring: Giani et al. (2017), Eqs. 15 and 24.
#pragma once

#include "kernels/math/real.h"

namespace pyclathrin {

struct Fene {
  double stiffness = 0, length = 1; // `length` is the largest stretch
  double inverse_square = 1 / (length * length);

  // The spring is broken unless this is positive.
  template <class T> PYCLATHRIN_INLINE T slack(T stretch_squared) const {
    return 1 - stretch_squared * splat<T>(inverse_square);
  }
  template <class T> PYCLATHRIN_INLINE T slack(const Vec3<T> &span) const {
    return slack(dot(span, span));
  }

  // The energy is minus this times the logarithm of the slack.
  PYCLATHRIN_INLINE double weight() const { return 0.5 * stiffness * length * length; }

  // `stretch` is what `slack` takes.
  template <class Stretch> PYCLATHRIN_INLINE auto energy(const Stretch &stretch) const {
    using T = decltype(slack(stretch));
    const T left = slack(stretch);
    return left > 0 ? splat<T>(-weight()) * log(left) : splat<T>(infinity);
  }

  // The force over the stretch, at a positive slack.
  template <class T> PYCLATHRIN_INLINE T stiffness_at(T left) const {
    return splat<T>(stiffness) / left;
  }

  // On the end from which `span` starts.
  template <class T> PYCLATHRIN_INLINE Vec3<T> force(const Vec3<T> &span) const {
    return stiffness_at(slack(span)) * span;
  }
};

} // namespace pyclathrin
