#include "kernels/mesh/contacts.h"

#include "kernels/mesh/contact_passes.h"

#include <algorithm>
#include <numeric>

namespace pyclathrin::mesh {

void Contacts::clear(double list_skin, double edge) {
  pairs.clear();
  known_sides.clear();
  patch_revision = none;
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

void Contacts::touch(const Placement &placement, const ContactLaw *laws, int revision) {
  find_touches(placement, laws);
  if (revision != patch_revision) patch.clear(placement.surface);
  patch_revision = revision;
  for (auto *column : {&squares, &depths, &exposures, &forces_over_r})
    column->resize(touch_count + column_padding, 1);
  for (int k = 0; k < touch_count; ++k) {
    Touch &touch = touches[k];
    const ContactLaw &law = laws[pairs[touch.pair].law];
    const bool attracts = law.sides != Sides::neither && law.attraction != 0 &&
                          (!law.is_one_sided() ||
                           is_positive(placement, touch.pair) == (law.sides == Sides::positive));
    depths[k] = attracts ? law.attraction : 0;
    squares[k] = dot(touch.separation, touch.separation) / (law.sigma * law.sigma);
    touch.site = patch.site_of(placement, pairs[touch.pair].vertex);
  }
  const TouchColumns columns{squares.data(), depths.data(), exposures.data(), forces_over_r.data()};
  dispatch([&](auto isa) { evaluate_touches<isa>(columns, touch_count); });
  for (TouchedPatch::Site &site : patch.sites) site.exposure = 0;
  for (int k = 0; k < touch_count; ++k) {
    const ContactLaw &law = laws[pairs[touches[k].pair].law];
    const double strength = law.epsilon / (law.area * law.sigma * law.sigma);
    exposures[k] *= strength * law.sigma * law.sigma;
    forces_over_r[k] *= strength;
    patch.sites[touches[k].site].exposure += exposures[k];
  }
}

void Contacts::add_exposures(std::vector<double> &of_vertices) const {
  for (const TouchedPatch::Site &site : patch.sites) of_vertices[site.vertex] += site.exposure;
}

std::size_t Contacts::bytes() const {
  return pairs.capacity() * (sizeof(Pair) + sizeof(Known)) + touches.capacity() * sizeof(Touch) +
         4 * squares.capacity() * sizeof(double) + patch.bytes();
}

} // namespace pyclathrin::mesh
