#include "kernels/patchy/sampler/moves.h"

namespace pyclathrin::patchy {
namespace {

constexpr double molecule_arm = 1.5; // a turn moves a molecule's beads about as far as a shift

Pose small_motion(RandomStream &rng, const Vec3<double> &centre, double step, double arm) {
  const Quaternion<double> turn = rng.turn_within(step / arm);
  return motion_about(centre, turn, rng.in_ball(step));
}

struct Cluster {
  std::vector<int> members;
  std::vector<Vec3<double>> shifts; // that bring each member next to the others

  bool has(int molecule) const {
    return std::find(members.begin(), members.end(), molecule) != members.end();
  }
};

// Stops as soon as it has more than `largest` members.
Cluster cluster_of(const Molecules &all, int seed, double largest) {
  Cluster cluster{{seed}, {{}}};
  for (std::size_t k = 0; k < cluster.members.size(); ++k) {
    if (static_cast<double>(cluster.members.size()) > largest) break;
    const int molecule = cluster.members[k];
    for (int bead = all.ranges[molecule].begin; bead < all.ranges[molecule].end; ++bead)
      all.near(all[bead].position, molecule, [&](int other, const Vec3<double> &d) {
        const int partner = all.beads[other].molecule;
        if (cluster.has(partner) || all.pair_energy(bead, all[bead], other, d) >= 0) return;
        cluster.members.push_back(partner);
        cluster.shifts.push_back(cluster.shifts[k] + all[bead].position + d - all[other].position);
      });
  }
  return cluster;
}

} // namespace

bool move_bead(Chain &chain, double step) {
  Molecules &all = chain.molecules;
  const int bead = chain.rng.below(all.bead_count());
  const Pose before = all[bead];
  Pose after = small_motion(chain.rng, before.position, step, 0.7) * before;
  if (all.has_pin({bead, bead + 1})) {
    const Freedom &freedom = all.freedoms[bead];
    chain.met_pin = !freedom.moves() && !freedom.turns;
    after = {before.position + freedom(after.position - before.position),
             freedom.turns ? after.turn : before.turn};
  }
  if (!chain.accept(all.contact_energy(bead, after) - all.contact_energy(bead, before),
                    all.elastic_energy(bead, after) - all.elastic_energy(bead, before)))
    return false;
  all.place(bead, after);
  return true;
}

bool move_molecule(Chain &chain, double step) {
  const int molecule = chain.rng.below(chain.molecules.count());
  const Vec3<double> centre = chain.molecules.centre(molecule);
  return chain.try_motion(molecule, small_motion(chain.rng, centre, step, molecule_arm));
}

bool move_cluster(Chain &chain, double step) {
  Molecules &all = chain.molecules;
  // A cluster of n is moved on one pick in n, so that the mean cost does not depend on its size.
  const double largest = 1 / chain.rng.uniform();
  const Cluster cluster = cluster_of(all, chain.rng.below(all.count()), largest);
  if (static_cast<double>(cluster.members.size()) > largest) return false;

  for (const int member : cluster.members)
    if (chain.meets_pin(all.ranges[member])) return false;

  std::vector<int> beads;
  std::vector<Pose> &poses = chain.trial;
  poses.clear();
  Vec3<double> centre{};
  for (std::size_t k = 0; k < cluster.members.size(); ++k) {
    const auto [begin, end] = all.ranges[cluster.members[k]];
    for (int bead = begin; bead < end; ++bead) {
      beads.push_back(bead);
      poses.push_back({all[bead].position + cluster.shifts[k], all[bead].turn});
      centre = centre + poses.back().position;
    }
  }
  centre = (1 / static_cast<double>(beads.size())) * centre;
  double radius = 0;
  for (const Pose &pose : poses) radius = std::max(radius, norm(pose.position - centre));
  const bool could_touch_its_image = 2 * radius + all.cutoff() > all.box.narrowest();
  if (could_touch_its_image) return false;

  const Pose motion = small_motion(chain.rng, centre, step, std::max(radius / 2, 1.0));
  bool joins = false;
  const auto outside_energy = [&](int bead, const Pose &pose) {
    double sum = 0;
    all.near(pose.position, all.beads[bead].molecule, [&](int other, const Vec3<double> &d) {
      if (cluster.has(all.beads[other].molecule)) return;
      const double energy = all.pair_energy(bead, pose, other, d);
      joins |= energy < 0;
      sum += energy;
    });
    return sum;
  };
  double change = 0;
  for (std::size_t k = 0; k < beads.size() && !joins; ++k) {
    poses[k] = motion * poses[k];
    change += outside_energy(beads[k], poses[k]) - outside_energy(beads[k], all[beads[k]]);
  }
  if (joins || !chain.accept(change)) return false;
  for (std::size_t k = 0; k < beads.size(); ++k) all.place(beads[k], poses[k]);
  return true;
}

bool move_in_or_out(Chain &chain, double radius) {
  const Molecules &all = chain.molecules;
  RandomStream &rng = chain.rng;
  if (all.count() < 2) return false;
  const int molecule = rng.below(all.count());
  const int target = (molecule + 1 + rng.below(all.count() - 1)) % all.count();
  const Vec3<double> from = all[all.ranges[molecule].begin].position;
  const Vec3<double> centre = all[all.ranges[target].begin].position;
  const auto is_in = [&](const Vec3<double> &p) {
    return norm(all.box.shortest(p - centre)) < radius;
  };
  const double inside = 4 * M_PI / 3 * radius * radius * radius;
  const auto volume = [&](bool in) { return in ? inside : all.box.volume() - inside; };

  const bool goes_in = rng.below(2) == 0;
  Vec3<double> to = centre + rng.in_ball(radius);
  while (is_in(to) != goes_in)
    to = goes_in ? centre + rng.in_ball(radius) : rng.in_box(all.box.size);
  return chain.try_motion(molecule, motion_about(from, rng.any_turn(), to - from),
                          volume(goes_in) / volume(is_in(from)));
}

} // namespace pyclathrin::patchy
