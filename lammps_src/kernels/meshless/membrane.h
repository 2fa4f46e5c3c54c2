// The forces of the spin meshless membrane, on threads.
#pragma once

#include "kernels/meshless/passes.h"

#include <functional>
#include <vector>

namespace pyclathrin::meshless {

struct Task {
  Inputs inputs;
  int owned, total; // particles; ghosts follow the owned ones
  LongList list;
  bool new_list, curved;
  Outputs outputs;
  Precision precision;
  int threads;
  std::function<void()> share_slopes; // copies `slopes` from owners to their ghosts
};

class Membrane {
public:
  // Returns a particle that is at one place with another, or -1. The passes would overlook that
  // pair.
  int evaluate(const Task &task);
  double bytes() const;

  std::vector<double> densities, slopes; // rho and dU/d(rho), by particle

private:
  // One thread's short neighbour list, pruned from the long one.
  struct SliceList {
    std::vector<Slice> slices;
    std::vector<int> rows;
    std::vector<double> density_slopes;
    int overlapping = -1;

    template <class Pass, class Real>
    void prune(const LongList &list, Range range, const Real *places);
    Slices view();
  };

  template <Isa isa, class Real> void evaluate(const Task &task, std::vector<Real> &storage);

  std::vector<SliceList> lists; // by thread
  std::vector<double> anchors;  // the positions at the last pruning
  std::vector<float> single_tables;
  std::vector<double> double_tables;
};

// Eq. 2, without its factor epsilon.
double attraction_energy(double density);

} // namespace pyclathrin::meshless
