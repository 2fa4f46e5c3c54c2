// The connectivity of an oriented triangulated surface, closed or open, as half-edges.
// Half-edge 4t + k runs from corner k of triangle t to its next corner; 4t + 3 is unused.
#pragma once

#include <array>
#include <cstdint>
#include <stdexcept>
#include <utility>
#include <vector>

namespace pyclathrin::mesh {

using Triangle = std::array<int, 3>;

constexpr int none = -1;

// Why triangles are no surface, and the vertices at fault.
struct NotASurface : std::runtime_error {
  NotASurface(const char *cause, std::vector<int> vertices)
      : std::runtime_error(cause), vertices(std::move(vertices)) {}

  std::vector<int> vertices;
};

// A change of connectivity. It names vertices, so that it means the same on every copy.
struct Edit {
  enum Kind : std::uint8_t { flip, peel, fill };
  Kind kind;
  // All the corners of the triangles that change, some perhaps twice. The first two give the edge
  // that is flipped or peeled; for `fill`, the first is the vertex that leaves the border.
  std::array<int, 4> vertices;
};

class Surface {
public:
  Surface() = default;
  // Throws NotASurface unless the triangles form a consistently oriented manifold.
  Surface(int vertices, const std::vector<Triangle> &triangles);

  int vertex_count() const { return static_cast<int>(leaving.size()); }
  int triangle_count() const { return static_cast<int>(origins.size() / 4); }
  int border_count() const { return border_edges; }
  int inner_edge_count() const { return (3 * triangle_count() - border_edges) / 2; }

  static int next(int h) { return h + 1 - 3 * (h >> 1 & 1); }
  static int previous(int h) { return h + 2 - 3 * ((h | h >> 1) & 1); }
  static int triangle_of(int h) { return h >> 2; }

  int origin(int h) const { return origins[h]; }
  int target(int h) const { return origins[next(h)]; }
  int apex(int h) const { return origins[previous(h)]; }
  int twin(int h) const { return twins[h]; } // `none` on the border
  Triangle triangle(int t) const { return {origin(4 * t), origin(4 * t + 1), origin(4 * t + 2)}; }

  const int *corners() const { return origins.data(); } // by half-edge

  // A half-edge that leaves `v`; for a border vertex, the one along the border.
  int out(int v) const { return leaving[v]; }
  bool on_border(int v) const { return twins[leaving[v]] == none; }

  // Calls visit(h) for the half-edge that leaves `v` in each of its triangles, anticlockwise.
  template <class Visit> void around(int v, Visit visit) const {
    int h = leaving[v];
    do {
      visit(h);
      h = twins[previous(h)];
    } while (h != none && h != leaving[v]);
  }

  int triangles_at(int v) const;
  int half_edge(int from, int to) const; // or `none`
  bool linked(int a, int b) const;
  int border_edge_into(int v) const;

  // Swaps the diagonal of the two triangles at `h`. The new one is again `h` and its twin.
  void flip(int h);
  // Takes off the triangle at the border edge `h`, whose apex joins the border.
  void peel(int h);
  // The reverse: joins the two neighbours of `v` along the border. Returns the new border edge.
  int fill(int v);
  void apply(const Edit &edit);

private:
  void pair_up();
  void join(int h, int g);
  void move_triangle(int from, int to);

  std::vector<int> origins, twins, leaving;
  int border_edges = 0;
};

} // namespace pyclathrin::mesh
