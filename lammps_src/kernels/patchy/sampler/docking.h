// Jumps of a whole molecule straight into a binding site, out of one, or from one to another.
#pragma once

#include "kernels/patchy/sampler/binding_sites.h"
#include "kernels/patchy/sampler/chain.h"

#include <optional>

namespace pyclathrin::patchy {

// A gap is a place where a molecule would link to two or more open sites at once. To fill one
// closes a ring, and to leave it opens the ring.
enum class Target : std::uint8_t { site, gap };

// Proposals are normal in the shift from an ideal pose, in units of the patches' sigma, and in the
// vector part of the quaternion.
struct Spread {
  Vec3<double> mean_shift, mean_tilt, shift_width, turn_width;

  Pose draw(RandomStream &rng, double sigma) const;
  double density(const Pose &offset, double sigma) const;
};

class Docking {
public:
  // Nothing else may move the molecules while this exists. Of the proposals next to a molecule
  // that has no other partner, only the share `pairing` goes ahead.
  Docking(Chain &chain, Target target, int inner_type, int outer_type, double pairing);

  // Makes several attempts with one molecule, which share the cost of its present energy.
  void attempt(int attempts, Acceptance &acceptance);

private:
  // The part of the mover that a proposal places: the frame of its site `own`, or its root.
  const Pose &handle(int own) const;
  // The ideal pose of the handle, if `own` is to link to `site`, whose frame is given. It does not
  // depend on where the mover is.
  std::optional<Pose> ideal(int own, int site, const Pose &frame) const;
  std::optional<Pose> ideal_in_gap(int own, int site, const Pose &frame) const;
  std::optional<Pose> propose(int own) const;
  double appeal(int site, int mover) const;
  double density(int molecule, const Pose &motion) const;
  double eagerness(double energy) const;
  bool jump(int molecule, double &energy, double &present_density);

  Chain &chain;
  const Molecules &all;
  BindingSites sites;
  Target target;
  const Spread &spread;
  double pairing;
};

} // namespace pyclathrin::patchy
