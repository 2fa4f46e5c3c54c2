#include "kernels/mesh/simd_facets.h"
#include "kernels/mesh/slopes.h"

namespace pyclathrin::mesh {
namespace {

// Which of the three records of a Fan are in use.
struct Needs {
  bool cotangents, normals, umbrellas;

  PYCLATHRIN_INLINE Needs(const Terms &terms, bool totals)
      : cotangents(terms.bending == BendingKind::helfrich || terms.curvature.k != 0 || totals),
        normals(cotangents || terms.bends_at_vertices() || terms.has_volume()),
        umbrellas(terms.bending == BendingKind::laplacian) {}
};

template <class Real> class Passes {
  using P = Pack<Real>;

public:
  Passes(const PatchTables &patch, const Scratch<Real> &scratch, const Positions &positions,
         const Terms &terms)
      : patch(patch), scratch(scratch), positions(positions), terms(terms) {}

  Totals measure() const {
    const Needs needs(terms, scratch.tallies != nullptr);
    place_vertices();
    const bool used[] = {needs.cotangents, needs.normals, needs.umbrellas};
    for (int k = 0; k < 3; ++k)
      if (used[k]) std::memset(scratch.fan[k], 0, 4 * sizeof(Real) * patch.vertices);
    Sum<P> area;
    for (int first = 0; first < patch.triangles; first += lanes<Real>) {
      const Facets<Real> facets(patch, scratch.place, first, positions.period);
      area.add(0.5F * facets.weight() * facets.shape.twice_area);
      store_records(scratch.normal + 4L * first, {facets.shape.unit, splat<P>(0.5)});
#pragma GCC unroll 3
      for (int k = 0; k < 3; ++k) {
        const Fan<P> share = share_of_corner(facets.shape, k);
        if (needs.cotangents) facets.add(scratch.fan[0], k, {share.gradient, share.cell});
        if (needs.normals) facets.add(scratch.fan[1], k, {share.normal, share.area});
        if (needs.umbrellas) facets.add(scratch.fan[2], k, {share.umbrella, P{}});
      }
    }
    Totals totals;
    totals.area = total(area);
    if (terms.curvature.k != 0 || scratch.tallies) totals.curvature = total_curvature();
    if (terms.has_volume() || scratch.tallies)
      for (int v = 0; v < patch.owned; ++v)
        totals.volume += patch.height[v] * scratch.fan[1][4L * v + patch.axis] / 6;
    return totals;
  }

  bool push(const Global &slopes) const {
    std::memset(scratch.force, 0, 4 * sizeof(double) * patch.vertices);
    if (scratch.tallies)
      std::memset(scratch.tallies, 0, tally_size * sizeof(double) * patch.vertices);
    if (terms.has_volume()) press(slopes.volume);
    const bool has_fans = terms.bends_at_vertices() || terms.curvature.k != 0;
    P check = has_fans ? vertex_slopes(slopes.curvature) : P{};

    const Real border[] = {0, 0, static_cast<Real>(terms.clamped), 1};
    std::memcpy(scratch.normal + 4L * patch.border, border, sizeof border);
    for (int first = 0; first < patch.triangles; first += lanes<Real>) {
      const Facets<Real> facets(patch, scratch.place, first, positions.period);
      FacetSlopes<P> by;
      by.twice_area = splat<P>(slopes.area / 2) * facets.weight();
      if (has_fans) add_fans(facets, by);
      add_edges(facets, first, by);
      by.pass_to_edges(facets.shape);
#pragma GCC unroll 3
      for (int k = 0; k < 3; ++k) {
        const Vec3<P> force = by.edge[k] - by.edge[(k + 2) % 3];
        facets.add(scratch.force, k, {force, P{}});
        check += 0 * dot(force, force);
      }
      if (scratch.tallies) tally_virial(facets, by);
    }
    Sum<P> failures;
    failures.add(check);
    return total(failures) == 0;
  }

private:
  static double total(const Sum<P> &sum) {
    double found = 0;
    for (int lane = 0; lane < lanes<Real>; ++lane) found += sum[lane];
    return found;
  }

  void place_vertices() const {
    const Vec3<double> scale{1 / positions.period.x, 1 / positions.period.y,
                             1 / positions.period.z};
    const Vec3<double> origin = load3(positions.x + 3L * patch.atom[0]);
    for (int v = 0; v < patch.vertices; ++v) {
      const Vec3<double> x = load3(positions.x + 3L * patch.atom[v]) - origin;
      Real *record = scratch.place + 4L * v;
      record[0] = fixed_point<Real>(x.x * scale.x);
      record[1] = fixed_point<Real>(x.y * scale.y);
      record[2] = fixed_point<Real>(x.z * scale.z);
      record[3] = v < patch.owned;
    }
  }

  // Calls visit(first, fan, inner) for each pack of owned vertices. Other lanes get a harmless fan.
  template <class Visit> PYCLATHRIN_INLINE void each_fan(Visit visit) const {
    for (int first = 0; first < patch.owned; first += lanes<Real>) {
      P inner;
      int index[lanes<Real>];
      for (int lane = 0; lane < lanes<Real>; ++lane) {
        inner[lane] = patch.inner[first + lane];
        index[lane] = inner[lane] > 0 ? first + lane : spare_vertex();
      }
      const Records<P> cotangents = gather_records(scratch.fan[0], index);
      const Records<P> normals = gather_records(scratch.fan[1], index);
      Fan<P> fan{cotangents.vector, cotangents.scalar, normals.vector, normals.scalar,
                 gather_records(scratch.fan[2], index).vector};
      fan.cell += 1 - inner;
      fan.area += 1 - inner;
      fan.normal.z += 1 - inner;
      visit(first, fan, inner);
    }
  }

  // Its records are always zero.
  int spare_vertex() const { return patch.vertices + widest_pack; }

  double total_curvature() const {
    Sum<P> sum;
    each_fan([&](int, const Fan<P> &fan, P inner) { sum.add(inner * vertex_curvature(fan)); });
    return total(sum);
  }

  // Returns NaN in the lanes that met a vertex whose Voronoi area is not positive.
  P vertex_slopes(double curvature_slope) const {
    P check{};
    each_fan([&](int first, const Fan<P> &fan, P inner) {
      P spontaneous;
      for (int lane = 0; lane < lanes<Real>; ++lane)
        spontaneous[lane] = static_cast<Real>(patch.curvature[first + lane]);
      if (terms.bending == BendingKind::helfrich)
        check += fan.cell > 0 ? P{} : splat<P>(not_a_number);
      const Fan<P> by = fan_slopes(terms, fan, spontaneous, curvature_slope);
      store_records(scratch.fan[0] + 4L * first, {inner * by.gradient, inner * by.cell});
      store_records(scratch.fan[1] + 4L * first, {inner * by.normal, inner * by.area});
      store_records(scratch.fan[2] + 4L * first, {inner * by.umbrella, P{}});
      if (!scratch.tallies) return;
      const P energy = inner * vertex_bending(terms.bending, fan, spontaneous);
      for (int lane = 0; lane < lanes<Real> && first + lane < patch.owned; ++lane)
        tallies_of(first + lane)[bending_tally] += terms.modulus * energy[lane];
    });
    for (Real *table : scratch.fan)
      std::memset(table + 4L * patch.owned, 0, 4 * sizeof(Real) * (patch.vertices - patch.owned));
    return check;
  }

  void press(double volume_slope) const {
    for (long v = 0; v < patch.owned; ++v)
      for (int c = 0; c < 3; ++c)
        scratch.force[4 * v + c] = -volume_slope / 6 * scratch.fan[1][4 * v + c];
  }

  PYCLATHRIN_INLINE void add_fans(const Facets<Real> &facets, FacetSlopes<P> &by) const {
    const Needs needs(terms, false);
    if (needs.cotangents) {
      const Records<P> a = gather_records(scratch.fan[0], facets.corner[0]);
      const Records<P> b = gather_records(scratch.fan[0], facets.corner[1]);
      const Records<P> c = gather_records(scratch.fan[0], facets.corner[2]);
      by.add_cotangents(facets.shape, 0, a.vector, a.scalar, b.scalar);
      by.add_cotangents(facets.shape, 1, b.vector, b.scalar, c.scalar);
      by.add_cotangents(facets.shape, 2, c.vector, c.scalar, a.scalar);
    }
#pragma GCC unroll 3
    for (int k = 0; k < 3; ++k) {
      const Records<P> at = gather_records(scratch.fan[1], facets.corner[k]);
      by.normal = by.normal + at.vector;
      by.twice_area += 0.5F * at.scalar;
      if (needs.umbrellas)
        by.add_to_edge(k, -gather_records(scratch.fan[2], facets.corner[k]).vector);
    }
  }

  // An inner edge is met from both its triangles, and each takes half of its energy.
  PYCLATHRIN_INLINE void add_edges(const Facets<Real> &facets, int first,
                                   FacetSlopes<P> &by) const {
    const P modulus = splat<P>(terms.bending == BendingKind::dihedral ? terms.modulus : 0);
#pragma GCC unroll 3
    for (int k = 0; k < 3; ++k) {
      const Records<P> across = gather_records(scratch.normal, patch.across[k] + first);
      const Vec3<P> &edge = facets.shape.edge[k];
      const P weight = facets.edge_weight(k), share = weight * across.scalar;
      const P length = sqrt(dot(edge, edge));
      by.unit = by.unit - (modulus * weight) * across.vector;
      by.add_to_edge(k, (share * tether_slope(terms.tether, length) / length) * edge);
      if (!scratch.tallies) continue;
      // A free border has no normal across it, and so no crease.
      const P bending =
          modulus * dot(across.vector, across.vector) * crease(facets.shape.unit, across.vector);
      tally_edges(facets, k, across.scalar, length, bending);
    }
  }

  void tally_edges(const Facets<Real> &facets, int k, P share, P length, P bending) const {
    for (int lane = 0; lane < facets.count; ++lane) {
      const double tether = tether_energy<double>(terms.tether, length[lane]);
      const int ends[] = {facets.corner[k][lane], facets.corner[(k + 1) % 3][lane]};
      for (const int v : ends) {
        if (v >= patch.owned) continue;
        tallies_of(v)[tether_tally] += 0.5 * share[lane] * tether;
        tallies_of(v)[bending_tally] += 0.5 * share[lane] * bending[lane];
      }
    }
  }

  void tally_virial(const Facets<Real> &facets, const FacetSlopes<P> &by) const {
    P virial[6] = {};
    for (int k = 0; k < 3; ++k) {
      const Vec3<P> &r = facets.shape.edge[k], &g = by.edge[k];
      const P parts[] = {r.x * g.x, r.y * g.y, r.z * g.z, r.x * g.y, r.x * g.z, r.y * g.z};
      for (int c = 0; c < 6; ++c) virial[c] -= parts[c] / 3;
    }
    for (int lane = 0; lane < facets.count; ++lane)
      for (const int *corner : facets.corner)
        for (int c = 0; c < 6; ++c) tallies_of(corner[lane])[virial_tally + c] += virial[c][lane];
  }

  double *tallies_of(long v) const { return scratch.tallies + tally_size * v; }

  // Copies, so that the compiler knows that stores leave them alone.
  const PatchTables patch;
  const Scratch<Real> scratch;
  const Positions positions;
  const Terms terms;
};

} // namespace

template <Isa isa, class Real>
Totals measure(const PatchTables &patch, const Scratch<Real> &scratch, const Positions &positions,
               const Terms &terms) {
  return Passes<Real>(patch, scratch, positions, terms).measure();
}

template <Isa isa, class Real>
bool push(const PatchTables &patch, const Scratch<Real> &scratch, const Positions &positions,
          const Terms &terms, const Global &slopes) {
  return Passes<Real>(patch, scratch, positions, terms).push(slopes);
}

template Totals measure<compiled_isa>(const PatchTables &, const Scratch<float> &,
                                      const Positions &, const Terms &);
template Totals measure<compiled_isa>(const PatchTables &, const Scratch<double> &,
                                      const Positions &, const Terms &);
template bool push<compiled_isa>(const PatchTables &, const Scratch<float> &, const Positions &,
                                 const Terms &, const Global &);
template bool push<compiled_isa>(const PatchTables &, const Scratch<double> &, const Positions &,
                                 const Terms &, const Global &);

} // namespace pyclathrin::mesh
