// The forces of the spin meshless membrane, on threads.
#pragma once

#include "kernels/meshless/short_list.h"

#include <functional>
#include <vector>

namespace pyclathrin::meshless {

struct Task {
  Inputs inputs;
  int owned, total;     // particles; ghosts follow the owned ones
  int receivers;        // only particles below this index receive forces and torques
  const LongList *list; // if null, all particles interact, and the kernel finds the pairs itself
  const int *id;        // for that search, as in a `Cloud`
  bool new_list;        // also where the particles have a new order, or new ghosts
  bool curved, tallied;
  double timestep;        // sets the skin of the short list
  double *force, *torque; // added to
  Precision precision;
  int threads;
  std::function<void()> collect_densities; // adds the ghosts' `densities` to their owners'
  std::function<void()> share_slopes;      // copies `slopes` from owners to their ghosts
};

class ForceCompute {
public:
  // Returns a particle that is at one place with another, or -1. The passes would overlook that
  // pair.
  int evaluate(const Task &task);
  double bytes() const;

  // By particle. The shares are those of the last task that was tallied.
  std::vector<double> &densities() { return workers.front().densities; }
  const std::vector<Share> &shares() const { return workers.front().shares; }
  std::vector<double> slopes; // dU/d(density)

private:
  // A thread adds to sums of its own, which then move to the first thread's.
  struct Worker {
    ShortList list;
    std::vector<char> touched; // by block of particles
    std::vector<double> densities;
    std::vector<Pull> pulls; // zero between evaluations
    std::vector<Share> shares;
    int overlapping = -1;

    void take(const LongList &listed, Range members, int total);
  };

  template <Isa isa, class Real> void evaluate(const Task &task, std::vector<Real> &storage);
  template <class Value> void merge(std::vector<Value> Worker::*sums, Range particles);

  std::vector<Worker> workers{1};
  PairSearch search;
  std::vector<double> anchors, searched; // the positions at the last pruning, and the last search
  double skin = 0;                       // of the last pruning
  Precision pruned_for = Precision::full;
  std::vector<float> single_tables;
  std::vector<double> double_tables;
};

} // namespace pyclathrin::meshless
