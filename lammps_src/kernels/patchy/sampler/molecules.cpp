#include "kernels/patchy/sampler/molecules.h"

#include <utility>

namespace pyclathrin::patchy {

void Molecules::set_type_count(int count) {
  types = count;
  laws.assign(static_cast<std::size_t>(count) * count, ContactLaw());
  longest_cutoff = deepest = 0;
}

void Molecules::set_law(int type_i, int type_j, const PairLaw &coefficients) {
  PairLaw c = coefficients;
  laws[type_i * types + type_j] = ContactLaw(c);
  std::swap(c.patch_i, c.patch_j);
  c.swapped = !c.swapped;
  laws[type_j * types + type_i] = ContactLaw(c);
  longest_cutoff = std::max(longest_cutoff, c.cutoff());
  double wells = 0;
  for (int k = 0; k < c.binding_count; ++k) {
    const Binding &own = c.bindings[k];
    wells += own.depth * std::max(own.sets[0].count, own.sets[1].count);
  }
  deepest = std::max(deepest, c.epsilon * std::max(c.attraction, 1.0) * std::max(wells, 1.0));
}

void Molecules::start(const std::vector<Pose> &given) {
  constexpr int spare_cells = 20000; // a cage is a small, dense part of a dilute system
  current = given;
  cells.reset(box, longest_cutoff, bead_count(), spare_cells);
  for (int bead = 0; bead < bead_count(); ++bead) cells.place(bead, current[bead].position);
}

void Molecules::place(int bead, const Pose &pose) {
  current[bead] = pose;
  cells.place(bead, pose.position);
}

void Molecules::place(Range range, const Pose *poses) {
  for (int bead = range.begin; bead < range.end; ++bead) place(bead, poses[bead - range.begin]);
}

double Molecules::contact_energy(int bead, const Pose &pose) const {
  double energy = 0;
  near(pose.position, beads[bead].molecule,
       [&](int other, const Vec3<double> &d) { energy += pair_energy(bead, pose, other, d); });
  return energy;
}

double Molecules::contact_energy(Range range, const Pose *poses) const {
  double energy = 0;
  for (int bead = range.begin; bead < range.end; ++bead)
    energy += contact_energy(bead, poses[bead - range.begin]);
  return energy;
}

double Molecules::energy_after(int molecule, const Pose &motion, double reference,
                               std::vector<Pose> &moved) const {
  // In well depths: more than the patches of one bead can gain, and a loss that is never accepted.
  constexpr int gain = 4, loss = 30;
  const auto [begin, end] = ranges[molecule];
  moved.resize(end - begin);
  double energy = 0;
  for (int bead = begin; bead < end; ++bead) {
    moved[bead - begin] = motion * current[bead];
    energy += contact_energy(bead, moved[bead - begin]);
    if (!(energy < std::max(reference, 0.0) + deepest * (loss + gain * (end - bead))))
      return HUGE_VAL;
  }
  return energy;
}

double Molecules::elastic_energy(int bead, const Pose &pose) const {
  const Bead &own = beads[bead];
  double energy = own.parent < 0 ? 0 : bond_energy(bonds[own.bond], current[own.parent], pose);
  for (int child = bead + 1; child < own.branch_end; child = beads[child].branch_end)
    energy += bond_energy(bonds[beads[child].bond], pose, current[child]);
  return energy;
}

double Molecules::total_contact_energy() const {
  double energy = 0;
  for (int bead = 0; bead < bead_count(); ++bead) {
    const int first_later = ranges[beads[bead].molecule].end;
    cells.near(
        current[bead].position, longest_cutoff, [=](int other) { return other < first_later; },
        [&](int other, const Vec3<double> &d) {
          energy += pair_energy(bead, current[bead], other, d);
        });
  }
  return energy;
}

double Molecules::total_elastic_energy() const {
  double energy = 0;
  for (int bead = 0; bead < bead_count() && !rigid(); ++bead)
    if (const int parent = beads[bead].parent; parent >= 0)
      energy += bond_energy(bonds[beads[bead].bond], current[parent], current[bead]);
  return energy;
}

Vec3<double> Molecules::centre(int molecule) const {
  const auto [begin, end] = ranges[molecule];
  Vec3<double> sum{};
  for (int bead = begin; bead < end; ++bead) sum = sum + current[bead].position;
  return (1.0 / (end - begin)) * sum;
}

} // namespace pyclathrin::patchy
