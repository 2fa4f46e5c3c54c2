#include "styles/umbrella/coordinates.h"

#include "atom.h"
#include "domain.h"

#include <cmath>
#include <stdexcept>

using namespace LAMMPS_NS;

namespace pyclathrin {

template <class Visit> void Coordinates::for_members(int group, Visit visit) const {
  const Atom &atom = *lmp->atom;
  for (int i = 0; i < atom.nlocal; ++i)
    if (atom.mask[i] & group) visit(i, load3(atom.x[i]));
}

template <std::size_t count> void Coordinates::sum_up(double (&values)[count]) const {
  MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, lmp->world);
}

Vec3<double> Coordinates::nearest(const Vec3<double> &separation) const {
  const Domain &box = *lmp->domain;
  double d[3];
  store3(d, separation);
  for (int c = 0; c < 3; ++c)
    if (box.periodicity[c]) d[c] -= box.prd[c] * std::rint(d[c] / box.prd[c]);
  return load3(d);
}

double Coordinates::unwrapped_z(int i) const {
  const Atom &atom = *lmp->atom;
  return atom.x[i][2] +
         lmp->domain->zprd * static_cast<double>((atom.image[i] >> IMG2BITS) - IMGMAX);
}

void Coordinates::clear() { gradient.assign(lmp->atom->nlocal, {}); }

void Coordinates::spread(int group, const Centre &centre, const Vec3<double> &by_centre) {
  for_members(group,
              [&](int i, auto) { gradient[i] = gradient[i] + (1 / centre.count) * by_centre; });
}

// Monte Carlo jumps spoil image flags, so each atom counts by its image nearest to the group. The
// mean of the angles round the box finds that place roughly, wherever it is.
Coordinates::Centre Coordinates::centre_of(int group) const {
  const Domain &box = *lmp->domain;
  double angles[7] = {}; // the cosines, the sines, and their number
  for_members(group, [&](int i, auto) {
    for (int c = 0; c < 3; ++c) {
      const double angle = 2 * M_PI * lmp->atom->x[i][c] / box.prd[c];
      angles[c] += std::cos(angle);
      angles[3 + c] += std::sin(angle);
    }
    angles[6] += 1;
  });
  sum_up(angles);
  if (angles[6] == 0) throw std::runtime_error("one of its groups is empty");
  double rough[3];
  for (int c = 0; c < 3; ++c)
    rough[c] =
        box.periodicity[c] ? std::atan2(angles[3 + c], angles[c]) * box.prd[c] / (2 * M_PI) : 0;
  double sums[4] = {}; // of the offsets, and the number that are nearly as far the other way round
  for_members(group, [&](int, const Vec3<double> &x) {
    double offset[3];
    store3(offset, nearest(x - load3(rough)));
    add3(sums, load3(offset));
    for (int c = 0; c < 3; ++c)
      sums[3] += box.periodicity[c] && std::abs(offset[c]) > 0.48 * box.prd[c];
  });
  sum_up(sums);
  if (sums[3] > 0)
    throw std::runtime_error("one of its groups spreads across the whole box, so it has no centre");
  return {load3(rough) + (1 / angles[6]) * load3(sums), angles[6]};
}

Coordinates::Centre Coordinates::level_of(int group) const {
  double sums[2] = {};
  for_members(group, [&](int i, auto) {
    sums[0] += unwrapped_z(i);
    sums[1] += 1;
  });
  sum_up(sums);
  if (sums[1] == 0) throw std::runtime_error("one of its groups is empty");
  return {{0, 0, sums[0] / sums[1]}, sums[1]};
}

double Coordinates::distance(int first, int second) {
  const Centre a = centre_of(first), b = centre_of(second);
  const Vec3<double> apart = nearest(a.place - b.place);
  const double length = norm(apart);
  clear();
  if (length == 0) return 0;
  spread(first, a, (1 / length) * apart);
  spread(second, b, (-1 / length) * apart);
  return length;
}

double Coordinates::height(int group, int below) {
  const Centre top = level_of(group), bottom = level_of(below);
  clear();
  spread(group, top, {0, 0, 1});
  spread(below, bottom, {0, 0, -1});
  return top.place.z - bottom.place.z;
}

