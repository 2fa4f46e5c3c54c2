// Brownian steps (Eqs. 9 and 12) that are accepted or rejected, a molecule or bead at a time, so
// that the wall and the linkers are sampled exactly at any time step. The step drifts with the soft
// forces only; the wall, too stiff for that, enters through its energy. The forces between segments
// count as constant during a step, as in the paper.
#include "kernels/segmented/coat.h"

#include "kernels/cpu/bulk_random.h"

namespace pyclathrin::segmented {
namespace {

// The drift takes a linker as no tauter than this, lest it overshoot. The acceptance makes up for
// it.
constexpr double least_slack = 0.25;

constexpr int triskelia_per_thread = 64, adaptors_per_thread = 150;

PYCLATHRIN_INLINE Vec3<double> three(const float *values) {
  return {values[0], values[1], values[2]};
}

PYCLATHRIN_INLINE double log_of_ratio(double a, double b) {
  const double s = (a - b) / (a + b), t = s * s;
  if (t > 0.01) return std::log(a / b);
  return 2 * s * (1 + t * (1. / 3 + t * (1. / 5 + t * (1. / 7 + t * (1. / 9)))));
}

// The logarithm of the odds of proposing `step`, over those of proposing its reverse.
PYCLATHRIN_INLINE double bias(const Vec3<double> &step, const Vec3<double> &mobility,
                              const Vec3<double> &before, const Vec3<double> &after) {
  return dot(before + after, 0.5 * step + 0.25 * times(mobility, after - before));
}

// The part of a load about the centre that drives a triskelion whose hub has this pin, if any.
PYCLATHRIN_INLINE Load let_through(const Freedom *pin, const Vec3<double> &hub, const Axes &axes,
                                   const Load &load) {
  if (!pin) return load;
  const Vec3<double> about_hub = load.torque - cross(axes.to_lab(hub), load.force);
  return {(*pin)(load.force), pin->turns ? about_hub : Vec3<double>{}};
}

// What its linkers do to a bead.
struct Pull {
  Vec3<double> force{};
  double slack[2] = {1, 1};

