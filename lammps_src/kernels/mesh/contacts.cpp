#include "kernels/mesh/contacts.h"

#include <algorithm>
#include <numeric>

namespace pyclathrin::mesh {

void Contacts::clear(double list_skin, double edge) {
  pairs.clear();
  known_sides.clear();
  skin = list_skin;
  longest_edge = edge;
}

void Contacts::group_by_bead(int count) {
  std::vector<int> next(count + 1);
  for (const Pair &pair : pairs) ++next[pair.bead + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Pair> grouped(pairs.size());
  for (const Pair &pair : pairs) grouped[next[pair.bead]++] = pair;
  pairs.swap(grouped);
}

void Contacts::find_touches(const Placement &placement, const ContactLaw *laws) {
  if (touches.size() < pairs.size()) touches.resize(pairs.size());
  known_sides.resize(pairs.size());
  int count = 0;
  for (int k = 0, end = static_cast<int>(pairs.size()); k < end; ++k) {
    const Pair &pair = pairs[k];
    const Vec3<double> d =
        load3(placement.x + 3L * pair.bead) - load3(placement.x + 3L * pair.atom);
    const double cutoff = laws[pair.law].cutoff();
    touches[count].pair = k;
    touches[count].separation = d;
    count += dot(d, d) < cutoff * cutoff; // no branch: it would be mispredicted
  }
  touch_count = count;
}

// A bead that is more than the skin clear of the surface keeps its side until the next list.
bool Contacts::is_positive(const Placement &placement, int pair) {
  if (known_sides[pair] != Known::no) return known_sides[pair] == Known::positive;
  const int bead = pairs[pair].bead;
  auto first = static_cast<std::size_t>(pair);
  while (first > 0 && pairs[first - 1].bead == bead) --first;
  near.clear();
  for (std::size_t k = first; k < pairs.size() && pairs[k].bead == bead; ++k)
    near.push_back(pairs[k].vertex);
  const Side side = side_of(placement, load3(placement.x + 3L * bead), near, longest_edge);
  if (side.clearance > skin)
    std::fill_n(&known_sides[first], near.size(),
                side.positive ? Known::positive : Known::negative);
  return side.positive;
}

void Contacts::touch(const Placement &placement, const ContactLaw *laws) {
  find_touches(placement, laws);
  site_of.resize(placement.surface.vertex_count(), none);
  for (const Site &site : sites) site_of[site.vertex] = none;
  sites.clear();
  for (int k = 0; k < touch_count; ++k) {
    Touch &touch = touches[k];
    const Pair &pair = pairs[touch.pair];
    const ContactLaw &law = laws[pair.law];
    double depth = law.sides == Sides::neither ? 0 : law.attraction;
    if (depth != 0 && law.is_one_sided() &&
        is_positive(placement, touch.pair) != (law.sides == Sides::positive))
      depth = 0;
    const double distance = std::sqrt(dot(touch.separation, touch.separation));
    const auto found = well::at(distance / law.sigma, depth);
    const double strength = law.epsilon / law.area;
    touch.exposure = strength * found.value;
    touch.force_over_r = -strength * found.slope / (law.sigma * distance);
    if (site_of[pair.vertex] == none) {
      site_of[pair.vertex] = static_cast<int>(sites.size());
      sites.push_back({pair.vertex, 0, 0, 0});
    }
    sites[site_of[pair.vertex]].exposure += touch.exposure;
  }
}

void Contacts::add_exposures(std::vector<double> &of_vertices) const {
  for (const Site &site : sites) of_vertices[site.vertex] += site.exposure;
}

// Finding the triangles, measuring them and summing are separate loops, whose turns can overlap.
void Contacts::weigh(const Placement &placement) {
  const Surface &surface = placement.surface;
  for (const Face &face : faces) face_of[face.triangle] = none;
  face_of.resize(surface.triangle_count(), none);
  triangles.resize(face_of.size() + 1);
  fans.clear();
  int count = 0;
  for (Site &site : sites) {
    surface.around(site.vertex, [&](int h) {
      int &face = face_of[triangles[count] = Surface::triangle_of(h)];
      const int is_new = face == none; // no branch: it would be mispredicted
      face += is_new * (count - none);
      count += is_new;
      fans.push_back(face);
    });
    site.fan_end = static_cast<int>(fans.size());
  }
  faces.clear();
  for (int k = 0; k < count; ++k) faces.emplace_back(placement, triangles[k]);
  int k = 0;
  for (Site &site : sites) {
    const double share = 1.0 / (site.fan_end - k);
    double twice_area = 0;
    for (; k < site.fan_end; ++k) {
      twice_area += faces[fans[k]].facet.twice_area;
      faces[fans[k]].tension += share * site.exposure;
    }
    site.mean_area = share / 2 * twice_area;
  }
}

std::size_t Contacts::bytes() const {
  return pairs.capacity() * (sizeof(Pair) + sizeof(Known)) + touches.capacity() * sizeof(Touch) +
         sites.capacity() * sizeof(Site) + faces.capacity() * sizeof(Face) +
         (site_of.capacity() + face_of.capacity()) * sizeof(int);
}

} // namespace pyclathrin::mesh
