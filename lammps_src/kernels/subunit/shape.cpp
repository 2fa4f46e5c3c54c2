#include "kernels/subunit/shape.h"

#include <cmath>

namespace pyclathrin::subunit {
namespace {

// Up to three points of the Minkowski difference, for the search of Gilbert, Johnson and Keerthi.
class Simplex {
public:
  // Adds a point, keeps the face that is nearest the origin, and returns its nearest point.
  Vector add(const Vector &point) {
    if (count == 3 && encloses_origin(point)) return {0, 0, 0};
    Vector nearest = point;
    int first = -1, second = -1;
    const auto consider = [&](const Vector &candidate, int i, int j) {
      if (dot(candidate, candidate) >= dot(nearest, nearest)) return;
      nearest = candidate;
      first = i;
      second = j;
    };
    for (int i = 0; i < count; ++i) {
      const Vector u = points[i] - point;
      const double uu = dot(u, u), pu = -dot(point, u);
      if (pu > 0 && pu < uu) consider(point + (pu / uu) * u, i, -1);
      for (int j = 0; j < i; ++j) {
        const Vector v = points[j] - point;
        const double uv = dot(u, v), vv = dot(v, v), pv = -dot(point, v);
        const double area = uu * vv - uv * uv, s = pu * vv - pv * uv, t = pv * uu - pu * uv;
        if (s > 0 && t > 0 && s + t < area) consider(point + (1 / area) * (s * u + t * v), i, j);
      }
    }
    count = 0;
    for (const int kept : {second, first})
      if (kept >= 0) points[count++] = points[kept];
    points[count++] = point;
    return nearest;
  }

private:
  bool encloses_origin(const Vector &point) const {
    const Vector u = points[0] - point, v = points[1] - point, w = points[2] - point;
    const double scale = -1 / dot(u, cross(v, w));
    const double r = scale * dot(point, cross(v, w)), s = scale * dot(point, cross(w, u)),
                 t = scale * dot(point, cross(u, v));
    return r >= 0 && s >= 0 && t >= 0 && r + s + t <= 1;
  }

  Vector points[3] = {};
  int count = 0;
};

// x^(-1/3) for x from 1 to 2, by Newton's method: several times as fast as pow.
double inverse_cube_root(double x) {
  double y = 1.4216 + x * (0.1035 * x - 0.5255);
  for (int k = 0; k < 3; ++k) y *= 4. / 3 - (x / 3) * (y * y * y);
  return y;
}

} // namespace

Shape::Shape(double half_length, double radius, double exponent)
    : half_length(half_length), radius(radius), exponent(exponent),
      core(std::max(half_length - radius, 0.0)), dual(exponent / (exponent - 1)) {
  // Tangent planes that are `turn` apart meet at most 1 / cos(turn) further out.
  constexpr int planes = 512;
  const double turn = M_PI_2 / planes;
  for (int k = 0; k <= planes; ++k) {
    const Vector normal{std::cos(k * turn), 0, std::sin(k * turn)};
    const double height = dot(normal, support({0, 0, 1}, normal)) / std::cos(turn);
    reach = std::max(reach, height);
    capsule_radius = std::max(capsule_radius, height - core * normal.z);
    inner_radius = std::min(inner_radius, height - core * normal.z - turn * (half_length + radius));
  }
}

Vector Shape::support(const Vector &axis, const Vector &direction) const {
  const double along = dot(direction, axis);
  const Vector outwards = direction - along * axis;
  const double across = norm(outwards), u = radius * across, w = half_length * std::abs(along);
  // The gradient of h = (u^q + w^q)^(1/q), with u and w scaled so that the larger is 1.
  const double ratio = std::min(u, w) / std::max(u, w);
  const double lesser = exponent == 3 ? std::sqrt(ratio) : std::pow(ratio, dual - 1);
  const double scale = exponent == 3 ? inverse_cube_root(1 + ratio * lesser)
                                     : std::pow(1 + ratio * lesser, -1 / exponent);
  const double rho = radius * scale * (u < w ? lesser : 1);
  const double z = half_length * scale * (u < w ? 1 : lesser);
  return (across > 0 ? rho / across : 0) * outwards + std::copysign(z, along) * axis;
}

double Shape::gauge(const Vector &axis, const Vector &offset) const {
  const double rho = norm(reject(offset, axis)) / radius;
  const double z = std::abs(dot(offset, axis)) / half_length;
  return std::pow(std::pow(rho, exponent) + std::pow(z, exponent), 1 / exponent);
}

bool Shape::overlap(const Body &a, const Body &b, Vector &normal) const {
  // Bodies that are still undecided after so many rounds touch, to rounding.
  constexpr int rounds = 48;
  Simplex simplex;
  Vector direction = normal;
  for (int round = 0; round < rounds; ++round) {
    const Vector point =
        b.centre - a.centre - support(a.axis, direction) - support(b.axis, direction);
    if (dot(point, direction) > 0) {
      normal = unit(direction);
      return false;
    }
    direction = simplex.add(point);
    if (dot(direction, direction) < 1e-18 * radius * radius) break;
  }
  return true;
}

Vector Shape::between_cores(const Body &a, const Body &b) const {
  const Vector offset = b.centre - a.centre;
  const double cosine = dot(a.axis, b.axis), on_a = dot(offset, a.axis), on_b = dot(offset, b.axis);
  const double sine_squared = 1 - cosine * cosine;
  const double s =
      sine_squared > 1e-12 ? std::clamp((on_a - cosine * on_b) / sine_squared, -core, core) : 0;
  return from_core(a, b.centre + std::clamp(s * cosine - on_b, -core, core) * b.axis);
}

} // namespace pyclathrin::subunit