  PYCLATHRIN_INLINE void add(const Linker &linker, int which, const Vec3<double> &span) {
    slack[which] = linker.slack(span);
    force = force + linker.stiffness_at(std::max(slack[which], least_slack)) * span;
  }
};

template <int bead>
PYCLATHRIN_INLINE Pull pull_on(const Linker *linkers, const Adaptor &adaptor,
                               const Vec3<double> &position) {
  Pull pull;
  if constexpr (bead != core)
    pull.add(linkers[bead - 1], bead - 1, adaptor.beads[bead - 1].position - position);
  if constexpr (bead != beta2)
    pull.add(linkers[bead], bead, adaptor.beads[bead + 1].position - position);
  return pull;
}

} // namespace

// D dt, and the spread of a step.
struct Coat::Mobility {
  Load drift, spread;
};

// What the linkers of its riders do to a triskelion. A linker between two of them counts twice,
// which is harmless: it neither stretches nor pulls.
struct Coat::Tethers {
  Load load{};
  double slack[2] = {1, 1}; // multiplied together, and zero if any is overstretched
};

PYCLATHRIN_INLINE Coat::Tethers Coat::tethers_of(const Triskelion &triskelion,
                                                 const Vec3<double> *arms) const {
  Tethers found;
  for (int site = 0; site < click_sites; ++site) {
    if (triskelion.held[site] == unbound) continue;
    const Adaptor &rider = adaptors[triskelion.held[site]];
    const Pull pull = site < legs
                          ? pull_on<beta1>(parameters.linkers, rider, rider.beads[beta1].position)
                          : pull_on<beta2>(parameters.linkers, rider, rider.beads[beta2].position);
    found.load = {found.load.force + pull.force, found.load.torque + cross(arms[site], pull.force)};
    for (int k = 0; k < 2; ++k) found.slack[k] *= std::max(pull.slack[k], 0.0);
  }
  return found;
}

bool Coat::step_triskelion(Triskelion &triskelion, const Load &load, const Mobility &mobility,
                           const float *noise, double threshold, const Freedom *pin,
                           Counts &tally) {
  const auto rider_at = [&](int site) -> Bead & {
    return adaptors[triskelion.held[site]].beads[site < legs ? beta1 : beta2];
  };
  int taken[click_sites], riders = 0;
  Vec3<double> arms[click_sites];
  for (int site = 0; site < click_sites; ++site)
    if (triskelion.held[site] != unbound) {
      taken[riders++] = site;
      arms[site] = box.shortest(rider_at(site).position - triskelion.centre);
    }
  const Tethers before = tethers_of(triskelion, arms);
  const Axes old_axes = triskelion.axes;
  const Vec3<double> &hub = parameters.shape.site[hub_site];
  const Load felt = let_through(pin, hub, old_axes, load);
  const Load steady{old_axes.to_body(felt.force), old_axes.to_body(felt.torque)};
  const auto drive = [&](const Axes &axes, const Load &pulled) {
    const Load tethered = let_through(pin, hub, axes, pulled);
    return Load{steady.force + axes.to_body(tethered.force),
                steady.torque + axes.to_body(tethered.torque)};
  };
  const Load first = drive(old_axes, before.load);
  const Vec3<double> stride =
      times(mobility.drift.force, first.force) + times(mobility.spread.force, three(noise));
  const Vec3<double> angle =
      times(mobility.drift.torque, first.torque) + times(mobility.spread.torque, three(noise + 3));
  // Striding halfway through the turn makes (-stride, -angle) the exact reverse.
  const Quaternion<double> half_turn = normalised({1, (pin && !pin->turns ? 0 : 0.25) * angle});
  const Quaternion<double> halfway = triskelion.turn * half_turn;
  Vec3<double> shift = rotate(halfway, stride);
  Triskelion moved = triskelion;
  moved.turn = renormalised(halfway * half_turn);
  moved.axes = axes_of(moved.turn);
  if (pin) shift = (*pin)(shift) + old_axes.to_lab(hub) - moved.axes.to_lab(hub);
  moved.centre = moved.centre + shift;

  Vec3<double> old_places[click_sites];
  double old_walls[click_sites];
  for (int k = 0; k < riders; ++k) {
    Bead &rider = rider_at(taken[k]);
    old_places[k] = rider.position;
    old_walls[k] = rider.wall;
    const Vec3<double> arm = moved.axes.to_lab(old_axes.to_body(arms[taken[k]]));
    rider.position = rider.position + shift + (arm - arms[taken[k]]);
    arms[taken[k]] = arm;
    threshold += rider.wall;
  }
  const auto reject = [&] {
    for (int k = 0; k < riders; ++k) {
      rider_at(taken[k]).position = old_places[k];
      rider_at(taken[k]).wall = old_walls[k];
    }
    return false;
  };
  if (riders > 0) {
    const Tethers after = tethers_of(moved, arms);
    if (after.slack[0] == 0 || after.slack[1] == 0) {
      tally.overstretched += 1;
      return reject();
    }
    for (int k = 0; k < 2; ++k)
      threshold += parameters.linkers[k].weight() * log_of_ratio(after.slack[k], before.slack[k]);
    const Load last = drive(moved.axes, after.load);
    threshold -= bias(stride, mobility.drift.force, first.force, last.force) +
                 bias(angle, mobility.drift.torque, first.torque, last.torque) -
                 dot(stride, steady.force) - dot(angle, steady.torque);
  }
  moved.wall = wall_energy(moved);
  threshold += triskelion.wall - moved.wall;
  for (int k = 0; k < riders && threshold >= 0; ++k) {
    const int site = taken[k];
    threshold -= rider_at(site).wall =
        wall_energy(adaptors[triskelion.held[site]], site < legs ? beta1 : beta2);
  }
  if (!(threshold >= 0)) return reject();
  triskelion = moved;
  return true;
}

template <int bead>
void Coat::step_beads(Range range, double time, const Forces &outside, Counts &tally) {
  const float *const noise = normals.data() + 6 * triskelia.size();
  const float *const thresholds = exponentials.data() + triskelia.size();
  const double mobility = parameters.bead_diffusion[bead] * time, spread = std::sqrt(2 * mobility);
  const Linker linkers[] = {parameters.linkers[0], parameters.linkers[1]};
  const Freedom *const pins = freedoms.beads.empty() ? nullptr : freedoms.beads.data();
  for (long a = range.begin; a < range.end; ++a) {
    Adaptor &adaptor = adaptors[a];
    Bead &own = adaptor.beads[bead];
    if (own.partner != unbound) continue;
    const std::size_t k = beads_per_adaptor * a + bead;
    const Vec3<double> steady = outside.beads.empty() ? Vec3<double>{} : outside.beads[k];
    const Freedom *pin = pins ? pins + k : nullptr;
    const Bead old = own;
    Pull before = pull_on<bead>(linkers, adaptor, old.position);
    Vec3<double> step = mobility * (before.force + steady) + spread * three(noise + 3 * k);
    if (pin) step = (*pin)(step);
    Pull after = pull_on<bead>(linkers, adaptor, old.position + step);
    if (pin) {
      before.force = (*pin)(before.force + steady) - steady;
      after.force = (*pin)(after.force + steady) - steady;
    }
    tally.bead_steps.tried += 1;
    if (after.slack[0] <= 0 || after.slack[1] <= 0) {
      tally.overstretched += 1;
      continue;
    }
    double threshold =
        thresholds[k] + old.wall + dot(step, steady) -
        bias(step, {mobility, mobility, mobility}, before.force + steady, after.force + steady);
    if constexpr (bead != beta2)
      threshold += linkers[bead].weight() * log_of_ratio(after.slack[bead], before.slack[bead]);
    if constexpr (bead != core)
      threshold +=
          linkers[bead - 1].weight() * log_of_ratio(after.slack[bead - 1], before.slack[bead - 1]);
    own.position = old.position + step;
    own.wall = wall_energy(adaptor, bead);
    if (own.wall <= threshold) tally.bead_steps.accepted += 1;
    else own = old;
  }
}

// That on the triskelion, and on the beads that it carries.
Load Coat::outside_load(std::size_t t, const Forces &outside) const {
  Load load = outside.triskelia[t];
  for (int site = 0; site < click_sites; ++site) {
    const int rider = triskelia[t].held[site], bead = site < legs ? beta1 : beta2;
    if (rider == unbound) continue;
    const Vec3<double> &force = outside.beads[beads_per_adaptor * rider + bead];
    const Vec3<double> arm =
        box.shortest(adaptors[rider].beads[bead].position - triskelia[t].centre);
    load = {load.force + force, load.torque + cross(arm, force)};
  }
  return load;
}

template <class Work> void Coat::share_out(std::size_t items, int items_per_thread, Work work) {
  const auto count = static_cast<int>(items);
  const int team = useful_threads(threads, count, items_per_thread);
  tallies.resize(team);
  in_parallel(team, [&](int thread) {
    Counts own;
    work(share_of(count, thread, team), own);
    tallies[thread] = own;
  });
  const auto add = [](Acceptance &sum, const Acceptance &part) {
    sum = {sum.tried + part.tried, sum.accepted + part.accepted};
  };
  for (const Counts &own : tallies) {
    add(counts.triskelion_steps, own.triskelion_steps);
    add(counts.bead_steps, own.bead_steps);
    counts.overstretched += own.overstretched;
  }
}

void Coat::diffuse(double time, const RandomKey &key, std::uint64_t step, const Forces &outside) {
  const std::size_t bodies = triskelia.size(), beads = beads_per_adaptor * adaptors.size();
  fill_normals(key, step, 0, 6 * bodies + 3 * beads, normals);
  fill_exponentials(key, step, 1, bodies + beads, exponentials);

  if (parameters.eps != 0) list_neighbours();
  load_segments(pairs, Precision::mixed);
  const Load drift{time * parameters.diffusion.force, time * parameters.diffusion.torque};
  const auto spread = [](const Vec3<double> &d) {
    return Vec3<double>{std::sqrt(2 * d.x), std::sqrt(2 * d.y), std::sqrt(2 * d.z)};
  };
  const Mobility mobility{drift, {spread(drift.force), spread(drift.torque)}};
  rounds.update(adaptors, static_cast<int>(bodies));
  for (const std::vector<int> &round : rounds.all())
    share_out(round.size(), triskelia_per_thread, [&](Range range, Counts &tally) {
      for (int k = range.begin; k < range.end; ++k) {
        const std::size_t t = round[k];
        Load load{load3(&loads[8 * t]), load3(&loads[8 * t + 4])};
        if (!outside.triskelia.empty()) {
          const Load added = outside_load(t, outside);
          load = {load.force + added.force, load.torque + added.torque};
        }
        tally.triskelion_steps.count(step_triskelion(triskelia[t], load, mobility, &normals[6 * t],
                                                     exponentials[t], pin_of(t), tally));
      }
    });
  share_out(adaptors.size(), adaptors_per_thread, [&](Range range, Counts &tally) {
    step_beads<core>(range, time, outside, tally);
    step_beads<beta1>(range, time, outside, tally);
    step_beads<beta2>(range, time, outside, tally);
  });
}

} // namespace pyclathrin::segmented
