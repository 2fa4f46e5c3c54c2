#include "kernels/patchy/sampler/search.h"

namespace pyclathrin::patchy {
namespace {

constexpr int every_partner = 0;

std::vector<int> partners_of(const Molecules &all, int type) {
  std::vector<int> partners;
  for (int other = 1; other < all.type_count(); ++other)
    if (all.law(type, other).c.has_patches) partners.push_back(other);
  return partners;
}

bool accept_all(Chain &chain) {
  return chain.accept(chain.molecules.total_contact_energy() - chain.contact_energy);
}

} // namespace

Legs legs_of(const Molecules &all) {
  Legs legs{0, std::vector<Vec3<double>>(all.type_count())};
  for (int bead = 0; bead < all.bead_count(); ++bead) {
    if (all.beads[bead].parent < 0) continue;
    const Vec3<double> bond = all[bead].position - all[all.beads[bead].parent].position;
    legs.length = norm(bond);
    legs.directions[all.beads[bead].type] = unit(rotate(inverse(all[bead].turn), bond));
  }
  return legs;
}

template <class Attempt> void Search::tuned(Kind kind, Attempt attempt) {
  constexpr double first = 0.02, largest = 0.3, wanted = 0.3;
  TunedStep &step = state.steps[kind];
  if (step.size == 0) step.size = first;
  step.tune(attempt(step.size), wanted, largest);
}

// Gives all molecules the proposed legs, and moves their roots from the centre by `factor`.
bool Search::try_legs(Chain &chain, Legs &legs, const Legs &proposed, double factor) const {
  if (proposed.length < constraints.shortest || proposed.length > constraints.longest) return false;
  Molecules &all = chain.molecules;
  Vec3<double> centre{};
  for (const Range &range : all.ranges)
    centre = centre + (1.0 / all.count()) * all[range.begin].position;
  chain.trial = all.poses();
  for (int bead = 0; bead < all.bead_count(); ++bead) {
    const Bead &own = all.beads[bead];
    Pose pose = all[bead];
    pose.position = own.parent < 0
                        ? centre + factor * (pose.position - centre)
                        : all[own.parent].position +
                              proposed.length * rotate(pose.turn, proposed.directions[own.type]);
    all.place(bead, pose);
  }
  const bool accepted = accept_all(chain);
  if (accepted) legs = proposed;
  else all.place({0, all.bead_count()}, chain.trial.data());
  return accepted;
}

// Turns the patch of `type` that attracts `partner`; or, for every partner, its twist vector.
bool Search::try_vector(Chain &chain, int type, int partner, double step) const {
  Molecules &all = chain.molecules;
  const std::vector<int> partners = partners_of(all, type);
  std::vector<PairLaw> before;
  before.reserve(partners.size());
  for (const int other : partners) before.push_back(all.law(type, other).c);
  std::vector<PairLaw> after = before;
  const Quaternion<double> change = chain.rng.turn_within(step);
  Vec3<double> twist_vector = before.front().patch_i.twist;
  if (partner == every_partner) twist_vector = unit(rotate(change, twist_vector));
  for (std::size_t k = 0; k < partners.size(); ++k)
    if (partners[k] == partner)
      after[k].patch_i.direction = unit(rotate(change, after[k].patch_i.direction));
  if (type == constraints.across) {
    const Vec3<double> normal = cross(after[0].patch_i.direction, after[1].patch_i.direction);
    twist_vector = unit(dot(normal, twist_vector) * normal);
  }
  for (std::size_t k = 0; k < partners.size(); ++k) {
    after[k].patch_i.twist = twist_vector;
    const auto closeness = [](const Patch &p) { return std::abs(dot(p.direction, p.twist)); };
    const double limit = std::max(std::cos(constraints.apart), closeness(before[k].patch_i));
    if (!(closeness(after[k].patch_i) <= limit)) return false;
  }
  const auto apply = [&](const std::vector<PairLaw> &laws) {
    for (std::size_t k = 0; k < partners.size(); ++k) all.set_law(type, partners[k], laws[k]);
  };
  apply(after);
  const bool accepted = accept_all(chain);
  if (!accepted) apply(before);
  return accepted;
}

void Search::sweep(Chain &chain) {
  Molecules &all = chain.molecules;
  RandomStream &rng = chain.rng;
  if (chain.contact_energy < constraints.release) state.released = 1;
  for (int molecule = 0; molecule < all.count(); ++molecule) {
    const int root = all.ranges[molecule].begin;
    tuned(turn, [&](double step) {
      return chain.try_motion(molecule,
                              motion_about(all[root].position, rng.turn_within(step), {}));
    });
    if (state.released)
      tuned(shift,
            [&](double step) { return chain.try_motion(molecule, {rng.in_ball(step), {1, {}}}); });
  }

  Legs legs = legs_of(all);
  tuned(scale,
        [&](double step) { return try_legs(chain, legs, Legs(legs), std::exp(rng.within(step))); });
  for (const bool with_cage : {false, true})
    tuned(length, [&](double step) {
      const double factor = std::exp(rng.within(step));
      return try_legs(chain, legs, {factor * legs.length, legs.directions}, with_cage ? factor : 1);
    });
  const int first_type = all.beads[1].type;
  for (int type = 1; type < all.type_count(); ++type) {
    if (norm(legs.directions[type]) > 0)
      tuned(direction, [&](double step) {
        Legs proposed = legs;
        Vec3<double> &vector = proposed.directions[type];
        Quaternion<double> change = rng.turn_within(step);
        if (type == first_type)
          change = normalised({1, rng.within(step / 2) * unit(cross(vector, constraints.axis))});
        vector = unit(rotate(change, vector));
        return try_legs(chain, legs, proposed, 1);
      });
    const std::vector<int> partners = partners_of(all, type);
    for (const int partner : partners)
      tuned(patch, [&](double step) { return try_vector(chain, type, partner, step); });
    if (!partners.empty() && type != constraints.across)
      tuned(twist, [&](double step) { return try_vector(chain, type, every_partner, step); });
  }
}

} // namespace pyclathrin::patchy
