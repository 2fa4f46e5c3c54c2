// A sweep of all the moves, and the tuning of their sizes.
#pragma once

#include "kernels/patchy/sampler/docking.h"
#include "kernels/patchy/sampler/hybrid.h"

#include <array>

namespace pyclathrin::patchy {

enum Move : std::uint8_t { bead, molecule, cluster, hybrid, bodies, avb, regrow, dock, move_count };
constexpr int tuned_moves = 5; // the first ones

struct Schedule {
  // Attempts in a sweep: of `bead` for each bead, of `hybrid` and `bodies` in all, of others for
  // each molecule.
  std::array<double, move_count> rates{0.02, 0.1, 0.05, 0.15, 0.3, 0.05, 0.3, 60};
  double plug = 0; // jumps into and out of gaps, for each molecule
  double avb_radius = 3.3;
  double pairing = 1;
  int regrow_trials = 3;
  int hybrid_steps = 200;
  int inner_type = 0, outer_type = 0; // of the sites for `dock`
};

// What a restart file keeps.
struct SamplerState {
  Acceptance moves[move_count];
  TunedStep steps[tuned_moves] = {{0.03, {}}, {0.1, {}}, {0.5, {}}, {0, {}}, {0, {}}};
};

class Sampler {
public:
  void sweep(Chain &chain, double epsilon, bool tuning, bool backwards = false);

  Schedule schedule;
  SamplerState state;
  Acceptance plugs;

private:
  void jump(Chain &chain, Target target, double rate, Acceptance &acceptance) const;
  // Attempts one kind of move, as often as a sweep asks.
  void make(Move kind, Chain &chain, double epsilon, bool tuning);

  Hybrid of_beads{false}, of_molecules{true};
};

} // namespace pyclathrin::patchy
