// An adaptor is grown anew, bead by bead, with Rosenbluth's weights: where it is, or anywhere else,
// or to and from the reservoir. Each state has one root from which it grows. That is its toe if it
// holds one, or else its ankle, or else its node.
#include "kernels/segmented/sampler/sampler.h"

namespace pyclathrin::segmented {
namespace {

constexpr int roots = 4;
constexpr int root_beads[roots] = {beta1, beta2, core, beta1};

} // namespace

Sampler::Origin Sampler::origin_of(const Adaptor &adaptor) {
  for (const Root root : {at_toe, at_ankle, at_node})
    if (const int partner = adaptor.beads[root_beads[root]].partner; partner != unbound)
      return {root, partner};
  return {dissolved, unbound};
}

int Sampler::partners_for(Root root) const {
  if (root == dissolved) return 1;
  if (given.clicks[root_beads[root]].radius == 0) return 0;
  return static_cast<int>(root == at_node ? coat.sheet.nodes.size()
                                          : coat.triskelia.size() * given.clicking_legs);
}

std::optional<Sampler::Origin> Sampler::propose_origin(RandomStream &rng) const {
  const auto root = static_cast<Root>(rng.below(roots));
  const int count = partners_for(root), drawn = rng.below(count);
  if (count == 0) return {};
  if (root == dissolved) return Origin{root, unbound};
  const int site = drawn % given.clicking_legs + (root == at_ankle ? legs : 0);
  const int partner = root == at_node ? drawn : click_sites * (drawn / given.clicking_legs) + site;
  if (coat.holder(root_beads[root], partner) != unbound) return {};
  return Origin{root, partner};
}

void Sampler::set_holders(const Adaptor &adaptor, int holder) {
  for (int k = 0; k < beads_per_adaptor; ++k)
    if (adaptor.beads[k].partner != unbound) coat.holder(k, adaptor.beads[k].partner) = holder;
}

// Places the first bead, and returns its weight without the wall.
double Sampler::plant(Adaptor &adaptor, Origin origin, bool retracing, RandomStream &rng) const {
  const int k = root_beads[origin.root];
  Bead &bead = adaptor.beads[k];
  if (origin.root == dissolved) {
    if (!retracing) bead = {rng.in_box(coat.box.size)};
    const int gap = coat.sheet.gap_of(bead.position);
    if (retracing && gap != adaptor.gap) return infinity; // no proposal leads back here
    adaptor.gap = gap;
    return coat.box.volume();
  }
  const int sides = k == core && coat.sheet.has_wall() ? 2 : 1;
  if (!retracing) {
    bead = {coat.anchor(k, origin.partner) + rng.in_ball(given.clicks[k].radius), 0,
            origin.partner};
    adaptor.gap = k == core ? -rng.below(sides) : coat.triskelia[origin.partner / click_sites].gap;
  }
  return sides * click_volumes[k];
}

// The vacant sites for this bead that are within `reach` of the point.
void Sampler::list_partners(const Adaptor &adaptor, int bead, const Vec3<double> &point,
                            double reach) {
  if (bead == core) {
    if (!coat.sheet.surface) return;
    coat.sheet.near(point, reach, [&](int node, const Vec3<double> &apart) {
      if (coat.node_holders[node] == unbound) partners.push_back({point + apart, 0, node});
    });
    return;
  }
  const auto look_at = [&](int t, const Vec3<double> &apart) {
    const Triskelion &own = coat.triskelia[t];
    for (int site = legs; site < legs + given.clicking_legs; ++site) {
      if (own.held[site] != unbound) continue;
      const Vec3<double> &arm = layouts[t].ankle[site - legs];
      const Vec3<double> span = coat.box.between({}, apart + arm);
      if (dot(span, span) >= reach * reach) continue;
      const double images = (point.z + span.z - arm.z - own.centre.z) / coat.box.size.z;
      const bool through_wall =
          coat.sheet.has_wall() && std::abs(adaptor.gap - own.gap - images) > 0.5;
      if (!through_wall) partners.push_back({point + span, 0, click_sites * t + site});
    }
  };
  cells.near(point, reach + norm(given.shape.site[legs]), [](int) { return false; }, look_at);
}

// Places `bead` beside the bead `from`: free, or at a trial point of one of the sites nearby.
// Returns the sum of the weights of all those choices, without the wall.
double Sampler::extend(Adaptor &adaptor, int bead, int from, bool may_click, bool retracing,
                       RandomStream &rng) {
  const int which = std::min(bead, from);
  const Linker &linker = given.linkers[which];
  const double radius = given.clicks[bead].radius;
  const Vec3<double> start = adaptor.beads[from].position;
  partners.clear();
  if (may_click && radius > 0) list_partners(adaptor, bead, start, search_ranges[which] + radius);
  const bool must_click = bead == core && given.locked && adaptor.beads[beta1].partner != unbound;

  Bead &own = adaptor.beads[bead];
  const auto is_own = [&](const Bead &site) { return site.partner == own.partner; };
  if (!retracing) own.partner = unbound;
  else if (own.partner != unbound && std::none_of(partners.begin(), partners.end(), is_own))
    return infinity; // no proposal leads back here
  double sum = must_click ? 0 : 1;
  for (Bead &trial : partners) {
    const bool is_present = retracing && is_own(trial);
    trial.position = is_present ? own.position : trial.position + rng.in_ball(radius);
    const double slack = linker.slack(trial.position - start);
    if (slack <= 0) continue;
    const double weight =
        click_volumes[bead] / linker_volumes[which] * std::exp(linker.weight() * std::log(slack));
    sum += weight;
    if (!retracing && rng.uniform() * sum < weight) own = trial;
  }
  if (!retracing && own.partner == unbound && sum > 0)
    own.position = start + relaxed_span(linker, rng);
  return sum;
}

// Returns the weight of a new adaptor, or with `retracing` of this one, whose sites must be vacant.
double Sampler::grow(Adaptor &adaptor, Origin origin, bool retracing, RandomStream &rng) {
  double weight = roots * partners_for(origin.root) * plant(adaptor, origin, retracing, rng);
  const auto add = [&](int bead, int from, bool may_click) {
    if (from >= 0 && weight > 0) weight *= extend(adaptor, bead, from, may_click, retracing, rng);
    if (!(weight > 0)) return;
    if (!retracing) adaptor.beads[bead].wall = coat.wall_energy(adaptor, bead);
    weight *= std::exp(-adaptor.beads[bead].wall);
  };
  const int first = root_beads[origin.root];
  add(first, -1, false);
  if (first != beta1) add(beta1, first, false);
  if (first != core) add(core, beta1, origin.root != dissolved);
  if (first != beta2) add(beta2, beta1, origin.root == at_toe);
  return weight;
}

// Fills `riders` with the adaptors of a triskelion, those rooted at its ankles first. Returns false
// if one is rooted at another triskelion.
bool Sampler::list_rooted(int t) {
  riders.clear();
  for (int site = click_sites - 1; site >= 0; --site) {
    const int a = coat.triskelia[t].held[site];
    if (a == unbound) continue;
    const int root = origin_of(coat.adaptors[a]).partner;
    if (root / click_sites != t) return false;
    if (root % click_sites == site) riders.push_back({a, coat.adaptors[a]});
  }
  return true;
}

// Grows the riders from their roots, one after another, and returns the product of their weights.
// Each is the best of several trials, as Rosenbluth chooses. Their sites are vacant before and
// after.
double Sampler::regrow_riders(bool retracing, RandomStream &rng) {
  constexpr int trials = 6;
  double product = 1;
  std::size_t done = 0;
  const auto result = [&](std::size_t k) -> Adaptor & {
    return retracing ? riders[k].before : coat.adaptors[riders[k].adaptor];
  };
  for (; done < riders.size(); ++done) {
    const Origin origin = origin_of(riders[done].before);
    double sum = retracing ? grow(result(done), origin, true, rng) : 0;
    for (int trial = retracing; trial < trials; ++trial) {
      Adaptor grown;
      grown.names = riders[done].before.names;
      const double weight = grow(grown, origin, false, rng);
      sum += weight;
      if (!retracing && rng.uniform() * sum < weight) result(done) = grown;
    }
    if (sum == 0) {
      product = 0;
      break;
    }
    product *= sum;
    set_holders(result(done), riders[done].adaptor);
  }
  for (std::size_t k = 0; k < done; ++k) set_holders(result(k), unbound);
  return product;
}

bool Sampler::try_regrow(RandomStream &rng) {
  const int a = rng.below(static_cast<int>(coat.adaptors.size()));
  Adaptor &adaptor = coat.adaptors[a];
  set_holders(adaptor, unbound);
  const Origin present = origin_of(adaptor);
  const std::optional<Origin> origin = rng.below(2) == 0 ? present : propose_origin(rng);
  Adaptor grown;
  grown.names = adaptor.names;
  const double weight = origin ? grow(grown, *origin, false, rng) : 0;
  const bool accepted = weight > 0 && rng.uniform() * grow(adaptor, present, true, rng) < weight;
  if (accepted) adaptor = grown;
  set_holders(adaptor, a);
  return accepted;
}

bool Sampler::try_exchange_adaptor(RandomStream &rng) {
  const auto count = static_cast<int>(coat.adaptors.size());
  const double activity = given.concentrations[adaptor_species];
  if (rng.below(2) == 0) {
    const std::optional<Origin> origin = propose_origin(rng);
    Adaptor grown;
    if (!origin || !(rng.uniform() * (count + 1) < activity * grow(grown, *origin, false, rng)))
      return false;
    coat.adaptors.push_back(grown);
    set_holders(grown, count);
    return exchanged = true;
  }
  if (count == 0) return false;
  const int a = rng.below(count);
  Adaptor &adaptor = coat.adaptors[a];
  set_holders(adaptor, unbound);
  if (rng.uniform() * activity * grow(adaptor, origin_of(adaptor), true, rng) < count) {
    coat.remove_adaptor(a);
    return exchanged = true;
  }
  set_holders(adaptor, a);
  return false;
}

} // namespace pyclathrin::segmented
