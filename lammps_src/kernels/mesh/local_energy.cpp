#include "kernels/mesh/local_energy.h"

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

template <class FanOf, class CoverOf>
PYCLATHRIN_INLINE void LocalEnergy::add_triangle(int t, double sign, Totals &sums, FanOf fan_of,
                                                 CoverOf cover_of) const {
  const Triangle corners = surface->triangle(t);
  const Facet<double> facet = state->facet(corners);
  const double normal[] = {facet.normal.x, facet.normal.y, facet.normal.z};
  sums.triangles += sign;
  sums.area += facet.twice_area > 0 ? sign * facet.twice_area / 2 : NAN; // it has no normal
  if (terms->has_volume())
    for (const int v : corners)
      sums.volume += sign / 6 * normal[state->axis] * state->vertices[v].height;
  if (!covers.empty())
    for (const int v : corners) {
      if (state->exposures[v] == 0) continue;
      Cover &cover = cover_of(v);
      cover.area += sign * facet.twice_area / 2;
      cover.triangles += sign;
    }
  if (!has_sites) return;
#pragma GCC unroll 3
  for (int k = 0; k < 3; ++k) {
    const Fan<double> share = share_of_corner(facet, k);
    Fan<double> &fan = fan_of(corners[k]);
    fan.gradient = fan.gradient + sign * share.gradient;
    fan.cell += sign * share.cell;
    if (is_plain) continue;
    fan.normal = fan.normal + sign * share.normal;
    fan.area += sign * share.area;
    fan.umbrella = fan.umbrella + sign * share.umbrella;
  }
}

void LocalEnergy::evaluate(int v, Site &site) const {
  site.bending = site.curvature = 0;
  if (surface->on_border(v)) return;
  const Fan<double> &fan = site.fan;
  site.bending = terms->modulus *
                 (is_plain ? dot(fan.gradient, fan.gradient) / (2 * fan.cell)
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
  sites.clear();
  sites.resize(has_sites ? surface->vertex_count() : 0);
  covers.assign(state->exposures.size(), {0, 0});
  Totals sums;
  for (int t = 0; t < surface->triangle_count(); ++t)
    add_triangle(
        t, 1, sums, [&](int v) -> Fan<double> & { return sites[v].fan; },
        [&](int v) -> Cover & { return covers[v]; });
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

void LocalEnergy::count_triangle(int t, double sign) {
  add_triangle(
      t, sign, added, [&](int v) -> Fan<double> & { return trial_value(touched, sites, v).fan; },
      [&](int v) -> Cover & { return trial_value(touched_covers, covers, v); });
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
