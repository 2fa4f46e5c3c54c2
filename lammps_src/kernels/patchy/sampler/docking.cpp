#include "kernels/patchy/sampler/docking.h"

namespace pyclathrin::patchy {
namespace {

constexpr Pose half_turn{{}, {0, {0, 1, 0}}};
// Means and widths are about those of the links in a warm cage.
constexpr Spread at_site{
    {-0.08, 0, -0.03}, {0.025, 0, -0.04}, {0.09, 0.07, 0.05}, {0.04, 0.05, 0.035}};
constexpr Spread in_gap{{}, {}, {0.06, 0.06, 0.06}, {0.02, 0.02, 0.02}};
constexpr double farthest = 25; // squared widths; proposals beyond it are dropped
constexpr double release = 0.3; // the share of attempts in which a docked molecule goes anywhere
// Two sites belong to one gap if they ask for poses of the root within this many sigma of each
// other, and within this cosine of half the turn between them.
constexpr double gap_reach = 1.0, gap_alignment = 0.95;

Vec3<double> over(const Vec3<double> &a, const Vec3<double> &b) {
  return {a.x / b.x, a.y / b.y, a.z / b.z};
}

Pose offset_of(const Vec3<double> &shift, const Vec3<double> &tilt) {
  return {shift, {std::sqrt(std::max(1 - dot(tilt, tilt), 0.0)), tilt}};
}

} // namespace

Pose Spread::draw(RandomStream &rng, double sigma) const {
  const Vec3<double> tilt = mean_tilt + times(turn_width, rng.normals());
  return offset_of(sigma * (mean_shift + times(shift_width, rng.normals())), tilt);
}

// By volume and by the uniform measure of turns, which is d^3v / (pi^2 w) for the quaternion (w,
// v).
double Spread::density(const Pose &offset, double sigma) const {
  const Vec3<double> widths = sigma * shift_width;
  const Vec3<double> a = over(offset.position - sigma * mean_shift, widths);
  const Vec3<double> b =
      over(std::copysign(1.0, offset.turn.w) * offset.turn.v - mean_tilt, turn_width);
  const double square = dot(a, a) + dot(b, b);
  if (!(square < farthest)) return 0;
  const Vec3<double> both = times(widths, turn_width);
  return std::exp(-square / 2) * std::abs(offset.turn.w) / (8 * M_PI * both.x * both.y * both.z);
}

Docking::Docking(Chain &chain, Target target, int inner_type, int outer_type, double pairing)
    : chain(chain), all(chain.molecules), sites(all, inner_type, outer_type), target(target),
      spread(target == Target::site ? at_site : in_gap), pairing(pairing) {}

const Pose &Docking::handle(int own) const {
  return target == Target::site ? sites[own].frame : all[all.ranges[sites[own].molecule].begin];
}

std::optional<Pose> Docking::ideal(int own, int site, const Pose &frame) const {
  return target == Target::site ? frame * half_turn : ideal_in_gap(own, site, frame);
}

// The mean of the poses that each of the links asks for.
std::optional<Pose> Docking::ideal_in_gap(int own, int site, const Pose &frame) const {
  const int mover = sites[own].molecule;
  const Pose link = half_turn * offset_of(sites.sigma * at_site.mean_shift, at_site.mean_tilt);
  const Pose motion = frame * link * inverse(sites[own].frame), first = motion * handle(own);
  Pose sum = first;
  int links = 1;
  for (int leg = sites.of(mover).begin; leg < sites.of(mover).end; ++leg) {
    if (leg == own) continue;
    sites.near((motion * sites[leg].frame).position, mover, [&](int other, const Pose &there) {
      if (other == site || sites.is_taken(other, mover)) return;
      const Pose asked = there * link * inverse(sites[leg].frame) * handle(own);
      const double cosine = (inverse(first.turn) * asked.turn).w, sign = std::copysign(1.0, cosine);
      if (std::abs(cosine) < gap_alignment ||
          norm(asked.position - first.position) > gap_reach * sites.sigma)
        return;
      sum = {sum.position + asked.position,
             {sum.turn.w + sign * asked.turn.w, sum.turn.v + sign * asked.turn.v}};
      ++links;
    });
  }
  if (links < 2) return std::nullopt;
  return Pose{(1.0 / links) * sum.position, normalised(sum.turn)};
}

// The chance that a proposal into the site goes ahead. It does not depend on where the mover is.
double Docking::appeal(int site, int mover) const {
  if (sites.is_taken(site, mover)) return 0;
  const auto [begin, end] = sites.of(sites[site].molecule);
  for (int other = begin; other < end && pairing < 1; ++other)
    if (other != site && sites.is_taken(other, mover)) return 1;
  return std::min(pairing, 1.0);
}

// That of proposals into sites, at the pose that the molecule would have after `motion`.
double Docking::density(int molecule, const Pose &motion) const {
  const auto [begin, end] = sites.of(molecule);
  double sum = 0;
  for (int own = begin; own < end; ++own) {
    const Pose frame = motion * sites[own].frame;
    sites.near(frame.position, molecule, [&](int site, const Pose &there) {
      if (sites.is_taken(site, molecule)) return;
      const std::optional<Pose> aim = ideal(own, site, there);
      if (!aim) return;
      const double share = spread.density(inverse(*aim) * motion * handle(own), sites.sigma);
      if (share > 0) sum += share * appeal(site, molecule);
    });
  }
  return sum / (static_cast<double>(sites.count()) * (end - begin));
}

void Docking::attempt(int attempts, Acceptance &acceptance) {
  const int molecule = chain.rng.below(all.count());
  if (sites.of(molecule).begin == sites.of(molecule).end) return;
  double energy = all.contact_energy(all.ranges[molecule]);
  double present = -1; // until an attempt goes ahead
  for (int k = 0; k < attempts; ++k) {
    const bool goes_ahead = chain.rng.uniform() < eagerness(energy);
    if (goes_ahead && present < 0) present = density(molecule, {{}, {1, {}}});
    acceptance.count(goes_ahead && jump(molecule, energy, present));
  }
}

// The chance that an attempt goes ahead: time spent on a buried molecule is mostly lost.
double Docking::eagerness(double energy) const {
  constexpr double buried = -9; // well depths; a triskelion with one link has at most 6
  if (energy >= buried * sites.epsilon) return 1;
  return target == Target::site ? 0.05 : 0.002;
}

// A motion that takes the site `own` to a random one, unless the attempt ends here.
std::optional<Pose> Docking::propose(int own) const {
  RandomStream &rng = chain.rng;
  const int mover = sites[own].molecule, site = rng.below(sites.count());
  if (sites[site].molecule == mover || sites.is_taken(site, mover) ||
      rng.uniform() > appeal(site, mover))
    return std::nullopt;
  const std::optional<Pose> aim = ideal(own, site, sites[site].frame);
  if (!aim) return std::nullopt;
  const Pose offset = spread.draw(rng, sites.sigma), motion = *aim * offset * inverse(handle(own));
  // `density` must find the site again.
  const Vec3<double> apart = (motion * sites[own].frame).position - all[sites[site].inner].position;
  if (norm(apart) >= all.cutoff() || spread.density(offset, sites.sigma) == 0) return std::nullopt;
  return motion;
}

bool Docking::jump(int molecule, double &energy, double &present_density) {
  RandomStream &rng = chain.rng;
  const auto [begin, end] = sites.of(molecule);
  const int own = begin + rng.below(end - begin);
  const std::optional<Pose> motion =
      present_density > 0 && rng.uniform() < release
          ? Pose{rng.in_box(all.box.size), rng.any_turn()} * inverse(handle(own))
          : propose(own);
  if (!motion) return false;
  // The density of proposing a pose, from the densities of docking at the start and at that pose.
  const auto proposing = [&](double start, double end_pose) {
    return start > 0 ? release / all.box.volume() + (1 - release) * end_pose : end_pose;
  };
  double new_density = 0;
  const bool accepted = chain.try_motion(molecule, *motion, energy, [&](double new_energy) {
    new_density = density(molecule, *motion);
    return eagerness(new_energy) * proposing(new_density, present_density) /
           (eagerness(energy) * proposing(present_density, new_density));
  });
  if (!accepted) return false;
  present_density = new_density;
  sites.update(molecule);
  return true;
}

} // namespace pyclathrin::patchy
