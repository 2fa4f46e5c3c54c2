// The Monte Carlo moves of clicks.
#include "kernels/segmented/coat.h"

namespace pyclathrin::segmented {

void Coat::bind(int adaptor, int bead, int partner) {
  int &own = adaptors[adaptor].beads[bead].partner;
  if (own != unbound) holder(bead, own) = unbound;
  own = partner;
  if (own != unbound) holder(bead, own) = adaptor;
}

int Coat::count_clicked(int bead) const {
  int count = 0;
  for (const Adaptor &adaptor : adaptors) count += adaptor.beads[bead].partner != unbound;
  return count;
}

// Eq. 18.
void Coat::click(int a, int bead, RandomStream &rng) {
  const Adaptor &adaptor = adaptors[a];
  const auto &[strength, radius] = parameters.clicks[bead];
  if (radius == 0 || (bead == core && !sheet.surface)) return;
  if (parameters.locked && bead == beta1 && adaptor.beads[core].partner == unbound) return;
  const bool must_hold =
      parameters.locked && bead == core && adaptor.beads[beta1].partner != unbound;
  choices.clear();
  if (adaptor.beads[bead].partner != unbound) choices.push_back(adaptor.beads[bead].partner);
  if (bead != core) list_vacant_sites(adaptor, bead);
  else
    sheet.near(adaptor.beads[core].position, radius, [&](int node, const Vec3<double> &) {
      if (node_holders[node] == unbound) choices.push_back(node);
    });
  if (choices.empty()) return;
  const auto count = static_cast<int>(choices.size());
  const bool free = !must_hold && rng.uniform() * (1 + count * std::exp(strength)) < 1;
  bind(a, bead, free ? unbound : choices[rng.below(count)]);
}

bool Coat::try_place(int a, int bead, const Vec3<double> &position, double threshold,
                     const Forces &outside) {
  Adaptor &adaptor = adaptors[a];
  Bead &own = adaptor.beads[bead];
  const Bead old = own;
  threshold += linker_energy(adaptor) + old.wall;
  if (!outside.beads.empty())
    threshold += dot(outside.beads[beads_per_adaptor * a + bead], position - old.position);
  own.position = position;
  own.wall = wall_energy(adaptor, bead);
  if (linker_energy(adaptor) + own.wall < threshold) return true;
  own = old;
  return false;
}

// The core keeps its offset from the node. The odds make up for unequal numbers of neighbours.
bool Coat::try_jump(int a, RandomStream &rng, const Forces &outside) {
  const Bead &own = adaptors[a].beads[core];
  const mesh::Surface &surface = *sheet.surface;
  choices.clear();
  surface.around(own.partner, [&](int h) { choices.push_back(surface.target(h)); });
  const auto neighbours = static_cast<int>(choices.size());
  const int node = choices[rng.below(neighbours)];
  if (node_holders[node] != unbound) return false;
  const Vec3<double> hop = box.shortest(sheet.nodes[node] - sheet.nodes[own.partner]);
  const double odds = static_cast<double>(neighbours) / surface.triangles_at(node);
  if (!try_place(a, core, own.position + hop, rng.metropolis_threshold(odds), outside))
    return false;
  bind(a, core, node);
  return true;
}

// Beads are drawn whatever their state, so that the odds of a move and of its reverse are equal.
void Coat::rebind(double time, RandomStream &rng, const Forces &outside) {
  const auto count = static_cast<int>(adaptors.size()), beads = beads_per_adaptor * count;
  if (count == 0) return;
  if (!triskelia.empty()) list_neighbours();
  for (auto left = rng.rounded(parameters.click_rate * time * beads); left > 0; --left) {
    const int drawn = rng.below(beads);
    click(drawn / beads_per_adaptor, drawn % beads_per_adaptor, rng);
  }
  for (auto left = rng.rounded(parameters.reshuffle_rate * time * beads); left > 0; --left) {
    const int drawn = rng.below(beads), bead = drawn % beads_per_adaptor;
    const int a = drawn / beads_per_adaptor;
    const Bead &own = adaptors[a].beads[bead];
    if (own.partner == unbound) continue;
    const Vec3<double> site = own.position + box.shortest(anchor(bead, own.partner) - own.position);
    const Vec3<double> position = site + rng.in_ball(parameters.clicks[bead].radius);
    counts.reshuffles.count(try_place(a, bead, position, rng.metropolis_threshold(), outside));
  }
  for (auto left = rng.rounded(parameters.jump_rate * time * count); left > 0; --left)
    if (const int a = rng.below(count); adaptors[a].beads[core].partner != unbound)
      counts.jumps.count(try_jump(a, rng, outside));
}

} // namespace pyclathrin::segmented
