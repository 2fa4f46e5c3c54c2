// The Brownian steps of the membrane's nodes, under the forces that LAMMPS has summed.
#pragma once

#include "kernels/segmented/coat.h"

#include "pointers.h"

#include <vector>

namespace pyclathrin::segmented {

class NodeSteps {
public:
  // `ids` are the nodes' atoms, and `mobility` is D dt. Throws std::runtime_error if one flies off.
  void take(LAMMPS_NS::LAMMPS *lmp, const std::vector<LAMMPS_NS::tagint> &ids, double mobility,
            const RandomKey &key, Coat &coat, const Forces &outside);
  // For sampling an equilibrium: waves relax the membrane far sooner than diffusion does.
  void take_with_inertia(LAMMPS_NS::LAMMPS *lmp, const std::vector<LAMMPS_NS::tagint> &ids,
                         double time, const RandomKey &key, Coat &coat);

private:
  std::vector<float> noise[2]; // of this step and the last
  LAMMPS_NS::bigint noise_steps[2] = {-2, -2};
};

} // namespace pyclathrin::segmented
