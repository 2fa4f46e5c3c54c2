#include "kernels/mesh/patch.h"

#include <algorithm>

namespace pyclathrin::mesh {
namespace {

int padded(int count) { return (count + widest_pack - 1) / widest_pack * widest_pack; }

} // namespace

void Patch::cut(const Surface &surface, const int *owned_vertices, int count) {
  owned = count;
  vertices.assign(owned_vertices, owned_vertices + count);
  vertex_slots.assign(surface.vertex_count(), none);
  inner.assign(padded(owned), 0);
  for (int k = 0; k < owned; ++k) {
    vertex_slots[vertices[k]] = k;
    inner[k] = surface.on_border(vertices[k]) ? 0 : 1;
  }
  if (owned == surface.vertex_count()) take_all_triangles(surface);
  else take_triangles(surface);
  for (int k = 0; k < 3; ++k)
    for (int slot = triangles; slot < padded(triangles); ++slot) {
      corners[k][slot] = corners[k][0];
      across[k][slot] = padded(triangles);
    }
  atoms.resize(vertices.size());
  heights.resize(padded(owned));
  curvatures.resize(padded(owned));
}

// On one thread of one rank, the patch's numbers are those of the surface.
void Patch::take_all_triangles(const Surface &surface) {
  triangles = surface.triangle_count();
  const int border = make_room();
  for (int k = 0; k < 3; ++k) {
    int *__restrict corner = corners[k].data(), *__restrict neighbour = across[k].data();
    for (int t = 0, count = triangles; t < count; ++t) {
      const int twin = surface.twin(4 * t + k);
      corner[t] = surface.origin(4 * t + k);
      neighbour[t] = twin == none ? border : Surface::triangle_of(twin);
    }
  }
}

int Patch::make_room() {
  for (int k = 0; k < 3; ++k) {
    corners[k].resize(padded(triangles));
    across[k].resize(padded(triangles));
  }
  return padded(triangles);
}

void Patch::take_triangles(const Surface &surface) {
  const auto is_owned = [&](int v) { return vertex_slots[v] != none && vertex_slots[v] < owned; };
  triangle_slots.resize(surface.triangle_count());
  triangles = 0;
  for (int t = 0; t < surface.triangle_count(); ++t) {
    const auto [a, b, c] = surface.triangle(t);
    triangle_slots[t] = is_owned(a) || is_owned(b) || is_owned(c) ? triangles++ : none;
  }
  const int border = make_room();
  for (int k = 0; k < 3; ++k) {
    for (int t = 0; t < surface.triangle_count(); ++t) {
      const int slot = triangle_slots[t];
      if (slot == none) continue;
      const int v = surface.origin(4 * t + k), twin = surface.twin(4 * t + k);
      if (vertex_slots[v] == none) {
        vertex_slots[v] = static_cast<int>(vertices.size());
        vertices.push_back(v);
      }
      corners[k][slot] = vertex_slots[v];
      // An edge whose other triangle is outside the patch has no weight in it.
      const int neighbour = twin == none ? none : triangle_slots[Surface::triangle_of(twin)];
      across[k][slot] = neighbour == none ? border : neighbour;
    }
  }
}

PatchTables Patch::tables() const {
  return {owned,
          static_cast<int>(vertices.size()),
          triangles,
          atoms.data(),
          inner.data(),
          {corners[0].data(), corners[1].data(), corners[2].data()},
          {across[0].data(), across[1].data(), across[2].data()},
          padded(triangles),
          heights.data(),
          curvatures.data(),
          axis};
}

template <class Real> Scratch<Real> Patch::scratch_in(std::vector<Real> &space) {
  const std::size_t table = 4 * (vertices.size() + widest_pack + 1);
  space.resize(4 * table + 4L * (padded(triangles) + 1));
  forces.resize(table);
  if (tallying) tallies.resize(tally_size * vertices.size());
  Real *start = space.data();
  for (int k = 2; k <= 4; ++k) std::fill_n(start + k * table - 4, 4, 0); // the spare vertex
  return {start,
          start + 4 * table,
          {start + table, start + 2 * table, start + 3 * table},
          forces.data(),
          tallying ? tallies.data() : nullptr};
}

template <class Work> auto Patch::with_scratch(Work work) {
  return dispatch([&](auto isa) {
    return precision_now == Precision::mixed ? work(isa, scratch_in(single_space))
                                             : work(isa, scratch_in(double_space));
  });
}

Totals Patch::measure(const Positions &positions, const Terms &terms, Precision precision,
                      bool tally) {
  precision_now = precision;
  tallying = tally;
  if (precision == Precision::mixed) double_space = std::vector<double>(); // large, and seldom used
  if (owned == 0) return {};
  return with_scratch([&](auto isa, const auto &scratch) {
    return mesh::measure<isa>(tables(), scratch, positions, terms);
  });
}

bool Patch::push(const Positions &positions, const Terms &terms, const Global &slopes) {
  return owned == 0 || with_scratch([&](auto isa, const auto &scratch) {
           return mesh::push<isa>(tables(), scratch, positions, terms, slopes);
         });
}

std::size_t Patch::bytes() const {
  const std::size_t words = vertices.capacity() + atoms.capacity() + vertex_slots.capacity() +
                            triangle_slots.capacity() + 6 * corners[0].capacity() +
                            inner.capacity() + single_space.capacity();
  return 4 * words + 8 * (2 * heights.capacity() + double_space.capacity() + forces.capacity() +
                          tallies.capacity());
}

} // namespace pyclathrin::mesh