// An atom's weight is s^2, where s = (sin^2(pi dx / L_x) + sin^2(pi dy / L_y)) / 2. So a tether or
// a bud at the group hardly counts, and lifting one does not lift the level from which it counts.
double Coordinates::height_above_sheet(int group, int sheet) {
  const Centre centre = centre_of(group), top = level_of(group);
  const double k_x = 2 * M_PI / lmp->domain->xprd, k_y = 2 * M_PI / lmp->domain->yprd;
  const auto s_of = [&](const Vec3<double> &d) {
    return 0.5 - 0.25 * (std::cos(k_x * d.x) + std::cos(k_y * d.y));
  };
  const auto for_sheet = [&](auto visit) {
    for_members(sheet, [&](int i, const Vec3<double> &x) {
      if (!(lmp->atom->mask[i] & group)) visit(i, x - centre.place);
    });
  };
  double sums[2] = {};
  for_sheet([&](int i, const Vec3<double> &d) {
    const double weight = s_of(d) * s_of(d);
    sums[0] += weight * unwrapped_z(i);
    sums[1] += weight;
  });
  sum_up(sums);
  if (!(sums[1] > 0)) throw std::runtime_error("there is no sheet besides its group");
  const double level = sums[0] / sums[1];
  clear();
  double sideways[3] = {};
  for_sheet([&](int i, const Vec3<double> &d) {
    const double s = s_of(d), lever = (level - unwrapped_z(i)) * s / (2 * sums[1]);
    gradient[i] = {lever * k_x * std::sin(k_x * d.x), lever * k_y * std::sin(k_y * d.y),
                   -s * s / sums[1]};
    add3(sideways, gradient[i]);
  });
  sum_up(sideways);
  spread(group, centre, {-sideways[0], -sideways[1], 1});
  return top.place.z - level;
}

// The weighted variance of x and y, with the weight (1 - (dz / half_width)^2)^2, times
// (1 - (rho / reach)^4)^2 at a distance rho from the slab's axis. A little more in
// the denominator takes the radius smoothly to zero as the slab empties.
double Coordinates::radius(int tube, int anchor, const Slab &shape) {
  const double half_width = shape.half_width, per_reach2 = 1 / (shape.reach * shape.reach);
  constexpr double spare = 0.2, least_square = 1e-4;
  const Domain &box = *lmp->domain;
  const Centre centre =
      anchor ? centre_of(anchor) : Centre{load3(box.boxlo) + 0.5 * load3(box.prd), 1};
  struct Member {
    int i;
    Vec3<double> d, slope; // the second is the weight's gradient
    double weight;
  };
  std::vector<Member> slab;
  double angles[4] = {};
  for_members(tube, [&](int i, const Vec3<double> &x) {
    const Vec3<double> away = nearest(x - centre.place - Vec3<double>{0, 0, shape.offset});
    const double u = away.z / half_width, left = 1 - u * u;
    const double v = (away.x * away.x + away.y * away.y) * per_reach2, inner = 1 - v * v;
    if (left <= 0 || inner <= 0) return;
    const double sideways = -8 * left * left * inner * v * per_reach2;
    const Vec3<double> slope{sideways * away.x, sideways * away.y,
                             -4 * u * left * inner * inner / half_width};
    slab.push_back({i, x, slope, left * left * inner * inner});
    for (long c = 0; c < 2; ++c) {
      angles[2 * c] += left * std::cos(2 * M_PI * lmp->atom->x[i][c] / box.prd[c]);
      angles[2 * c + 1] += left * std::sin(2 * M_PI * lmp->atom->x[i][c] / box.prd[c]);
    }
  });
  sum_up(angles);
  const Vec3<double> rough{std::atan2(angles[1], angles[0]) * box.xprd / (2 * M_PI),
                           std::atan2(angles[3], angles[2]) * box.yprd / (2 * M_PI), 0};
  double sums[5] = {}; // of the weight times x, y, 0, their square and 1
  for (Member &own : slab) {
    own.d = times(nearest(own.d - rough), {1, 1, 0});
    add3(sums, own.weight * own.d);
    sums[3] += own.weight * dot(own.d, own.d);
    sums[4] += own.weight;
  }
  sum_up(sums);
  const Vec3<double> axis = (sums[4] > 0 ? 1 / sums[4] : 0) * load3(sums);
  const double total = sums[4] + spare, square = (sums[3] - sums[4] * dot(axis, axis)) / total;
  const double found = std::sqrt(square + least_square), scale = 1 / (2 * found * total);
  clear();
  double along[3] = {};
  for (const auto &[i, d, slope, weight] : slab) {
    const Vec3<double> out = d - axis;
    gradient[i] = scale * (2 * weight * out + (dot(out, out) - square) * slope);
    add3(along, gradient[i]);
  }
  sum_up(along);
  if (anchor) spread(anchor, centre, -1.0 * load3(along));
  return found;
}

} // namespace pyclathrin
