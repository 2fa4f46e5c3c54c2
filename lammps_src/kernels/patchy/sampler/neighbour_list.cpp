#include "kernels/patchy/sampler/neighbour_list.h"

namespace pyclathrin::patchy {
namespace {

constexpr double skin = 0.7;
constexpr double lookout = 6; // how far beyond their range a molecule looks for others

// Calls visit(image) for each image of the shortest separation `d` that is within `range`. In a
// narrow box, two molecules can touch through more than one.
template <class Visit>
void for_images_within(const PeriodicBox &box, const Vec3<double> &d, double range, Visit visit) {
  const auto most = static_cast<int>(std::lround(range / box.narrowest()));
  for (int a = -most; a <= most; ++a)
    for (int b = -most; b <= most; ++b)
      for (int c = -most; c <= most; ++c) {
        const Vec3<double> image = d + times(box.size, Vec3<double>{1.0 * a, 1.0 * b, 1.0 * c});
        if (dot(image, image) < range * range) visit(image);
      }
}

} // namespace

bool NeighbourList::is_stale(const Molecules &all, const double *positions) const {
  if (when_listed.empty()) return true;
  for (int molecule = 0; molecule < all.count(); ++molecule) {
    double farthest = 0;
    for (long bead = all.ranges[molecule].begin; bead < all.ranges[molecule].end; ++bead) {
      const Vec3<double> d = load3(positions + 3 * bead) - when_listed[bead];
      farthest = std::max(farthest, dot(d, d));
    }
    if (farthest > balls[molecule].skin * balls[molecule].skin) return true;
  }
  return false;
}

bool NeighbourList::update(const Molecules &all, const double *positions) {
  if (!is_stale(all, positions)) return true;
  when_listed.resize(all.bead_count());
  balls.assign(all.count(), {0, (skin + lookout) / 2});
  double widest = 0;
  for (long bead = 0; bead < all.bead_count(); ++bead) {
    const int molecule = all.beads[bead].molecule;
    when_listed[bead] = load3(positions + 3 * bead);
    const double arm = norm(when_listed[bead] - when_listed[all.ranges[molecule].begin]);
    balls[molecule].radius = std::max(balls[molecule].radius, arm);
    widest = std::max(widest, arm);
  }
  if (!(widest < all.box.narrowest())) return false;
  pairs.reset(all.type_count() * all.type_count());
  images.clear();
  const double range = 2 * widest + all.cutoff() + skin + lookout;
  roots.reset(all.box, range, all.count());
  for (int first = 0; first < all.count(); ++first) {
    const Vec3<double> &here = when_listed[all.ranges[first].begin];
    roots.near(
        here, range, [](int) { return false; },
        [&](int second, const Vec3<double> &d) {
          for_images_within(all.box, d, range, [&](const Vec3<double> &image) {
            list_molecules(all, first, second,
                           here + image - when_listed[all.ranges[second].begin]);
          });
        });
    roots.place(first, here);
  }
  return true;
}

// `shift` takes the second molecule to the image that is meant.
void NeighbourList::list_molecules(const Molecules &all, int first, int second,
                                   const Vec3<double> &shift) {
  const Range own = all.ranges[first], others = all.ranges[second];
  const Vec3<double> root = when_listed[own.begin] - shift;
  const double reach = balls[first].radius + all.cutoff();
  const double gap = norm(root - when_listed[others.begin]) - balls[second].radius - reach;
  for (const int molecule : {first, second})
    balls[molecule].skin = std::min(balls[molecule].skin, std::max(gap, skin) / 2);
  if (gap > skin) return;
  const double range = all.cutoff() + skin;
  for (int other = others.begin; other < others.end; ++other) {
    const Vec3<double> there = when_listed[other] + shift, out = when_listed[other] - root;
    if (dot(out, out) > (reach + skin) * (reach + skin)) continue;
    facing.resize(own.end - own.begin);
    int count = 0;
    for (int bead = own.begin; bead < own.end; ++bead) {
      const Vec3<double> d = there - when_listed[bead];
      facing[count] = bead;
      count += dot(d, d) < range * range; // no branch: it would be mispredicted
    }
    for (int k = 0; k < count; ++k) add(all, facing[k], other, shift);
  }
}

void NeighbourList::add(const Molecules &all, int bead, int other, const Vec3<double> &shift) {
  const int type = all.beads[bead].type, other_type = all.beads[other].type;
  const Vec3<double> d = when_listed[other] + shift - when_listed[bead];
  const double range = all.law(type, other_type).c.cutoff() + skin;
  if (dot(d, d) > range * range) return;
  if (dot(shift, shift) > all.cutoff() * all.cutoff()) {
    images.push_back({other, shift});
    other = all.bead_count() + static_cast<int>(images.size()) - 1;
  }
  if (type <= other_type) pairs.add(type * all.type_count() + other_type, bead, other);
  else pairs.add(other_type * all.type_count() + type, other, bead);
}

} // namespace pyclathrin::patchy
