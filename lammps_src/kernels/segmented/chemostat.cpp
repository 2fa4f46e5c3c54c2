// Insertions and deletions in a slab, Eqs. 21 and 22. A molecule is where its centre or core is.
#include "kernels/segmented/coat.h"

#include <stdexcept>
#include <string>

namespace pyclathrin::segmented {

Vec3<double> relaxed_span(const Linker &linker, RandomStream &rng) {
  const bool stiff = linker.weight() > 2; // then a Gaussian is the closer guess
  for (;;) {
    const Vec3<double> span =
        stiff ? (1 / std::sqrt(linker.stiffness)) * rng.normals() : rng.in_ball(linker.length);
    const double guessed = stiff ? 0.5 * linker.stiffness * dot(span, span) : 0;
    if (linker.energy(span) - guessed < rng.metropolis_threshold()) return span;
  }
}

void Coat::remove_triskelion(int k) {
  triskelia[k] = triskelia.back();
  for (int site = 0; site < click_sites; ++site)
    if (const int rider = triskelia[k].held[site]; rider != unbound)
      adaptors[rider].beads[site < legs ? beta1 : beta2].partner = click_sites * k + site;
  triskelia.pop_back();
  listed_centres.clear();
}

void Coat::remove_adaptor(int k) {
  adaptors[k] = adaptors.back();
  adaptors.pop_back();
  for (int bead = 0; k < static_cast<int>(adaptors.size()) && bead < beads_per_adaptor; ++bead)
    if (const int partner = adaptors[k].beads[bead].partner; partner != unbound)
      holder(bead, partner) = k;
}

bool Coat::in_slab(const Vec3<double> &point) const {
  const double z = point.z - box.size.z * whole_below(point.z / box.size.z);
  return z >= parameters.slab[0] && z < parameters.slab[1];
}

int Coat::count_in_slab(Species species) const {
  int count = 0;
  if (species == triskelion_species)
    for (const Triskelion &triskelion : triskelia) count += in_slab(triskelion.centre);
  else
    for (const Adaptor &adaptor : adaptors) count += in_slab(adaptor.beads[core].position);
  return count;
}

void Coat::require_clear_slab() const {
  if (!sheet.surface || !parameters.has_chemostat()) return;
  const double bottom = parameters.slab[0], top = parameters.slab[1];
  const double apart = std::abs(box.shortest({0, 0, (bottom + top) / 2 - sheet.middle}).z);
  if (2 * apart <= top - bottom + sheet.highest - sheet.lowest)
    throw std::runtime_error("the chemostat's slab cuts the membrane, which lies from z = " +
                             std::to_string(sheet.lowest) + " to " + std::to_string(sheet.highest) +
                             ". Move the slab, or make the box taller");
}

double Coat::energy_with_others(int t) {
  few_pairs.clear();
  for (int other = 0; parameters.eps != 0 && other < static_cast<int>(triskelia.size()); ++other)
    if (other != t) few_pairs.push_back({t, other});
  return triskelia[t].wall + (few_pairs.empty() ? 0 : load_segments(few_pairs, Precision::full));
}

bool Coat::try_insert(Species species, double odds, RandomStream &rng) {
  const double bottom = parameters.slab[0], top = parameters.slab[1];
  const Vec3<double> place =
      rng.in_box({box.size.x, box.size.y, top - bottom}) + Vec3<double>{0, 0, bottom};
  if (species == triskelion_species) {
    Triskelion &added = triskelia.emplace_back();
    added.centre = place;
    added.turn = rng.any_turn();
    added.axes = axes_of(added.turn);
    added.gap = sheet.gap_of(place);
    added.wall = wall_energy(added);
    if (energy_with_others(static_cast<int>(triskelia.size()) - 1) <
        rng.metropolis_threshold(odds)) {
      listed_centres.clear();
      return true;
    }
    triskelia.pop_back();
    return false;
  }
  Adaptor added;
  added.gap = sheet.gap_of(place);
  added.beads[core].position = place;
  for (const int bead : {beta1, beta2}) {
    added.beads[bead].position =
        added.beads[bead - 1].position + relaxed_span(parameters.linkers[bead - 1], rng);
    added.beads[bead].wall = wall_energy(added, bead);
  }
  if (added.beads[beta1].wall + added.beads[beta2].wall >= rng.metropolis_threshold(odds))
    return false;
  adaptors.push_back(added);
  return true;
}

// `which` counts the molecules in the slab.
bool Coat::try_delete_triskelion(int which, double threshold) {
  int k = 0;
  while (!in_slab(triskelia[k].centre) || which-- > 0) ++k;
  for (const int rider : triskelia[k].held)
    if (rider != unbound) return false;
  if (-energy_with_others(k) >= threshold) return false;
  remove_triskelion(k);
  return true;
}

bool Coat::try_delete_adaptor(int which, double threshold) {
  int k = 0;
  while (!in_slab(adaptors[k].beads[core].position) || which-- > 0) ++k;
  for (const Bead &bead : adaptors[k].beads) {
    if (bead.partner != unbound) return false;
    threshold += bead.wall;
  }
  if (threshold <= 0) return false;
  remove_adaptor(k);
  return true;
}

bool Coat::exchange(double time, RandomStream &rng) {
  const double volume = box.size.x * box.size.y * (parameters.slab[1] - parameters.slab[0]);
  bool changed = false;
  for (const Species species : {triskelion_species, adaptor_species}) {
    if (parameters.concentrations[species] < 0) continue;
    const double expected = parameters.concentrations[species] * volume;
    const auto try_delete =
        species == triskelion_species ? &Coat::try_delete_triskelion : &Coat::try_delete_adaptor;
    auto left = rng.rounded(parameters.exchange_rate * time);
    for (int count = left > 0 ? count_in_slab(species) : 0; left > 0; --left) {
      const bool inserting = rng.below(2) == 0;
      const int which = rng.below(count);
      const bool accepted =
          inserting
              ? try_insert(species, expected / (count + 1), rng)
              : count > 0 && (this->*try_delete)(which, rng.metropolis_threshold(count / expected));
      if (!counts.exchanges.count(accepted)) continue;
      count += inserting ? 1 : -1;
      changed = true;
    }
  }
  return changed;
}

} // namespace pyclathrin::segmented
