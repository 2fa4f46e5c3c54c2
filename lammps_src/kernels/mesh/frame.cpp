#include "kernels/mesh/frame.h"

#include <algorithm>
#include <iterator>

namespace pyclathrin::mesh {
namespace {

// The border edges that are opposite `v` in its triangles: how many, and the one of number `pick`.
struct Bases {
  int count = 0, picked = none;

  Bases(const Surface &surface, int v, int pick = 0) {
    surface.around(v, [&](int h) {
      if (surface.twin(Surface::next(h)) == none && count++ == pick) picked = Surface::next(h);
    });
  }
};

// The triangle that `v` tops, with the border edge `base`.
void count_covered(const Sampling &sampling, int base, double sign) {
  sampling.energy.count_triangle(Surface::triangle_of(base), sign);
  for (const int h : {base, Surface::next(base), Surface::previous(base)})
    sampling.energy.count_edge(h, sign);
}

// The two border edges of `v`, with that triangle gone.
void count_bare(const Sampling &sampling, int v, double sign) {
  sampling.energy.count_edge(sampling.surface.out(v), sign);
  sampling.energy.count_edge(sampling.surface.border_edge_into(v), sign);
}

// One of `count` triangles is proposed, but the reverse move has only one choice.
bool try_peel(const Frame &frame, const Sampling &sampling, int v) {
  auto &[surface, snapshot, energy, rng, edits] = sampling;
  const double held = frame.border_energy + frame.wall_at(snapshot.vertices[v].position);
  if (!(held < HUGE_VAL)) return false;
  const int count = Bases(surface, v).count;
  if (count == 0) return false;
  const int base = Bases(surface, v, rng.below(count)).picked;
  const Edit edit{Edit::peel, {surface.origin(base), surface.target(base), v, v}};
  energy.begin();
  count_covered(sampling, base, -1);
  surface.peel(base);
  count_bare(sampling, v, 1);
  if (!(energy.change() + held < rng.metropolis_threshold(count))) {
    surface.fill(v);
    return false;
  }
  energy.commit();
  edits.push_back(edit);
  return true;
}

bool try_fill(const Frame &frame, const Sampling &sampling, int v) {
  auto &[surface, snapshot, energy, rng, edits] = sampling;
  const int a = surface.origin(surface.border_edge_into(v)), b = surface.target(surface.out(v));
  if (!energy.can_link(a, b) || surface.linked(a, b)) return false;
  const double held = frame.border_energy + frame.wall_at(snapshot.vertices[v].position);
  energy.begin();
  count_bare(sampling, v, -1);
  const int base = surface.fill(v);
  count_covered(sampling, base, 1);
  if (!(energy.change() - held < rng.metropolis_threshold(1.0 / Bases(surface, v).count))) {
    surface.peel(base);
    return false;
  }
  energy.commit();
  edits.push_back({Edit::fill, {v, a, b, b}});
  return true;
}

// Gives up once the sum reaches `limit`.
double wall_sum(const Frame &frame, const std::vector<Vec3<double>> &places, double limit) {
  double sum = 0;
  for (auto place = places.begin(); place != places.end() && sum < limit; ++place)
    sum += frame.wall_at(*place);
  return sum;
}

// The beads whose energy may change while the inset is within `margin` of where they were listed.
class NearBeads {
public:
  NearBeads(const std::vector<Vec3<double>> &beads, double margin) : beads(beads), margin(margin) {}

  void cover(const Frame &frame, double step) {
    if (std::abs(frame.inset - listed_at) + step <= margin) return;
    listed_at = frame.inset;
    // No face of the zone moves faster than the frame, but a corner does.
    const double reach = frame.zone.range() + std::sqrt(2.0) * margin;
    const Ring core = frame.zone_core();
    near.clear();
    std::copy_if(beads.begin(), beads.end(), std::back_inserter(near), [&](const auto &r) {
      const Vec3<double> beyond = core.overhang(r);
      return dot(beyond, beyond) < reach * reach;
    });
    energy = energy_at(frame);
  }

  double energy_at(const Frame &frame) const {
    if (near.empty()) return 0;
    const Ring core = frame.zone_core();
    double sum = 0;
    for (const auto &r : near) sum += frame.zone.repulsion(core.overhang(r)).value;
    return sum;
  }

