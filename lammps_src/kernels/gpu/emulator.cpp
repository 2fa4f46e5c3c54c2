// The kernels of the GPU, one thread after the other, so that they can be tested without a card.
#include "kernels/gpu/device.h"
#include "kernels/gpu/steps.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace pyclathrin::gpu {
namespace {

void add_to(Density &sum, const Density &part) { sum.value += part.value; }

void add_to(Wrench &sum, const Wrench &part) {
  sum = {sum.force + part.force, sum.torque + part.torque};
}

struct OneThread {
  // Backwards, so that nothing comes to rely on the usual order.
  template <class Work> static void each(int count, Work work) {
    for (int k = count - 1; k >= 0; --k) work(k);
  }

  template <class Part, class Whole>
  static void each_team(const Arrays &a, Part part, Whole whole) {
    each(a.count, [&](int i) {
      decltype(part(i, 0)) sum{};
      for (int member = 0; member < a.team; ++member) add_to(sum, part(i, i * a.team + member));
      whole(i, sum);
    });
  }

  static void wait() {}
  static int exchange(int *at, int value) { return std::exchange(*at, value); }
  static int add(int *at, int value) { return std::exchange(*at, *at + value); }
  static void lower(unsigned long long *at, unsigned long long to) { *at = std::min(*at, to); }
};

class Emulator : public Device {
public:
  explicit Emulator(int threads) : pretended(threads) {}

  std::string name() const override { return "an emulator on the processor"; }
  int threads() const override { return pretended; }

  void *allocate(std::size_t bytes) override { return ::operator new(bytes); }
  void release(void *memory) noexcept override { ::operator delete(memory); }
  void fill(void *memory, int byte, std::size_t bytes) override {
    std::memset(memory, byte, bytes);
  }
  void copy_in(void *memory, const void *from, std::size_t bytes) override {
    std::memcpy(memory, from, bytes);
  }
  void copy_out(void *to, const void *memory, std::size_t bytes) override {
    std::memcpy(to, memory, bytes);
  }

  void take_steps(const Arrays &arrays, const Stretch &stretch) override {
    gpu::take_steps<OneThread>(arrays, stretch);
  }
  void tally_last_step(const Arrays &arrays, const Stretch &stretch) override {
    gpu::tally_last_step<OneThread>(arrays, stretch);
  }

private:
  int pretended;
};

} // namespace

std::unique_ptr<Device> open_emulator(int threads) { return std::make_unique<Emulator>(threads); }

} // namespace pyclathrin::gpu
