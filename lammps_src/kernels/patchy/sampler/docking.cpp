#include "kernels/patchy/sampler/docking.h"

namespace pyclathrin::patchy {
namespace {

constexpr Quaternion<double> half_turn{0, {0, 1, 0}};
// Proposals are normal in the shift from the ideal pose, in units of the patches' sigma, and in the
// vector part of the quaternion. Means and widths are about those of the links in a warm cage.
constexpr Vec3<double> mean_shift{-0.08, 0, -0.03}, mean_tilt{0.025, 0, -0.04};
constexpr Vec3<double> shift_width{0.09, 0.07, 0.05}, turn_width{0.04, 0.05, 0.035};
constexpr double farthest = 25; // squared widths; proposals beyond it are dropped
constexpr double release = 0.3; // the share of attempts in which a docked molecule goes anywhere

Vec3<double> over(const Vec3<double> &a, const Vec3<double> &b) {
  return {a.x / b.x, a.y / b.y, a.z / b.z};
}

// By volume and by the uniform measure of turns, which is d^3v / (pi^2 w) for the quaternion (w,
// v).
double density_of(const Pose &offset, double sigma) {
  const Vec3<double> widths = sigma * shift_width;
  const Vec3<double> a = over(offset.position - sigma * mean_shift, widths);
  const Vec3<double> b =
      over(std::copysign(1.0, offset.turn.w) * offset.turn.v - mean_tilt, turn_width);
  const double square = dot(a, a) + dot(b, b);
  if (!(square < farthest)) return 0;
  const Vec3<double> both = times(widths, turn_width);
  return std::exp(-square / 2) * std::abs(offset.turn.w) / (8 * M_PI * both.x * both.y * both.z);
}

} // namespace

Docking::Docking(Chain &chain, int inner_type, int outer_type, double pairing)
    : chain(chain), all(chain.molecules), sigma(all.law(inner_type, outer_type).c.sigma),
      epsilon(all.law(inner_type, outer_type).c.epsilon), pairing(pairing),
      first_site(all.count() + 1), site_of(all.bead_count(), -1) {
  for (int bead = 0; bead < all.bead_count(); ++bead) {
    const Bead &outer = all.beads[bead];
    if (outer.type == outer_type && outer.parent >= 0 &&
        all.beads[outer.parent].type == inner_type && site_of[outer.parent] < 0) {
      site_of[outer.parent] = static_cast<int>(sites.size());
      sites.push_back({outer.parent, bead, {}});
      sites.back().frame = frame_now(sites.back());
    }
    first_site[outer.molecule + 1] = static_cast<int>(sites.size());
  }
}

// The two beads and the ideal places of their partners make a quadrilateral, which the half turn
// maps onto itself. Its axis is normal to both diagonals.
Pose Docking::frame_now(const Site &site) const {
  const PairCoefficients &c = all.law(all.beads[site.inner].type, all.beads[site.outer].type).c;
  const Pose &inner = all[site.inner], &outer = all[site.outer];
  const double reach = c.sigma * well::core_range;
  const Vec3<double> other_outer = inner.position + reach * rotate(inner.turn, c.patch_i.direction);
  const Vec3<double> other_inner = outer.position + reach * rotate(outer.turn, c.patch_j.direction);
  const Vec3<double> a = other_inner - inner.position, b = outer.position - other_outer;
  return {0.25 * (inner.position + outer.position + other_inner + other_outer),
          frame_of(a + b, cross(a, b))};
}

bool Docking::is_taken(int site, int mover) const {
  const Vec3<double> &centre = sites[site].frame.position;
  bool taken = false;
  all.near(centre, all.beads[sites[site].inner].molecule, [&](int bead, const Vec3<double> &d) {
    if (site_of[bead] < 0 || all.beads[bead].molecule == mover) return;
    taken |= norm(d + sites[site_of[bead]].frame.position - all[bead].position) < sigma / 2;
  });
  return taken;
}

// The chance that a proposal into the site goes ahead. It does not depend on where the mover is.
double Docking::appeal(int site, int mover) const {
  if (is_taken(site, mover)) return 0;
  const int owner = all.beads[sites[site].inner].molecule;
  for (int other = first_site[owner]; other < first_site[owner + 1] && pairing < 1; ++other)
    if (other != site && is_taken(other, mover)) return 1;
  return std::min(pairing, 1.0);
}

// That of proposals into sites, at the pose that the molecule would have after `motion`.
double Docking::density(int molecule, const Pose &motion) const {
  double sum = 0;
  for (int own = first_site[molecule]; own < first_site[molecule + 1]; ++own) {
    const Pose frame = motion * sites[own].frame;
    all.near(frame.position, molecule, [&](int bead, const Vec3<double> &d) {
      if (site_of[bead] < 0) return;
      const Pose &target = sites[site_of[bead]].frame;
      const Quaternion<double> back = inverse(target.turn * half_turn);
      const Vec3<double> shift = all[bead].position - d - target.position;
      const double own_share = density_of({rotate(back, shift), back * frame.turn}, sigma);
      if (own_share > 0) sum += own_share * appeal(site_of[bead], molecule);
    });
  }
  return sum /
         static_cast<double>(sites.size() * (first_site[molecule + 1] - first_site[molecule]));
}

void Docking::attempt(int attempts, Acceptance &acceptance) {
  const int molecule = chain.rng.below(all.count());
  if (first_site[molecule] == first_site[molecule + 1]) return;
  double energy = all.contact_energy(all.ranges[molecule]);
  double present = density(molecule, {{}, {1, {}}});
  for (int k = 0; k < attempts; ++k)
    acceptance.count(chain.rng.uniform() < eagerness(energy) && jump(molecule, energy, present));
}

// The chance that an attempt goes ahead: time spent on a buried molecule is mostly lost.
double Docking::eagerness(double energy) const {
  constexpr double buried = -9; // well depths; a triskelion with one link has at most 6
  return energy < buried * epsilon ? 0.05 : 1;
}

bool Docking::jump(int molecule, double &energy, double &present_density) {
  RandomStream &rng = chain.rng;
  const int first = first_site[molecule], end = first_site[molecule + 1];
  const Pose &own = sites[first + rng.below(end - first)].frame;
  Pose to{};
  if (present_density > 0 && rng.uniform() < release) {
    to = {rng.in_box(all.box.size), rng.any_turn()};
  } else {
    const int site = rng.below(static_cast<int>(sites.size()));
    if ((site >= first && site < end) || rng.uniform() > appeal(site, molecule)) return false;
    const Site &target = sites[site];
    const Vec3<double> tilt = mean_tilt + times(turn_width, rng.normals());
    const Pose offset{sigma * (mean_shift + times(shift_width, rng.normals())),
                      {std::sqrt(std::max(1 - dot(tilt, tilt), 0.0)), tilt}};
    to = Pose{target.frame.position, target.frame.turn * half_turn} * offset;
    const bool findable = norm(to.position - all[target.inner].position) < all.cutoff();
    if (!findable || density_of(offset, sigma) == 0) return false;
  }
  const Pose motion = to * inverse(own);
  // The density of proposing a pose, from the densities of docking at the start and at that pose.
  const auto proposing = [&](double start, double end_pose) {
    return start > 0 ? release / all.box.volume() + (1 - release) * end_pose : end_pose;
  };
  double new_density = 0;
  const bool accepted = chain.try_motion(molecule, motion, energy, [&](double new_energy) {
    new_density = density(molecule, motion);
    return eagerness(new_energy) * proposing(new_density, present_density) /
           (eagerness(energy) * proposing(present_density, new_density));
  });
  if (!accepted) return false;
  present_density = new_density;
  for (int site = first; site < end; ++site) sites[site].frame = frame_now(sites[site]);
  return true;
}

} // namespace pyclathrin::patchy
