#include "kernels/mesh/contacts.h"

#include <algorithm>

namespace pyclathrin::mesh {

void Contacts::clear(double list_skin, double edge) {
  pairs.clear();
  known_sides.clear();
  skin = list_skin;
  longest_edge = edge;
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
    const well::Value found = well::at(distance / law.sigma, depth);
    const double strength = law.epsilon / law.area;
    touch.exposure = strength * found.energy;
    touch.force_over_r = -strength * found.slope / (law.sigma * distance);
    if (site_of[pair.vertex] == none) {
      site_of[pair.vertex] = static_cast<int>(sites.size());
      sites.push_back({pair.vertex, 0, 0});
    }
    sites[site_of[pair.vertex]].exposure += touch.exposure;
  }
}

void Contacts::add_exposures(std::vector<double> &of_vertices) const {
  for (const Site &site : sites) of_vertices[site.vertex] += site.exposure;
}

void Contacts::weigh(const Placement &placement) {
  const Surface &surface = placement.surface;
  for (const Face &face : faces) face_of[face.triangle] = none;
  faces.clear();
  face_of.resize(surface.triangle_count(), none);
  for (Site &site : sites) {
    near.clear();
    surface.around(site.vertex, [&](int h) {
      const int t = Surface::triangle_of(h);
      if (face_of[t] == none) {
        faces.push_back({t, placement.facet(t), 0});
        face_of[t] = static_cast<int>(faces.size()) - 1;
      }
      near.push_back(face_of[t]);
    });
    const double share = 1.0 / static_cast<double>(near.size());
    for (const int face : near) {
      site.mean_area += share / 2 * faces[face].facet.twice_area;
      faces[face].tension += share * site.exposure;
    }
  }
}

std::size_t Contacts::bytes() const {
  return pairs.capacity() * (sizeof(Pair) + sizeof(Known)) + touches.capacity() * sizeof(Touch) +
         sites.capacity() * sizeof(Site) + faces.capacity() * sizeof(Face) +
         (site_of.capacity() + face_of.capacity()) * sizeof(int);
}

} // namespace pyclathrin::mesh
