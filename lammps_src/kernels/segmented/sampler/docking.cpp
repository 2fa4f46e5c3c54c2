// A triskelion goes anywhere in the box, or onto a leg of another, and takes its adaptors along. To
// and from the reservoir it takes only passengers: adaptors that hold nothing but its ankles.
#include "kernels/segmented/sampler/sampler.h"

#include <utility>

namespace pyclathrin::segmented {
namespace {

constexpr double share_anywhere = 0.3; // of the proposals

// The spread of a docked segment's middle, and of the vector part of a turn (1, v) about it.
struct Spread {
  double shift, turn;
};
constexpr Spread spreads[] = {{0.035, 0.025}, {0.08, 0.06}};

double gaussian(const Vec3<double> &value, double width) {
  const double scale = 1 / (std::sqrt(2 * pi) * width);
  return scale * scale * scale * std::exp(-dot(value, value) / (2 * width * width));
}

} // namespace

// It docks onto one of `others` triskelia, which are numbered without `skipped`.
void Sampler::propose_pose(Triskelion &triskelion, int others, int skipped,
                           RandomStream &rng) const {
  if (others == 0 || given.eps == 0 || rng.uniform() < share_anywhere) {
    triskelion.centre = rng.in_box(coat.box.size);
    triskelion.turn = rng.any_turn();
    triskelion.axes = axes_of(triskelion.turn);
  } else {
    int t = rng.below(others);
    t += t >= skipped;
    const int leg = rng.below(legs), own = rng.below(legs);
    const Spread &spread = spreads[rng.below(std::size(spreads))];
    triskelion.turn = coat.triskelia[t].turn * dimer_turns[leg][own] *
                      normalised(Quaternion<double>{1, spread.turn * rng.normals()});
    triskelion.axes = axes_of(triskelion.turn);
    triskelion.centre = coat.triskelia[t].centre + layouts[t].middle[leg] +
                        spread.shift * rng.normals() -
                        triskelion.axes.to_lab(given.shape.middle[own]);
  }
  triskelion.gap = coat.sheet.gap_of(coat.site_of(triskelion, hub_site));
  triskelion.wall = coat.wall_energy(triskelion);
}

// That of `propose_pose`, for each volume, with all orientations together counting as one.
double Sampler::pose_density(const Triskelion &triskelion, int others) const {
  const double anywhere = 1 / coat.box.volume();
  if (others == 0 || given.eps == 0) return anywhere;
  constexpr double range = 10 * spreads[1].shift; // where the density is below rounding
  Vec3<double> middles[legs];
  for (int own = 0; own < legs; ++own)
    middles[own] = triskelion.axes.to_lab(given.shape.middle[own]);
  double sum = 0;
  cells.near(
      triskelion.centre, 2 * norm(middles[0]) + range, [&](int t) { return moving[t]; },
      [&](int t, const Vec3<double> &apart) {
        for (int k = 0; k < legs * legs; ++k) {
          const int leg = k / legs, own = k % legs;
          const Vec3<double> shift = middles[own] - apart - layouts[t].middle[leg];
          if (dot(shift, shift) > range * range) continue;
          const Quaternion<double> turn =
              inverse(coat.triskelia[t].turn * dimer_turns[leg][own]) * triskelion.turn;
          if (std::abs(turn.w) < 0.1) continue;
          // Uniform orientations have the density w⁴ / π² in v.
          const double uniform = turn.w * turn.w * turn.w * turn.w / (pi * pi);
          for (const Spread &spread : spreads)
            sum += gaussian(shift, spread.shift) * gaussian((1 / turn.w) * turn.v, spread.turn) /
                   uniform;
        }
      });
  const double choices = static_cast<double>(std::size(spreads)) * legs * legs * others;
  return share_anywhere * anywhere + (1 - share_anywhere) * sum / choices;
}

// Without its passengers. A triskelion that is in the box must be marked as `moving`.
double Sampler::log_weight(const Triskelion &triskelion, int others) {
  const double segments =
      segment_energy_at(triskelion.centre, Layout(given.shape, triskelion.axes));
  return -triskelion.wall - segments - std::log(pose_density(triskelion, others));
}

// Fills `riders`. Returns false if the triskelion is tied down, or where no proposal would put it.
bool Sampler::list_passengers(int t) {
  const Triskelion &own = coat.triskelia[t];
  riders.clear();
  for (int site = 0; site < click_sites; ++site) {
    if (own.held[site] == unbound) continue;
    const Adaptor &adaptor = coat.adaptors[own.held[site]];
    if (adaptor.beads[core].partner != unbound || adaptor.beads[beta1].partner != unbound)
      return false;
    riders.push_back({own.held[site], adaptor});
  }
  return is_on_its_side(own);
}

// Two tests in a row: first of the triskelion alone, and then of its adaptors, which are grown anew
// from the same toes and ankles.
bool Sampler::try_dock(RandomStream &rng) {
  const int others = static_cast<int>(coat.triskelia.size()) - 1, t = rng.below(others + 1);
  const Triskelion old = coat.triskelia[t];
  if (!list_rooted(t) || !is_on_its_side(old)) return false;
  Triskelion moved = old;
  propose_pose(moved, others, t, rng);
  moving[t] = 1;
  const double gain = log_weight(moved, others) - log_weight(old, others);
  moving[t] = 0;
  if (!(gain + rng.metropolis_threshold() > 0)) return false;

  const auto take = [&](const Triskelion &pose) {
    coat.triskelia[t] = pose;
    std::fill_n(coat.triskelia[t].held, click_sites, unbound);
    lay_out(t);
  };
  for (const Rider &rider : riders) set_holders(rider.before, unbound);
  take(moved);
  const double weight = regrow_riders(false, rng);
  take(old);
  const bool accepted = weight > 0 && rng.uniform() * regrow_riders(true, rng) < weight;
  if (accepted) take(moved);
  for (const auto &[a, before] : riders) {
    if (!accepted) coat.adaptors[a] = before;
    set_holders(coat.adaptors[a], a);
  }
  return accepted;
}

// That an ankle of a triskelion in the reservoir holds an adaptor.
double Sampler::dressing_odds() const {
  return std::max(given.concentrations[adaptor_species], 0.0) * click_volumes[beta2];
}

bool Sampler::try_add_triskelion(RandomStream &rng) {
  const auto t = static_cast<int>(coat.triskelia.size());
  Triskelion added;
  propose_pose(added, t, t, rng);
  const double odds = dressing_odds();
  const double activity =
      given.concentrations[triskelion_species] * std::pow(1 + odds, given.clicking_legs);
  double threshold = rng.metropolis_threshold(activity / (t + 1)) + log_weight(added, t);
  riders.clear();
  for (int site = legs; site < legs + given.clicking_legs && threshold > 0; ++site) {
    if (rng.uniform() * (1 + odds) < 1) continue;
    added.held[site] = static_cast<int>(coat.adaptors.size() + riders.size());
    Adaptor &adaptor = riders.emplace_back().before;
    adaptor.gap = added.gap;
    adaptor.beads[beta2].partner = click_sites * t + site;
    Vec3<double> place = coat.site_of(added, site) + rng.in_ball(given.clicks[beta2].radius);
    for (const int k : {beta2, beta1, core}) {
      adaptor.beads[k].position = place;
      threshold -= adaptor.beads[k].wall = coat.wall_energy(adaptor, k);
      if (k != core) place = place + relaxed_span(given.linkers[k - 1], rng);
    }
  }
  if (!(threshold > 0)) return false;
  coat.triskelia.push_back(added);
  for (const Rider &rider : riders) coat.adaptors.push_back(rider.before);
  lay_out(t);
  return exchanged = true;
}

bool Sampler::try_remove_triskelion(RandomStream &rng) {
  const int last = static_cast<int>(coat.triskelia.size()) - 1, t = rng.below(last + 1);
  const double odds = dressing_odds();
  if (last < 0 || !list_passengers(t) || (odds == 0 && !riders.empty())) return false;
  const double activity =
      given.concentrations[triskelion_species] * std::pow(1 + odds, given.clicking_legs);
  moving[t] = 1;
  double threshold =
      rng.metropolis_threshold((last + 1) / activity) - log_weight(coat.triskelia[t], last);
  moving[t] = 0;
  for (const Rider &rider : riders)
    threshold += rider.before.beads[beta1].wall + rider.before.beads[beta2].wall;
  if (!(threshold > 0)) return false;
  for (int &holder : coat.triskelia[t].held)
    if (holder != unbound) coat.remove_adaptor(std::exchange(holder, unbound));
  coat.remove_triskelion(t);
  cells.remove(last);
  if (t < last) lay_out(t);
  return exchanged = true;
}

} // namespace pyclathrin::segmented
