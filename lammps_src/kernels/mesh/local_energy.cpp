#include "kernels/mesh/local_energy.h"

#include "kernels/mesh/fans.h"

#include <algorithm>

namespace pyclathrin::mesh {

namespace {

template <class Value>
PYCLATHRIN_INLINE Value &trial_value(std::vector<std::pair<int, Value>> &touched,
                                     const std::vector<Value> &values, int v) {
  for (auto &[vertex, value] : touched)
    if (vertex == v) return value;
  return touched.emplace_back(v, values[v]).second;
}

} // namespace

void LocalEnergy::count_triangle(int t, double sign) {
  const Triangle corners = surface->triangle(t);
  const Facet<double> facet = state->facet(corners);
  const double normal[] = {facet.normal.x, facet.normal.y, facet.normal.z};
  added.triangles += sign;
  added.area += facet.twice_area > 0 ? sign * facet.twice_area / 2 : NAN; // it has no normal
  if (terms->has_volume())
    for (const int v : corners)
      added.volume += sign / 6 * normal[state->axis] * state->vertices[v].height;
  if (!covers.empty())
    for (const int v : corners) {
      if (state->exposures[v] == 0) continue;
      Cover &cover = trial_value(touched_covers, covers, v);
      cover.area += sign * facet.twice_area / 2;
      cover.triangles += sign;
    }
  if (!has_sites) return;
#pragma GCC unroll 3
  for (int k = 0; k < 3; ++k) {
    const Fan<double> share = share_of_corner(facet, k);
    Fan<double> &fan = trial_value(touched, sites, corners[k]).fan;
    fan.gradient = fan.gradient + sign * share.gradient;
    fan.cell += sign * share.cell;
    if (is_plain) continue;
    fan.normal = fan.normal + sign * share.normal;
    fan.area += sign * share.area;
    fan.umbrella = fan.umbrella + sign * share.umbrella;
  }
}

PYCLATHRIN_INLINE void LocalEnergy::evaluate(int v, Site &site) const {
  site.bending = site.curvature = 0;
  if (surface->on_border(v)) return;
  const Fan<double> &fan = site.fan;
  site.bending = terms->modulus *
                 (is_plain ? helfrich_bending(fan.gradient, fan.cell)
                           : vertex_bending(terms->bending, fan, state->vertices[v].curvature));
  if (terms->bending == BendingKind::helfrich && !(site.fan.cell > 0)) site.bending = HUGE_VAL;
  if (terms->curvature.k != 0) site.curvature = vertex_curvature(site.fan);
}

void LocalEnergy::prepare(const Surface &mesh, const Snapshot &snapshot,
                          const Terms &coefficients) {
  surface = &mesh;
  state = &snapshot;
  terms = &coefficients;
  longest_squared = std::pow(longest_edge(terms->tether), 2);
  has_sites = terms->bends_at_vertices() || terms->curvature.k != 0;
  is_plain = terms->bending == BendingKind::helfrich && terms->curvature.k == 0 &&
             std::all_of(state->vertices.begin(), state->vertices.end(),
                         [](const Vertex &vertex) { return vertex.curvature == 0; });
  sites.resize(has_sites ? surface->vertex_count() : 0);
  const int records = !has_sites ? 0 : is_plain ? 1 : 3;
  for (Site &site : sites) {
    site.fan.gradient = {};
    site.fan.cell = 0;
    if (!is_plain) site = {};
  }
  const FanTask task{surface->triangle_count(),
                     surface->corners(),
                     reinterpret_cast<const double *>(state->vertices.data()),
                     sizeof(Vertex) / sizeof(double),
                     state->period,
                     state->axis,
                     reinterpret_cast<double *>(sites.data()),
                     sizeof(Site) / sizeof(double),
                     records};
  Totals sums = dispatch([&](auto isa) { return sum_fans<isa>(task); });
  covers.assign(state->exposures.size(), {0, 0});
  for (int v = 0; v < static_cast<int>(covers.size()); ++v)
    if (state->exposures[v] != 0)
      surface->around(v, [&](int h) {
        covers[v].area += state->facet(surface->triangle(Surface::triangle_of(h))).twice_area / 2;
        covers[v].triangles += 1;
      });
  for (int v = 0; v < static_cast<int>(sites.size()); ++v) {
    evaluate(v, sites[v]);
    sums.curvature += sites[v].curvature;
  }
  totals = sums;
}

void LocalEnergy::begin() {
  touched.clear();
  touched_covers.clear();
  added = {};
  edge_change = 0;
}

Vec3<double> LocalEnergy::unit_normal_at(int h) const {
  return state->facet(surface->triangle(Surface::triangle_of(h))).unit;
}

double LocalEnergy::tether(int a, int b) const {
  const Vec3<double> edge = state->between(a, b);
  return tether_energy(terms->tether, sqrt(dot(edge, edge)));
}

// No bending energy and no spring is negative.
double LocalEnergy::largest_gain(const std::array<int, 4> &vertices) const {
  if (!terms->bends_at_vertices() || terms->pressure != 0 || !covers.empty()) return HUGE_VAL;
  double gain = global_energies(*terms, totals).sum();
  for (const int v : vertices) gain += sites[v].bending;
  return gain;
}

void LocalEnergy::count_edge(int h, double sign) {
  edge_change += sign * tether(surface->origin(h), surface->target(h));
  count_crease(h, sign);
}

void LocalEnergy::count_crease(int h, double sign) {
  const int twin = surface->twin(h);
  if (terms->bending != BendingKind::dihedral || (twin == none && !terms->clamped)) return;
  const Vec3<double> across = twin == none ? Vec3<double>{0, 0, 1} : unit_normal_at(twin);
  edge_change += sign * terms->modulus * crease(unit_normal_at(h), across);
}

double LocalEnergy::change() {
  double found = edge_change;
  added.curvature = 0;
  for (auto &[v, site] : touched) {
    evaluate(v, site);
    found += site.bending - sites[v].bending;
    added.curvature += site.curvature - sites[v].curvature;
  }
  for (const auto &[v, cover] : touched_covers)
    found += state->exposures[v] * (cover.mean_area() - covers[v].mean_area());
  return found + global_energies(*terms, totals + added).sum() -
         global_energies(*terms, totals).sum();
}

void LocalEnergy::commit() {
  for (const auto &[v, site] : touched) sites[v] = site;
  for (const auto &[v, cover] : touched_covers) covers[v] = cover;
  totals = totals + added;
}

} // namespace pyclathrin::mesh
