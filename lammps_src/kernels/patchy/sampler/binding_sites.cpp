#include "kernels/patchy/sampler/binding_sites.h"

namespace pyclathrin::patchy {

BindingSites::BindingSites(const Molecules &all, int inner_type, int outer_type)
    : sigma(all.law(inner_type, outer_type).c.sigma),
      epsilon(all.law(inner_type, outer_type).c.epsilon), all(all), first_site(all.count() + 1),
      site_of(all.bead_count(), -1) {
  for (int bead = 0; bead < all.bead_count(); ++bead) {
    const Bead &outer = all.beads[bead];
    if (outer.type == outer_type && outer.parent >= 0 &&
        all.beads[outer.parent].type == inner_type && site_of[outer.parent] < 0) {
      site_of[outer.parent] = count();
      sites.push_back({outer.parent, bead, outer.molecule, {}});
      sites.back().frame = frame_now(sites.back());
    }
    first_site[outer.molecule + 1] = count();
  }
  occupants.resize(sites.size());
}

void BindingSites::update(int molecule) {
  for (int site = of(molecule).begin; site < of(molecule).end; ++site)
    sites[site].frame = frame_now(sites[site]);
  ++revision;
}

// The two beads and the ideal places of their partners make a quadrilateral, which the half turn
// maps onto itself. Its axis is normal to both diagonals.
Pose BindingSites::frame_now(const Site &site) const {
  const PairCoefficients &c = all.law(all.beads[site.inner].type, all.beads[site.outer].type).c;
  const Pose &inner = all[site.inner], &outer = all[site.outer];
  const double reach = c.sigma * well::core_range;
  const Vec3<double> other_outer = inner.position + reach * rotate(inner.turn, c.patch_i.direction);
  const Vec3<double> other_inner = outer.position + reach * rotate(outer.turn, c.patch_j.direction);
  const Vec3<double> a = other_inner - inner.position, b = outer.position - other_outer;
  return {0.25 * (inner.position + outer.position + other_inner + other_outer),
          frame_of(a + b, cross(a, b))};
}

void BindingSites::find_occupant(int site) const {
  const Vec3<double> &centre = sites[site].frame.position;
  int found = nobody;
  near(centre, sites[site].molecule, [&](int other, const Pose &frame) {
    if (norm(frame.position - centre) >= sigma / 2) return;
    const int molecule = sites[other].molecule;
    found = found == nobody || found == molecule ? molecule : several;
  });
  occupants[site] = {found, revision};
}

} // namespace pyclathrin::patchy
