#include "kernels/patchy/sampler/sampler.h"

#include "kernels/patchy/sampler/moves.h"

namespace pyclathrin::patchy {

void Sampler::sweep(Chain &chain, double epsilon, bool tuning, bool backwards) {
  constexpr Move order[move_count] = {avb, dock, cluster, molecule, regrow, bead, bodies, hybrid};
  if (!backwards) jump(chain, Target::gap, schedule.plug, plugs);
  for (int k = 0; k < move_count; ++k)
    make(order[backwards ? move_count - 1 - k : k], chain, epsilon, tuning);
  if (backwards) jump(chain, Target::gap, schedule.plug, plugs);
}

void Sampler::jump(Chain &chain, Target target, double rate, Acceptance &acceptance) const {
  if (rate == 0) return;
  const int in_a_row = target == Target::site ? 25 : 500; // few of the latter find a gap
  Docking docking(chain, target, schedule.inner_type, schedule.outer_type, schedule.pairing);
  for (auto left = chain.rng.rounded(rate * chain.molecules.count() / in_a_row); left > 0; --left)
    docking.attempt(in_a_row, acceptance);
}

void Sampler::make(Move kind, Chain &chain, double epsilon, bool tuning) {
  const Molecules &all = chain.molecules;
  RandomStream &rng = chain.rng;
  const auto repeat = [&](Move move, double per_rate, auto attempt) {
    for (auto left = rng.rounded(schedule.rates[move] * per_rate); left > 0; --left) attempt();
  };
  const auto plain = [&](Move move, auto attempt) {
    repeat(move, all.count(), [&] { state.moves[move].count(attempt()); });
  };
  // Sizes are drawn from `octaves` below the tuned one, so that a step tuned in a gas still serves
  // in a cage.
  const auto tuned = [&](Move move, int per_rate, double wanted, double largest, double octaves,
                         auto attempt) {
    TunedStep &step = state.steps[move];
    if (step.size == 0) step.size = largest / (move == bodies ? 1.5 : 5);
    repeat(move, per_rate, [&] {
      chain.met_pin = false;
      const bool accepted = attempt(step.size * std::exp2(-octaves * rng.uniform()));
      if (chain.met_pin) return;
      state.moves[move].count(accepted);
      if (tuning) step.tune(accepted, wanted, largest);
    });
  };

  const auto dynamics = [&](Move move, Hybrid &engine) {
    tuned(move, 1, 0.7, engine.longest_step(all, epsilon), 1,
          [&](double size) { return engine.attempt(chain, size, schedule.hybrid_steps); });
  };
  if (kind == avb) plain(avb, [&] { return move_in_or_out(chain, schedule.avb_radius); });
  if (kind == dock) jump(chain, Target::site, schedule.rates[dock], state.moves[dock]);
  if (kind == cluster)
    tuned(cluster, all.count(), 0.3, 2, 3, [&](double size) { return move_cluster(chain, size); });
  if (kind == molecule)
    tuned(molecule, all.count(), 0.4, 0.5, 4,
          [&](double size) { return move_molecule(chain, size); });
  if (kind == bodies) dynamics(bodies, of_molecules);
  if (all.rigid()) return;
  if (kind == regrow) plain(regrow, [&] { return regrow_branch(chain, schedule.regrow_trials); });
  if (kind == bead)
    tuned(bead, all.bead_count(), 0.4, 0.5, 0, [&](double size) { return move_bead(chain, size); });
  if (kind == hybrid) dynamics(hybrid, of_beads);
}

} // namespace pyclathrin::patchy
