// Small shifts and turns of one triskelion or of a whole cluster. Clicked beads ride along, and so
// does every bead of an adaptor that holds on to nothing else.
#include "kernels/segmented/sampler/sampler.h"

namespace pyclathrin::segmented {
namespace {

// The radii of a shift: for a triskelion in a lattice, and for one that is loosely held.
constexpr double short_shift = 0.06, long_shift = 0.2;
constexpr double lever = 1.2; // a turn moves a point this far from the pivot as far as a shift does
constexpr double link_range = 0.3; // between the middles of two proximal segments

} // namespace

bool Sampler::try_shift(int t, RandomStream &rng) {
  const double size = rng.below(4) == 0 ? long_shift : short_shift;
  members.assign(1, {t, {}});
  moving[t] = 1;
  const bool accepted = try_rigid_move(rng.in_ball(size), rng.turn_within(size / lever),
                                       rng.metropolis_threshold(), false);
  moving[t] = 0;
  return accepted;
}

template <class Visit> void Sampler::for_linked_outsiders(int t, Visit visit) const {
  const Layout &own = layouts[t];
  cells.near(
      coat.triskelia[t].centre, 2 * norm(own.middle[0]) + link_range,
      [&](int other) { return moving[other]; },
      [&](int other, const Vec3<double> &apart) {
        for (int k = 0; k < legs * legs; ++k) {
          const Vec3<double> gap = apart + layouts[other].middle[k % legs] - own.middle[k / legs];
          if (dot(gap, gap) < link_range * link_range) return visit(other, apart);
        }
      });
}

// A cluster of n is tried once in n times that it is picked, so that all get as many attempts.
bool Sampler::try_cluster(int seed, RandomStream &rng) {
  const double largest = 1 / rng.uniform();
  members.assign(1, {seed, {}});
  moving[seed] = 1;
  const auto size = [&] { return static_cast<double>(members.size()); };
  for (std::size_t k = 0; k < members.size() && size() <= largest; ++k)
    for_linked_outsiders(members[k].triskelion, [&](int other, const Vec3<double> &apart) {
      members.push_back({other, members[k].offset + apart});
      moving[other] = 1;
    });

  bool accepted = false;
  if (size() <= largest) {
    Vec3<double> pivot{};
    for (const Member &member : members) pivot = pivot + (1 / size()) * member.offset;
    double radius = 0;
    for (Member &member : members) {
      member.offset = member.offset - pivot;
      radius = std::max(radius, norm(member.offset));
    }
    // From a hundredth of a segment, for a coat on many tethers, to one, for a free cluster.
    const double step = 0.02 * std::pow(50, rng.uniform());
    // A turn would change the energy of a cluster that touches its own periodic image.
    const bool turns = 2 * radius + given.shape.reach < coat.box.narrowest();
    accepted = try_rigid_move(rng.in_ball(step), rng.turn_within(turns * step / (lever + radius)),
                              rng.metropolis_threshold(), true);
  }
  for (const Member &member : members) moving[member.triskelion] = 0;
  return accepted;
}

void Sampler::list_riders() {
  riders.clear();
  for (const Member &member : members)
    for (int site = 0; site < click_sites; ++site) {
      const int a = coat.triskelia[member.triskelion].held[site];
      if (a == unbound) continue;
      const int toe = coat.adaptors[a].beads[beta1].partner;
      const bool has_been_listed = site >= legs && toe != unbound && moving[toe / click_sites];
      if (!has_been_listed) riders.push_back({a, coat.adaptors[a]});
    }
}

// Before the triskelia move.
void Sampler::carry_riders(const Vec3<double> &shift, const Quaternion<double> &turn) {
  const auto from_pivot = [&](const Bead &bead) {
    const int t = bead.partner / click_sites;
    const auto carrier = std::find_if(members.begin(), members.end(),
                                      [&](const Member &own) { return own.triskelion == t; });
    return carrier->offset + coat.box.shortest(bead.position - coat.triskelia[t].centre);
  };
  for (const auto &[a, before] : riders) {
    const auto rides = [&, &beads = before.beads](int k) {
      return k != core && beads[k].partner != unbound && moving[beads[k].partner / click_sites];
    };
    bool is_passenger = true;
    for (int k = 0; k < beads_per_adaptor; ++k)
      is_passenger = is_passenger && (rides(k) || before.beads[k].partner == unbound);
    for (int k = 0; k < beads_per_adaptor; ++k) {
      if (!rides(k) && !is_passenger) continue;
      const Bead &leader = before.beads[rides(k) ? k : rides(beta1) ? beta1 : beta2];
      const Vec3<double> arm = from_pivot(leader) + (before.beads[k].position - leader.position);
      Bead &bead = coat.adaptors[a].beads[k];
      bead.position = bead.position + shift + (rotate(turn, arm) - arm);
      bead.wall = coat.wall_energy(coat.adaptors[a], k);
    }
  }
}

// Of the members and their riders, but for the segments.
double Sampler::bound_energy() const {
  double energy = 0;
  for (const Member &member : members) energy += coat.triskelia[member.triskelion].wall;
  for (const Rider &rider : riders) {
    const Adaptor &adaptor = coat.adaptors[rider.adaptor];
    energy += coat.linker_energy(adaptor) + adaptor.beads[beta1].wall + adaptor.beads[beta2].wall;
  }
  return energy;
}

// With `keep_apart`, no member may link to an outsider: the way back would move both.
bool Sampler::try_rigid_move(const Vec3<double> &shift, const Quaternion<double> &turn,
                             double threshold, bool keep_apart) {
  list_riders();
  threshold += bound_energy();
  carry_riders(shift, turn);
  old_triskelia.clear();
  old_layouts.clear();
  for (const auto &[t, offset] : members) {
    Triskelion &own = coat.triskelia[t];
    old_triskelia.push_back(own);
    own.centre = own.centre + shift + (rotate(turn, offset) - offset);
    own.turn = renormalised(turn * own.turn);
    own.axes = axes_of(own.turn);
    own.wall = coat.wall_energy(own);
    // A long shift could take it through the wall.
    if (keep_apart && !(is_on_its_side(own) && is_on_its_side(old_triskelia.back())))
      threshold = -infinity;
  }
  threshold -= bound_energy();

  bool accepted = threshold > -infinity;
  for (std::size_t k = 0; accepted && k < members.size(); ++k) {
    const int t = members[k].triskelion;
    threshold += segment_energy_at(old_triskelia[k].centre, layouts[t]);
    old_layouts.push_back(layouts[t]);
    layouts[t] = Layout(given.shape, coat.triskelia[t].axes);
    threshold -= segment_energy_at(coat.triskelia[t].centre, layouts[t]);
    if (keep_apart) for_linked_outsiders(t, [&](int, const Vec3<double> &) { accepted = false; });
  }
  if (accepted && threshold > 0) {
    for (const auto &[t, offset] : members) cells.place(t, coat.triskelia[t].centre);
    return true;
  }
  for (std::size_t k = 0; k < members.size(); ++k) {
    coat.triskelia[members[k].triskelion] = old_triskelia[k];
    if (k < old_layouts.size()) layouts[members[k].triskelion] = old_layouts[k];
  }
  for (const auto &[a, before] : riders) coat.adaptors[a] = before;
  return false;
}

} // namespace pyclathrin::segmented
