// The simple moves. Each makes one attempt and returns whether it was accepted.
#pragma once

#include "kernels/patchy/sampler/chain.h"

namespace pyclathrin::patchy {

// Shifts and turns one bead of a flexible molecule, by up to `step` in length and in radians.
bool move_bead(Chain &chain, double step);

// Shifts and turns a whole molecule.
bool move_molecule(Chain &chain, double step);

// Shifts and turns all molecules that attract one another, unless that joins them to another.
bool move_cluster(Chain &chain, double step);

// Aggregation-volume bias (Chen and Siepmann 2000): puts a molecule's root anywhere within `radius`
// of another's, or anywhere outside.
bool move_in_or_out(Chain &chain, double radius);

// Configurational bias (Siepmann and Frenkel 1992): grows a branch again, choosing each bead among
// `trials` drawn from its bond's Boltzmann distribution.
bool regrow_branch(Chain &chain, int trials);

} // namespace pyclathrin::patchy
