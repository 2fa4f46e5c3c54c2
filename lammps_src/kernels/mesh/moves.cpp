#include "kernels/mesh/moves.h"

#include <algorithm>

namespace pyclathrin::mesh {
namespace {

int random_inner_edge(const Surface &surface, RandomStream &rng) {
  for (;;) {
    const unsigned drawn = rng.below(3 * surface.triangle_count());
    const auto h = static_cast<int>(drawn + drawn / 3);
    if (surface.border_count() == 0 || surface.twin(h) != none) return h;
  }
}

void count_quadrilateral(const Surface &surface, LocalEnergy &energy, int h, double sign) {
  energy.count_crease(h, sign);
  for (const int half : {h, surface.twin(h)}) {
    energy.count_triangle(Surface::triangle_of(half), sign);
    energy.count_crease(Surface::next(half), sign);
    energy.count_crease(Surface::previous(half), sign);
  }
}

void count_star(const Surface &surface, LocalEnergy &energy, int v, double sign) {
  surface.around(v, [&](int h) {
    energy.count_triangle(Surface::triangle_of(h), sign);
    energy.count_edge(h, sign);
    energy.count_edge(Surface::next(h), sign);
    if (surface.twin(Surface::previous(h)) == none) energy.count_edge(Surface::previous(h), sign);
  });
}

// For an edge whose other diagonal is short enough.
bool try_flip(const Sampling &sampling, int h, int fewest_edges) {
  auto &[surface, snapshot, energy, rng, edits] = sampling;
  const int c = surface.apex(h), d = surface.apex(surface.twin(h));
  const int a = surface.origin(h), b = surface.target(h);
  const double threshold = rng.metropolis_threshold() - energy.tether(c, d) + energy.tether(a, b);
  if (threshold < -energy.largest_gain({a, b, c, d}) || surface.linked(c, d)) return false;
  // An inner vertex with three edges cannot lose one, as its neighbours are linked.
  if (fewest_edges > 3)
    for (const int v : {a, b})
      if (!surface.on_border(v) && surface.triangles_at(v) <= fewest_edges) return false;

  energy.begin();
  count_quadrilateral(surface, energy, h, -1);
  surface.flip(h);
  count_quadrilateral(surface, energy, h, 1);
  // A second test, after the first, keeps detailed balance and spares most flips the dear term.
  const auto &contact = energy.contact_energy;
  if (!(energy.change() < threshold) || (contact && !(contact({d, c, a}) + contact({c, d, b}) -
                                                          contact({a, b, c}) - contact({b, a, d}) <
                                                      rng.metropolis_threshold()))) {
    surface.flip(h);
    return false;
  }
  energy.commit();
  edits.push_back({Edit::flip, {a, b, c, d}});
  return true;
}

} // namespace

// Most edges are refused for the length of the other diagonal. A batch of them is sifted without
// branches, and what is left of it after a flip is drawn again.
void try_flips(const Sampling &sampling, std::int64_t attempts, int fewest_edges,
               Acceptance &acceptance) {
  constexpr int batch = 32;
  const Surface &surface = sampling.surface;
  acceptance.tried += static_cast<double>(attempts);
  while (attempts > 0) {
    auto count = static_cast<int>(std::min<std::int64_t>(attempts, batch));
    int edges[batch] = {};
    for (int k = 0; k < count; ++k) edges[k] = random_inner_edge(surface, sampling.rng);
    std::uint32_t open = 0;
    for (int k = 0; k < count; ++k) {
      const int c = surface.apex(edges[k]), d = surface.apex(surface.twin(edges[k]));
      open |= static_cast<std::uint32_t>(sampling.energy.can_link(c, d)) << k;
    }
    // Taking a flip back renumbers half-edges, so each is noted by its ends.
    int from[batch], to[batch];
    for (std::uint32_t bits = open; bits != 0; bits &= bits - 1) {
      const int k = __builtin_ctz(bits);
      from[k] = surface.origin(edges[k]);
      to[k] = surface.target(edges[k]);
    }
    for (; open != 0; open &= open - 1) {
      const int k = __builtin_ctz(open);
      const bool in_place =
          surface.origin(edges[k]) == from[k] && surface.target(edges[k]) == to[k];
      if (!try_flip(sampling, in_place ? edges[k] : surface.half_edge(from[k], to[k]),
                    fewest_edges))
        continue;
      acceptance.accepted += 1;
      count = k + 1;
      break;
    }
    attempts -= count;
  }
}

bool try_shift(const Sampling &sampling, int v, const Vec3<double> &shift, double threshold) {
  auto &[surface, snapshot, energy, rng, edits] = sampling;
  Vertex &vertex = snapshot.vertices[v];
  const Vertex before = vertex;
  const double along[] = {shift.x, shift.y, shift.z};
  const Vertex after{before.position + shift, before.height + along[snapshot.axis],
                     before.curvature};
  energy.begin();
  vertex = after;
  count_star(surface, energy, v, 1);
  vertex = before;
  if (energy.is_impossible()) return false;
  count_star(surface, energy, v, -1);
  if (!(energy.change() < threshold)) return false;
  energy.commit();
  vertex = after;
  return true;
}

} // namespace pyclathrin::mesh
