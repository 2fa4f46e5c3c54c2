#include "styles/segmented/nodes.h"

#include "kernels/cpu/bulk_random.h"

#include "atom.h"
#include "update.h"

#include <stdexcept>

using namespace LAMMPS_NS;

namespace pyclathrin::segmented {
namespace {

// Returns false, and moves nothing, if the step would overstretch the linker of the node's core.
bool carry(Atom &atom, int i, int holder, const Vec3<double> &step, Coat &coat) {
  if (holder != unbound) {
    Adaptor &adaptor = coat.adaptors[holder];
    if (coat.parameters.linkers[0].slack(adaptor.span(0) - step) <= 0) {
      coat.counts.overstretched += 1;
      return false;
    }
    adaptor.beads[core].position = adaptor.beads[core].position + step;
  }
  if (!(dot(step, step) < 1))
    throw std::runtime_error(
        fmt::format("atom {} of the membrane has flown off. Shorten the time step", atom.tag[i]));
  add3(atom.x[i], step);
  return true;
}

} // namespace

// The mean of two steps' noise makes averages second order in the time step (Leimkuhler and
// Matthews 2013). A node carries the core that is clicked to it.
void NodeSteps::take(LAMMPS *lmp, const std::vector<tagint> &ids, double mobility,
                     const RandomKey &key, Coat &coat, const Forces &outside) {
  Atom *const atom = lmp->atom;
  const bigint now = lmp->update->ntimestep;
  const auto count = static_cast<int>(ids.size());
  for (const bigint step : {now - 1, now}) {
    if (noise_steps[step & 1] == step && noise[step & 1].size() >= 3UL * count) continue;
    noise_steps[step & 1] = step;
    fill_normals(key, step, 0, 3L * count, noise[step & 1]);
  }
  const double spread = std::sqrt(mobility / 2);
  const Linker &linker = coat.parameters.linkers[0];
  for (int v = 0; v < count; ++v) {
    const int i = atom->map(ids[v]), holder = coat.node_holders[v];
    const auto kick = [&](int c) { return noise[0][3 * v + c] + noise[1][3 * v + c]; };
    Vec3<double> step =
        mobility * load3(atom->f[i]) + spread * Vec3<double>{kick(0), kick(1), kick(2)};
    const Freedom *pin = coat.freedoms.nodes.empty() ? nullptr : &coat.freedoms.nodes[v];
    if (pin) step = (*pin)(step);
    if (holder != unbound) {
      Adaptor &adaptor = coat.adaptors[holder];
      // A soft linker is often nearly taut, where its force has no bound.
      const Vec3<double> drift = mobility * linker.force(adaptor.span(0));
      step = step + (2 * spread / std::max(2 * spread, norm(drift))) * drift;
      if (!outside.beads.empty())
        step = step + mobility * outside.beads[std::size_t{beads_per_adaptor} * holder + core];
      if (pin) step = (*pin)(step);
    }
    carry(*atom, i, holder, step, coat);
  }
}

// BAOAB (Leimkuhler and Matthews 2013), with a mass of one and the two half kicks joined.
void NodeSteps::take_with_inertia(LAMMPS *lmp, const std::vector<tagint> &ids, double time,
                                  const RandomKey &key, Coat &coat) {
  constexpr double damping_time = 1; // about a radian of the undulations as long as a pit
  constexpr double least_slack = 0.02;
  Atom *const atom = lmp->atom;
  const auto count = static_cast<int>(ids.size());
  fill_normals(key, lmp->update->ntimestep, 0, 3L * count, noise[0]);
  const double kept = std::exp(-time / damping_time), spread = std::sqrt(1 - kept * kept);
  const Linker &linker = coat.parameters.linkers[0];
  for (int v = 0; v < count; ++v) {
    const int i = atom->map(ids[v]), holder = coat.node_holders[v];
    Vec3<double> force = load3(atom->f[i]);
    if (holder != unbound) {
      const Vec3<double> span = coat.adaptors[holder].span(0);
      force = force + linker.stiffness_at(std::max(linker.slack(span), least_slack)) * span;
    }
    const float *const kick = &noise[0][3L * v];
    const Vec3<double> before = load3(atom->v[i]) + time * force;
    Vec3<double> after = kept * before + spread * Vec3<double>{kick[0], kick[1], kick[2]};
    Vec3<double> step = time / 2 * (before + after);
    if (!coat.freedoms.nodes.empty()) {
      step = coat.freedoms.nodes[v](step);
      after = coat.freedoms.nodes[v](after);
    }
    store3(atom->v[i], carry(*atom, i, holder, step, coat) ? after : -after);
  }
}

} // namespace pyclathrin::segmented