  double energy = 0;

private:
  const std::vector<Vec3<double>> &beads;
  std::vector<Vec3<double>> near;
  double margin, listed_at = HUGE_VAL;
};

} // namespace

Vec3<double> Ring::overhang(const Vec3<double> &r) const {
  const double u = std::abs(r.x) - inner_x, v = std::abs(r.y) - inner_y;
  Vec3<double> beyond{std::max(u - width, 0.0), std::max(v - width, 0.0),
                      std::max(std::abs(r.z) - half_height, 0.0)};
  if (const double inside = std::max(u, v); inside < 0) (u > v ? beyond.x : beyond.y) = inside;
  const auto side = [](double value) { return std::copysign(1.0, value); };
  return {side(r.x) * beyond.x, side(r.y) * beyond.y, side(r.z) * beyond.z};
}

ValueAndSlope<double> Zone::repulsion(const Vec3<double> &beyond) const {
  const double squared = dot(beyond, beyond);
  if (squared >= range() * range()) return {0, 0};
  if (squared == 0) return {HUGE_VAL, 0};
  return well::repulsion(epsilon, sigma, 1 / std::sqrt(squared));
}

Vec3<double> Frame::overhang(const Vec3<double> &x) const {
  const double gap = inset + half_width;
  return Ring{half_box.x - gap, half_box.y - gap, 2 * half_width, half_height}.overhang(x - centre);
}

// A ring of width w round a hole of half-sides a and b covers 4 w (a + b + w).
Ring Frame::zone_core() const {
  const double least = zone.inward + zone.outward, gap = inset + zone.inward;
  const double area = 4 * least * (half_box.x + half_box.y - least);
  const double a = half_box.x - gap, b = half_box.y - gap;
  const double width = (std::sqrt((a + b) * (a + b) + area) - (a + b)) / 2;
  return {a + zone.sigma, b + zone.sigma, width - 2 * zone.sigma, zone.half_height - zone.sigma};
}

double Frame::wall_at(const Vec3<double> &x) const {
  const Vec3<double> beyond = overhang(x);
  const double squared = dot(beyond, beyond);
  if (squared == 0) return 0;
  return squared < wall.end() * wall.end() ? wall_law(wall, sqrt(squared)).value : HUGE_VAL;
}

double Frame::inset_of(const Vec3<double> &x) const {
  return std::min(half_box.x - std::abs(x.x - centre.x), half_box.y - std::abs(x.y - centre.y));
}

bool Frame::fits() const {
  const double reach = half_width + wall.range;
  return inset >= reach && inset <= std::min(half_box.x, half_box.y) - reach &&
         half_height + wall.range <= half_box.z;
}

std::vector<std::vector<int>> border_loops(const Surface &surface) {
  std::vector<std::vector<int>> loops;
  std::vector<char> seen(surface.vertex_count());
  for (int first = 0; first < surface.vertex_count(); ++first) {
    if (seen[first] || !surface.on_border(first)) continue;
    loops.emplace_back();
    for (int v = first; !seen[v]; v = surface.target(surface.out(v))) {
      seen[v] = 1;
      loops.back().push_back(v);
    }
  }
  return loops;
}

bool fit_frame(Frame &frame, const Snapshot &snapshot, const std::vector<int> &border) {
  std::vector<Vec3<double>> places;
  double least = HUGE_VAL, most = -HUGE_VAL;
  for (const int v : border) {
    places.push_back(snapshot.vertices[v].position);
    least = std::min(least, frame.inset_of(places.back()));
    most = std::max(most, frame.inset_of(places.back()));
  }
  // Outwards from the middle, so that the middle wins a tie.
  constexpr int grid = 1000;
  double best = HUGE_VAL, best_inset = (least + most) / 2;
  for (int k = 0; k <= 2 * grid; ++k) {
    const int place = k % 2 ? (k + 1) / 2 : -k / 2;
    frame.inset = (least + most) / 2 + (frame.half_width + frame.wall.range) * place / grid;
    const double energy = frame.fits() ? wall_sum(frame, places, best) : HUGE_VAL;
    if (energy < best) best_inset = frame.inset;
    best = std::min(best, energy);
  }
  frame.inset = best_inset;
  return best < HUGE_VAL;
}

void shift_frame(Frame &frame, const Sampling &sampling, const std::vector<Vec3<double>> &beads,
                 int attempts, double step, Acceptance &acceptance) {
  std::vector<Vec3<double>> border, near;
  for (int v = 0; v < sampling.surface.vertex_count(); ++v)
    if (sampling.surface.on_border(v)) border.push_back(sampling.snapshot.vertices[v].position);
  // The wall's energy is the same for all the other vertices while the inset is within `margin`.
  const double margin = 1.5 * step;
  double listed_at = HUGE_VAL, energy = 0;
  const auto list_near_vertices = [&] {
    listed_at = frame.inset;
    const auto off_centre = [&](const auto &x) { return std::abs(frame.inset_of(x) - listed_at); };
    near.clear();
    std::copy_if(border.begin(), border.end(), std::back_inserter(near),
                 [&](const auto &x) { return off_centre(x) + margin > frame.half_width; });
    // The furthest come first, since they decide most rejections.
    std::sort(near.begin(), near.end(),
              [&](const auto &a, const auto &b) { return off_centre(a) > off_centre(b); });
    energy = wall_sum(frame, near, HUGE_VAL);
  };
  NearBeads near_beads(beads, 3 * step);
  for (int attempt = 0; attempt < attempts; ++attempt) {
    if (std::abs(frame.inset - listed_at) + step > margin) list_near_vertices();
    near_beads.cover(frame, step);
    Frame trial = frame;
    trial.inset += sampling.rng.within(step);
    const double limit = energy + near_beads.energy + sampling.rng.metropolis_threshold() +
                         frame.tension * (trial.area() - frame.area());
    const double found = trial.fits() ? wall_sum(trial, near, limit) : HUGE_VAL;
    const double pressed = found < limit ? near_beads.energy_at(trial) : 0;
    if (!acceptance.count(found + pressed < limit)) continue;
    frame = trial;
    energy = found;
    near_beads.energy = pressed;
  }
}

bool try_border_move(const Frame &frame, const Sampling &sampling) {
  const int v = sampling.rng.below(sampling.surface.vertex_count());
  return (sampling.surface.on_border(v) ? try_fill : try_peel)(frame, sampling, v);
}

} // namespace pyclathrin::mesh
