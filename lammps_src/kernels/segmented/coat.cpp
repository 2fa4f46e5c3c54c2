// The energy of a coat, and its part in the membrane's moves.
#include "kernels/segmented/coat.h"

namespace pyclathrin::segmented {
namespace {

constexpr double skin = 1.4;

} // namespace

void Coat::start() {
  sheet.update(box);
  for (Triskelion &triskelion : triskelia)
    triskelion.gap = sheet.gap_of(site_of(triskelion, hub_site));
  for (Adaptor &adaptor : adaptors) adaptor.gap = sheet.gap_of(adaptor.beads[beta1].position);
  node_holders.assign(sheet.nodes.size(), unbound);
  listed_centres.clear();
  follow_sheet();
}

void Coat::follow_sheet() {
  sheet.update(box);
  for (Triskelion &triskelion : triskelia) triskelion.wall = wall_energy(triskelion);
  for (Adaptor &adaptor : adaptors)
    for (const int bead : {beta1, beta2}) adaptor.beads[bead].wall = wall_energy(adaptor, bead);
}

bool Coat::reshape(const Shape &shape) {
  bool whole = true;
  for (Adaptor &adaptor : adaptors) {
    for (const int k : {beta1, beta2}) {
      Bead &bead = adaptor.beads[k];
      if (bead.partner == unbound) continue;
      const int site = bead.partner % click_sites;
      const Vec3<double> shift = shape.site[site] - parameters.shape.site[site];
      bead.position = bead.position + triskelia[bead.partner / click_sites].axes.to_lab(shift);
    }
    whole = whole && std::isfinite(linker_energy(adaptor));
  }
  parameters.shape = shape;
  listed_centres.clear();
  follow_sheet();
  return whole;
}

double Coat::wall_energy(const Triskelion &triskelion) const {
  if (!sheet.has_wall() ||
      sheet.is_clear(triskelion.centre.z, triskelion.gap, parameters.shape.radius))
    return 0;
  Sheet::Local near[sites];
  double shares[sites], energy = 0;
  int count = 0;
  for (int site = 0; site < sites; ++site) {
    near[count] = sheet.locate(site_of(triskelion, site), triskelion.gap);
    shares[count] = site < legs ? parameters.toe_share : 1;
    count += sheet.may_touch(near[count]);
  }
  for (int k = 0; k < count; ++k) energy += shares[k] * sheet.energy_at(near[k]);
  return energy;
}

void Coat::list_neighbours() {
  bool current = listed_centres.size() == triskelia.size() && !triskelia.empty();
  for (std::size_t t = 0; current && t < triskelia.size(); ++t) {
    const Vec3<double> moved = triskelia[t].centre - listed_centres[t];
    current = dot(moved, moved) < skin * skin / 4;
  }
  if (current) return;
  const auto count = static_cast<int>(triskelia.size());
  const double click_reach = parameters.shape.radius + std::max(parameters.clicks[beta1].radius,
                                                                parameters.clicks[beta2].radius);
  const double range = std::max(parameters.shape.reach, click_reach) + skin;
  cells.reset(box, range, count);
  listed_centres.resize(count);
  pairs.clear();
  for (int t = 0; t < count; ++t) {
    listed_centres[t] = triskelia[t].centre;
    if (parameters.eps != 0)
      cells.near(
          listed_centres[t], range, [](int) { return false; },
          [&](int other, const Vec3<double> &) { pairs.push_back({t, other}); });
    cells.place(t, listed_centres[t]);
  }
}

// The caller has listed the neighbours since the triskelia last moved.
void Coat::list_vacant_sites(const Adaptor &adaptor, int bead) {
  if (triskelia.empty()) return;
  const Vec3<double> &position = adaptor.beads[bead].position;
  const double radius = parameters.clicks[bead].radius;
  const int first_site = bead == beta1 ? 0 : legs;
  const auto look_at = [&](int t, const Vec3<double> &) {
    const Triskelion &triskelion = triskelia[t];
    const Vec3<double> arm = box.shortest(position - triskelion.centre);
    const double images = (position.z - arm.z - triskelion.centre.z) / box.size.z;
    // Nothing binds through the wall.
    if (sheet.has_wall() && std::abs(adaptor.gap - triskelion.gap - images) > 0.5) return;
    const Vec3<double> in_body = triskelion.axes.to_body(arm);
    for (int site = first_site; site < first_site + parameters.clicking_legs; ++site) {
      const Vec3<double> d = in_body - parameters.shape.site[site];
      if (triskelion.held[site] == unbound && dot(d, d) < radius * radius)
        choices.push_back(click_sites * t + site);
    }
  };
  cells.near(
      position, parameters.shape.radius + radius + skin / 2, [](int) { return false; }, look_at);
}

double Coat::load_segments(const std::vector<IndexPair> &between, Precision precision) {
  const std::size_t count = triskelia.size();
  if (between.empty()) {
    loads.assign(8 * count, 0);
    return 0;
  }
  loads.resize(8 * count);
  middles.resize(count * 3 * widest_pack);
  const SegmentTask task{&parameters.shape,
                         parameters.eps,
                         box.size,
                         triskelia.data(),
                         static_cast<int>(count),
                         between.data(),
                         static_cast<int>(between.size()),
                         middles.data(),
                         loads.data()};
  const auto run = [&](auto &records) {
    records.resize(count * 12 * segments);
    dispatch([&](auto isa) { segment_loads<isa>(task, records.data()); });
  };
  if (precision == Precision::mixed) run(single_records);
  else run(double_records);
  double energy = 0;
  for (std::size_t t = 0; t < count; ++t) energy += loads[8 * t + 3];
  return energy;
}

// Calls visit(point, gap, share of the strength) for the points of the molecules that touch the
// wall.
template <class Visit> void Coat::for_wall_points(Visit visit) const {
  for (const Triskelion &triskelion : triskelia)
    for (int site = 0; triskelion.wall > 0 && site < sites; ++site)
      visit(site_of(triskelion, site), triskelion.gap, site < legs ? parameters.toe_share : 1);
  for (const Adaptor &adaptor : adaptors)
    for (const Bead &bead : adaptor.beads)
      if (bead.wall > 0) visit(bead.position, adaptor.gap, 1);
}

void Coat::press_nodes(std::vector<Vec3<double>> &on_nodes) const {
  on_nodes.assign(sheet.nodes.size(), {});
  Vec3<double> unused{};
  for_wall_points([&](const Vec3<double> &point, int gap, double share) {
    sheet.push(point, gap, share, unused, on_nodes);
  });
}

double Coat::wall_energy_of(const mesh::Triangle &corners) const {
  const auto is_near = [&](const Vec3<double> &point, double radius) {
    const Vec3<double> &corner = sheet.nodes[corners[0]];
    const double size = std::max(norm(box.between(corner, sheet.nodes[corners[1]])),
                                 norm(box.between(corner, sheet.nodes[corners[2]])));
    return norm(box.shortest(point - corner)) < radius + size + sheet.law.reach;
  };
  double energy = 0;
  for (const Triskelion &triskelion : triskelia)
    if (is_near(triskelion.centre, parameters.shape.radius))
      for (int site = 0; site < sites; ++site)
        energy += (site < legs ? parameters.toe_share : 1) *
                  sheet.energy_of(corners, site_of(triskelion, site), triskelion.gap);
  for (const Adaptor &adaptor : adaptors)
    for (const int bead : {beta1, beta2})
      energy += sheet.energy_of(corners, adaptor.beads[bead].position, adaptor.gap);
  return energy;
}

Energies Coat::evaluate(Forces &forces) {
  Energies found;
  list_neighbours();
  found.segments = load_segments(pairs, Precision::full);
  forces.triskelia.resize(triskelia.size());
  forces.beads.assign(beads_per_adaptor * adaptors.size(), {});
  forces.nodes.assign(sheet.nodes.size(), {});
  for (std::size_t t = 0; t < triskelia.size(); ++t) {
    Load &load = forces.triskelia[t] = {load3(&loads[8 * t]), load3(&loads[8 * t + 4])};
    for (int site = 0; sheet.has_wall() && site < sites; ++site) {
      const Vec3<double> point = site_of(triskelia[t], site);
      Vec3<double> force{};
      found.wall += sheet.push(point, triskelia[t].gap, site < legs ? parameters.toe_share : 1,
                               force, forces.nodes);
      load = {load.force + force, load.torque + cross(point - triskelia[t].centre, force)};
    }
  }
  Vec3<double> *on_beads = forces.beads.data();
  for (const Adaptor &adaptor : adaptors) {
    found.linkers += linker_energy(adaptor);
    for (int bead = 0; bead < beads_per_adaptor; ++bead) {
      if (adaptor.beads[bead].partner != unbound) found.clicks -= parameters.clicks[bead].strength;
      if (bead == core) continue;
      const Vec3<double> pull = parameters.linkers[bead - 1].force(adaptor.span(bead - 1));
      on_beads[bead - 1] = on_beads[bead - 1] + pull;
      on_beads[bead] = -pull;
      if (sheet.has_wall())
        found.wall +=
            sheet.push(adaptor.beads[bead].position, adaptor.gap, 1, on_beads[bead], forces.nodes);
    }
    on_beads += beads_per_adaptor;
  }
  return found;
}

double Coat::movable_energy() {
  list_neighbours();
  double energy = load_segments(pairs, Precision::full);
  for (const Triskelion &triskelion : triskelia) energy += triskelion.wall;
  for (const Adaptor &adaptor : adaptors)
    energy += linker_energy(adaptor) + adaptor.beads[beta1].wall + adaptor.beads[beta2].wall;
  return energy;
}

bool Coat::try_stretch(const double scales[2], double threshold) {
  const double before = movable_energy();
  const std::vector<Triskelion> old_triskelia = triskelia;
  const std::vector<Adaptor> old_adaptors = adaptors;
  const std::vector<Vec3<double>> old_nodes = sheet.nodes;
  const PeriodicBox old_box = box;
  const auto shift_of = [&](const Vec3<double> &point) {
    return Vec3<double>{(scales[0] - 1) * point.x, (scales[1] - 1) * point.y, 0};
  };
  // The point of a triskelion that scales.
  const auto pivot = [&](std::size_t t) {
    return pin_of(t) ? site_of(triskelia[t], hub_site) : triskelia[t].centre;
  };
  for (Adaptor &adaptor : adaptors)
    for (int k = 0; k < beads_per_adaptor; ++k) {
      Bead &bead = adaptor.beads[k];
      Vec3<double> scaled = bead.position; // for a clicked bead, the nearest image of its carrier
      if (bead.partner != unbound) {
        const Vec3<double> carrier =
            k == core ? sheet.nodes[bead.partner] : pivot(bead.partner / click_sites);
        scaled = scaled + box.shortest(carrier - scaled);
      }
      bead.position = bead.position + shift_of(scaled);
    }
  for (std::size_t t = 0; t < triskelia.size(); ++t)
    triskelia[t].centre = triskelia[t].centre + shift_of(pivot(t));
  for (Vec3<double> &node : sheet.nodes) node = node + shift_of(node);
  box.size = box.size + shift_of(box.size);
  listed_centres.clear();
  follow_sheet();
  if (movable_energy() - before < threshold) return true;
  triskelia = old_triskelia;
  adaptors = old_adaptors;
  sheet.nodes = old_nodes;
  box = old_box;
  listed_centres.clear();
  sheet.update(box);
  return false;
}

} // namespace pyclathrin::segmented
