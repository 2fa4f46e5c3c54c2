// What is dissolved, and so presses on the box and not on the membrane.
#include "kernels/segmented/coat.h"

#include <numeric>

namespace pyclathrin::segmented {
namespace {

constexpr double linked_hubs = 1.3; // bound hubs are a little more than one segment apart

} // namespace

int Coat::count_dissolved() const {
  // Union-find over the triskelia, then the adaptors, and last the membrane.
  const auto first_adaptor = static_cast<int>(triskelia.size());
  const int membrane = first_adaptor + static_cast<int>(adaptors.size());
  std::vector<int> parent(membrane + 1);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int member) {
    while (parent[member] != member) member = parent[member] = parent[parent[member]];
    return member;
  };
  int dissolved = membrane;
  const auto join = [&](int a, int b) {
    dissolved -= root(a) != root(b);
    parent[root(a)] = root(b);
  };
  for (int a = first_adaptor; a < membrane; ++a)
    for (int bead = 0; bead < beads_per_adaptor; ++bead)
      if (const int partner = adaptors[a - first_adaptor].beads[bead].partner; partner != unbound)
        join(a, bead == core ? membrane : partner / click_sites);
  if (parameters.eps == 0) return dissolved;
  CellLists hubs;
  hubs.reset(box, linked_hubs, first_adaptor);
  for (int t = 0; t < first_adaptor; ++t) {
    const Vec3<double> hub = site_of(triskelia[t], hub_site);
    hubs.near(
        hub, linked_hubs, [](int) { return false; },
        [&](int other, const Vec3<double> &) { join(t, other); });
    hubs.place(t, hub);
  }
  return dissolved;
}

} // namespace pyclathrin::segmented
