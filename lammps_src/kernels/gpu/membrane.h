// The host's handle on a meshless membrane in a device's memory.
#pragma once

#include "kernels/gpu/device.h"
#include "kernels/meshless/passes.h"
#include "kernels/oriented/integrator.h"

#include <array>
#include <map>
#include <optional>
#include <vector>

namespace pyclathrin::gpu {

struct Bond {
  int first, second, type;
};

// The particles in a periodic box, with the forces of their present state.
struct Scene {
  int count;
  oriented::Spheres spheres;
  const int *type;
  Vec3<double> origin, lengths;
  std::vector<Bond> bonds;
  std::vector<Bend> bends;
};

// By the type of the particle, the bond and the angle.
struct Coefficients {
  std::vector<meshless::TypeCoefficients> beads;
  std::vector<meshless::RodCoefficients> rods;
  std::vector<BendCoefficients> bends;
};

// The steps of a stretch, for which the host works out the bath and the coefficients in advance.
class Schedule {
public:
  explicit Schedule(const oriented::Step &step) : step(step) {}

  // They hold for the steps that are added from now on.
  void use(const Coefficients &coefficients);
  void add_step(const std::optional<oriented::Bath> &bath);

private:
  friend class Membrane;

  oriented::Step step;
  bool spin = true;
  RandomKey key{};
  Moment next{};
  std::vector<Moment> moments;
  std::vector<BeadCoefficients> beads;
  std::vector<meshless::RodCoefficients> rods;
  std::vector<BendCoefficients> bends;
};

struct Failure {
  Fault fault;
  int id;
  std::int64_t step;
};

using Totals = std::array<double, term_count>;

class Membrane {
public:
  static constexpr int most_neighbours = 256;

  explicit Membrane(std::unique_ptr<Device> device) : device(std::move(device)) {}
  Membrane(const Membrane &) = delete;
  Membrane &operator=(const Membrane &) = delete;
  ~Membrane();

  void load(const Scene &scene);
  std::optional<Failure> advance(std::int64_t first_step, const Schedule &schedule);
  // The energies and virials of the last step.
  Totals tally();
  // Writes the state into the particles that were loaded. Positions do not wrap round the box.
  void unload(const oriented::Spheres &spheres);

  int list_builds() const { return status.builds; } // since the last `load`

private:
  struct Block {
    void *memory = nullptr;
    std::size_t bytes = 0;
  };

  // Points `array` at device memory, which is kept for the next call with the same array.
  template <class Value> void reserve(Value *&array, std::size_t count);
  template <class Value> void send(Value *&array, const std::vector<Value> &values);
  void divide_box(const Scene &scene);
  void order_particles(const Scene &scene);
  void send_particles(const Scene &scene);
  void send_topology(const Scene &scene);
  void make_room();

  std::unique_ptr<Device> device;
  std::map<const void *, Block> blocks;
  Arrays arrays{};
  Stretch stretch{};
  Status status;
  std::vector<int> order; // the host's index of each particle
  std::vector<Constants> constants;
  std::vector<double> state;
};

} // namespace pyclathrin::gpu
