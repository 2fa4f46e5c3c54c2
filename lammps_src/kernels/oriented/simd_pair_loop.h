// The vectorised loop over pairs that all share their coefficients: gather the pairs in range
// into rows, evaluate them a pack at a time, scatter forces and torques.
#pragma once

#include "kernels/cpu/simd_math.h"
#include "kernels/oriented/pairs.h"

namespace pyclathrin {
inline namespace PYCLATHRIN_ISA {

// Internal linkage lets the compiler fold the stages into one function.
namespace {

// An Interaction is a law as pair_law.h describes it.
template <class Real, class Interaction> class PairLoop {
public:
  PairLoop(const Interaction &interaction, const PairTask &task)
      : interaction(interaction), task(task) {}

  int run() {
    int evaluated = 0;
    for (int next = 0; next < task.count;) {
      const int count = gather_separations(next);
      if (count < 1) continue;
      if constexpr (Interaction::oriented) gather_orientations(count);
      pad(count);
      for (int k = 0; k < count; k += lanes<Real>) evaluate(k);
      scatter(count);
      if (task.results) report(count, task.results + evaluated);
      evaluated += count;
    }
    return evaluated;
  }

private:
  using P = Pack<Real>;
  static constexpr int capacity = 128;
  using Row = Real[capacity];

  int gather_separations(int &next) {
    const double cutoff_squared = interaction.cutoff() * interaction.cutoff();
    const double *const x = task.particles.position;
    const IndexPair *const candidates = task.pairs;
    const int end = task.count;
    int count = 0;
    int candidate = next;
    for (; candidate < end && count < capacity; ++candidate) {
      const IndexPair pair = candidates[candidate];
      const Vec3<double> d = load3(x + 3L * pair.j) - load3(x + 3L * pair.i);
      pairs[count] = pair;
      separation[0][count] = static_cast<Real>(d.x);
      separation[1][count] = static_cast<Real>(d.y);
      separation[2][count] = static_cast<Real>(d.z);
      count += dot(d, d) < cutoff_squared; // no branch: it would be mispredicted
    }
    next = candidate;
    return count;
  }

  void gather_orientations(int count) {
    const double *const q = task.particles.quaternion;
    for (int k = 0; k < count; ++k)
      for (int c = 0; c < 4; ++c) {
        quaternion_i[c][k] = static_cast<Real>(q[4L * pairs[k].i + c]);
        quaternion_j[c][k] = static_cast<Real>(q[4L * pairs[k].j + c]);
      }
  }

  // Spare lanes repeat the first pair, so that they hold ordinary numbers.
  void pad(int count) {
    for (int k = count; k < capacity && k % lanes<Real> != 0; ++k) {
      for (Row &row : separation) row[k] = row[0];
      if constexpr (Interaction::oriented)
        for (int c = 0; c < 4; ++c) {
          quaternion_i[c][k] = quaternion_i[c][0];
          quaternion_j[c][k] = quaternion_j[c][0];
        }
    }
  }

  void evaluate(int k) {
    PairGeometry<P> pair = geometry_of(load_vectors(separation, k));
    if constexpr (Interaction::oriented) {
      pair.i = {load(quaternion_i[0] + k), load_vectors(quaternion_i + 1, k)};
      pair.j = {load(quaternion_j[0] + k), load_vectors(quaternion_j + 1, k)};
    }
    const PairResponse<P> response = interaction(pair);
    if constexpr (Interaction::oriented) {
      store_vectors(torque_i, k, response.torque_i);
      store_vectors(torque_j, k, response.torque_j);
    }
    store_vectors(force, k, force_on_i<Interaction::oriented>(pair, response));
    for (int term = 0; term < max_energy_terms; ++term)
      store(energy[term] + k, response.energy[term]);
  }

  void scatter(int count) {
    const Particles to = task.particles;
    for (int k = 0; k < count; ++k) {
      const auto [i, j] = pairs[k];
      const Vec3<double> on_i = column(force, k);
      if (i < to.receivers) {
        add3(to.force + 3L * i, on_i);
        if constexpr (Interaction::oriented) add3(to.torque + 3L * i, column(torque_i, k));
      }
      if (j < to.receivers) {
        add3(to.force + 3L * j, -1.0 * on_i);
        if constexpr (Interaction::oriented) add3(to.torque + 3L * j, column(torque_j, k));
      }
    }
  }

  void report(int count, PairResult *results) const {
    for (int k = 0; k < count; ++k) {
      results[k].i = pairs[k].i;
      results[k].j = pairs[k].j;
      results[k].force = column(force, k);
      for (int term = 0; term < max_energy_terms; ++term) results[k].energy[term] = energy[term][k];
    }
  }

  static Vec3<P> load_vectors(const Row *rows, int k) {
    return {load(rows[0] + k), load(rows[1] + k), load(rows[2] + k)};
  }

  static void store_vectors(Row *rows, int k, const Vec3<P> &a) {
    store(rows[0] + k, a.x);
    store(rows[1] + k, a.y);
    store(rows[2] + k, a.z);
  }

  static Vec3<double> column(const Row *rows, int k) {
    return {rows[0][k], rows[1][k], rows[2][k]};
  }

  alignas(pack_bytes) Row separation[3], quaternion_i[4], quaternion_j[4];
  alignas(pack_bytes) Row force[3], torque_i[3], torque_j[3], energy[max_energy_terms];
  IndexPair pairs[capacity];
  const Interaction interaction;
  const PairTask task;
};

template <class Interaction>
int evaluate_pairs(const Interaction &interaction, const PairTask &task) {
  if (task.precision == Precision::mixed)
    return PairLoop<float, Interaction>(interaction, task).run();
  return PairLoop<double, Interaction>(interaction, task).run();
}

} // namespace
} // namespace PYCLATHRIN_ISA
} // namespace pyclathrin
