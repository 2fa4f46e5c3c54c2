// The GPU's kernels alone, for test_gpu.py and for profilers: a warm, periodic sheet with rods.
//     gpu card|emulator PARTICLES_ALONG_A_SIDE STEPS
// It prints the microseconds of a step and the builds of the lists, and then the last tally.
#include "kernels/gpu/membrane.h"

#include <chrono>
#include <cstdio>
#include <numeric>

using namespace pyclathrin;

int main(int /*argc*/, char **argv) try {
  const int side = std::stoi(argv[2]), steps = std::stoi(argv[3]), count = side * side;
  gpu::Membrane membrane(argv[1] == std::string("card") ? gpu::open_card(1)
                                                        : gpu::open_emulator(1));

  constexpr double spacing = 1.2, row_height = 1.04, half_root = 0.7071067811865476;
  std::vector<double> position, quaternion, at_rest(3L * count), inverse_mass(count, 1.0),
      inverse_inertia(count, 1.0);
  std::vector<int> id(count), type;
  std::iota(id.begin(), id.end(), 1);
  std::vector<gpu::Bond> bonds;
  std::vector<gpu::Bend> bends;
  for (int i = 0; i < count; ++i) {
    const int row = i / side, column = i % side, bead = column % 10;
    const bool in_rod = row % 5 > 0 && column < side / 10 * 10;
    position.insert(position.end(), {spacing * (column + 0.5 * (row % 2)), row_height * row, 0.0});
    quaternion.insert(quaternion.end(), {half_root, 0, -half_root, 0});
    type.push_back(in_rod);
    if (in_rod && bead > 0) bonds.push_back({i - 1, i, 0});
    if (in_rod && bead > 1) bends.push_back({i - 2, i - 1, i, 0});
  }
  double *const zeros = at_rest.data();
  membrane.load({count,
                 {position.data(), zeros, zeros, zeros, zeros, quaternion.data(),
                  inverse_mass.data(), inverse_inertia.data(), id.data(), true},
                 type.data(),
                 {0, 0, 0},
                 {spacing * side, row_height * side, 30},
                 bonds,
                 bends});

  gpu::Schedule schedule({0.005, 1});
  schedule.use(
      {{{5, 10, 0}, {5, 12, 0.01}}, {{40, 1.15, {80, 0.02}, {12, 0.02}}}, {{2000, -0.999F}}});
  for (int k = 0; k < steps; ++k) schedule.add_step(oriented::Bath{1.0, 1.0, false, {7, 0, 0}, 0});
  if (membrane.advance(1, schedule)) return 1;
  const int builds = membrane.list_builds();
  const auto start = std::chrono::steady_clock::now();
  if (membrane.advance(1 + steps, schedule)) return 1;
  const std::chrono::duration<double, std::micro> time = std::chrono::steady_clock::now() - start;

  std::printf("%.2f %d\n", time.count() / steps, membrane.list_builds() - builds);
  for (const double total : membrane.tally()) std::printf("%.9g ", total / count);
  std::printf("\n");
} catch (const std::exception &error) {
  std::puts(error.what());
  return 2;
}
