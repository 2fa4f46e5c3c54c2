#include "kernels/mesh/surface.h"

#include <algorithm>
#include <numeric>

namespace pyclathrin::mesh {

Surface::Surface(int vertices, const std::vector<Triangle> &triangles) : leaving(vertices, none) {
  origins.reserve(4 * triangles.size());
  for (const auto &[a, b, c] : triangles) {
    if (a == b || b == c || c == a) throw NotASurface{"a triangle has one atom twice", {a, b, c}};
    origins.insert(origins.end(), {a, b, c, none});
  }
  twins.assign(origins.size(), none);
  pair_up();
}

void Surface::pair_up() {
  std::vector<int> first(leaving.size() + 1); // the half-edges, sorted by their origins
  for (const int v : origins)
    if (v != none) ++first[v];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<int> sorted(first.back());
  for (int h = 0; h < static_cast<int>(origins.size()); ++h)
    if (origin(h) != none) sorted[--first[origin(h)]] = h;

  const auto find = [&](int from, int to) {
    const auto end = sorted.begin() + first[from + 1];
    const auto found =
        std::find_if(sorted.begin() + first[from], end, [&](int h) { return target(h) == to; });
    return found == end ? none : *found;
  };
  for (const int h : sorted) {
    const int a = origin(h), b = target(h);
    if (find(a, b) != h)
      throw NotASurface{"an edge has more than two triangles, or two that wind opposite ways",
                        {a, b}};
    twins[h] = find(b, a);
    if (twins[h] != none && apex(h) == apex(twins[h]))
      throw NotASurface{"two triangles have the same corners", {a, b, apex(h)}};
    border_edges += twins[h] == none;
    if (leaving[a] == none || twins[h] == none) leaving[a] = h;
  }
  for (int v = 0; v < vertex_count(); ++v)
    if (leaving[v] == none || triangles_at(v) != first[v + 1] - first[v])
      throw NotASurface{"the triangles at a vertex are not one fan", {v}};
}

int Surface::triangles_at(int v) const {
  int count = 0;
  around(v, [&](int) { ++count; });
  return count;
}

int Surface::half_edge(int from, int to) const {
  int found = none;
  around(from, [&](int h) { found = target(h) == to ? h : found; });
  return found;
}

bool Surface::linked(int a, int b) const {
  bool found = false;
  around(a, [&](int h) { found = found || target(h) == b || apex(h) == b; });
  return found;
}

int Surface::border_edge_into(int v) const {
  int last = none;
  around(v, [&](int h) { last = h; });
  return previous(last);
}

void Surface::join(int h, int g) {
  twins[h] = g;
  if (g != none) twins[g] = h;
}

// Triangles (a, b, c) and (b, a, d) become (d, c, a) and (c, d, b).
void Surface::flip(int h) {
  const int g = twin(h);
  struct Side {
    int from, to; // where this side of the quadrilateral is kept, before and after
    int vertex = none, twin = none;
    bool leaves = false;
  };
  Side sides[] = {{previous(h), next(h)},
                  {next(g), previous(h)},
                  {previous(g), next(g)},
                  {next(h), previous(g)}};
  for (Side &side : sides) {
    side.vertex = origin(side.from);
    side.twin = twin(side.from);
    const int was = leaving[side.vertex];
    side.leaves = was == side.from || was == h || was == g;
  }
  for (const Side &side : sides) {
    origins[side.to] = side.vertex;
    join(side.to, side.twin);
    if (side.leaves) leaving[side.vertex] = side.to;
  }
  origins[h] = sides[2].vertex;
  origins[g] = sides[0].vertex;
}

void Surface::peel(int h) {
  for (const int side : {twin(next(h)), twin(previous(h))}) {
    twins[side] = none;
    leaving[origin(side)] = side;
  }
  ++border_edges;
  if (const int last = triangle_count() - 1; last != triangle_of(h))
    move_triangle(last, triangle_of(h));
  origins.resize(origins.size() - 4);
  twins.resize(origins.size());
}

void Surface::move_triangle(int from, int to) {
  for (int k = 0; k < 3; ++k) {
    const int old = 4 * from + k, now = 4 * to + k;
    origins[now] = origin(old);
    join(now, twin(old));
    if (leaving[origin(now)] == old) leaving[origin(now)] = now;
  }
}

int Surface::fill(int v) {
  const int in = border_edge_into(v), onward = leaving[v], h = static_cast<int>(origins.size());
  origins.insert(origins.end(), {origin(in), target(onward), v, none});
  twins.resize(origins.size(), none);
  join(h + 1, onward);
  join(h + 2, in);
  leaving[origin(h)] = h;
  --border_edges;
  return h;
}

void Surface::apply(const Edit &edit) {
  const int from = edit.vertices[0], to = edit.vertices[1];
  if (edit.kind == Edit::flip) flip(half_edge(from, to));
  else if (edit.kind == Edit::peel) peel(half_edge(from, to));
  else fill(from);
}

} // namespace pyclathrin::mesh
