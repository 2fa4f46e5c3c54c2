// The kernels on a CUDA card. One launch takes a whole stretch of steps, and its threads wait for
// each other between the passes, since a step is hardly longer than a launch.
#define PYCLATHRIN_INLINE __device__ __forceinline__

#include "kernels/math/real.h"

namespace pyclathrin {

template <> PYCLATHRIN_INLINE float sqrt(float x) { return sqrtf(x); }
template <> PYCLATHRIN_INLINE float exp(float x) { return __expf(x); }
template <> PYCLATHRIN_INLINE float log(float x) { return logf(x); }
template <> PYCLATHRIN_INLINE double exp(double x) { return ::exp(x); }
template <> PYCLATHRIN_INLINE double log(double x) { return ::log(x); }
template <> PYCLATHRIN_INLINE SineCosine<float> sine_cosine(float x) {
  return {__sinf(x), __cosf(x)};
}

} // namespace pyclathrin

#include "kernels/gpu/device.h"
#include "kernels/gpu/steps.h"

#include <cooperative_groups.h>

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <stdexcept>

namespace pyclathrin::gpu {
namespace {

constexpr int warp = 32, shared_block = 128;
constexpr int largest_block = 512; // one to a multiprocessor, which leaves a thread 128 registers

PYCLATHRIN_INLINE void add_across(double &value, int distance) {
  value += __shfl_xor_sync(~0U, value, distance);
}

PYCLATHRIN_INLINE void add_across(Density &sum, int distance) { add_across(sum.value, distance); }

PYCLATHRIN_INLINE void add_across(Vec3<double> &sum, int distance) {
  add_across(sum.x, distance);
  add_across(sum.y, distance);
  add_across(sum.z, distance);
}

PYCLATHRIN_INLINE void add_across(Wrench &sum, int distance) {
  add_across(sum.force, distance);
  add_across(sum.torque, distance);
}

struct AllThreads {
  template <class Work> static PYCLATHRIN_INLINE void each(int count, Work work) {
    for (int k = blockIdx.x * blockDim.x + threadIdx.x; k < count; k += gridDim.x * blockDim.x)
      work(k);
  }

  // A team is a power of two within one warp, all of whose threads must come to the shuffles.
  template <class Part, class Whole>
  static PYCLATHRIN_INLINE void each_team(const Arrays &a, Part part, Whole whole) {
    const int shift = __ffs(a.team) - 1;
    each((a.slots() + warp - 1) / warp * warp, [&](int slot) {
      const int i = slot >> shift;
      decltype(part(i, slot)) sum{};
      if (i < a.count) sum = part(i, slot);
      for (int distance = 1; distance < a.team; distance *= 2) add_across(sum, distance);
      if (i < a.count && slot == i << shift) whole(i, sum);
    });
  }

  static PYCLATHRIN_INLINE void wait() { cooperative_groups::this_grid().sync(); }
  static PYCLATHRIN_INLINE int exchange(int *at, int value) { return atomicExch(at, value); }
  static PYCLATHRIN_INLINE int add(int *at, int value) { return atomicAdd(at, value); }
  static PYCLATHRIN_INLINE void lower(unsigned long long *at, unsigned long long to) {
    atomicMin(at, to);
  }
};

__global__ void __launch_bounds__(largest_block)
    steps_kernel(const __grid_constant__ Arrays arrays, const __grid_constant__ Stretch stretch) {
  take_steps<AllThreads>(arrays, stretch);
}

__global__ void __launch_bounds__(largest_block)
    tally_kernel(const __grid_constant__ Arrays arrays, const __grid_constant__ Stretch stretch) {
  tally_last_step<AllThreads>(arrays, stretch);
}

void check(cudaError_t result, const std::string &failure = "the GPU has failed") {
  if (result != cudaSuccess)
    throw std::runtime_error(failure + " (CUDA says: " + cudaGetErrorString(result) + ")");
}

// Holds room on the card for a launch, all of whose threads must be on it at once.
class Reservation {
public:
  Reservation(int threads, int of_card) : threads(threads) {
    const std::lock_guard first_in_line(queue);
    std::unique_lock lock(mutex);
    freed.wait(lock, [&] { return taken + threads <= of_card; });
    taken += threads;
  }
  ~Reservation() {
    const std::lock_guard lock(mutex);
    taken -= threads;
    freed.notify_all();
  }

private:
  static inline std::mutex queue, mutex;
  static inline std::condition_variable freed;
  static inline int taken = 0;
  int threads;
};

class Card : public Device {
public:
  explicit Card(int runs) : runs(runs) {
    int cards = 0;
    check(cudaGetDeviceCount(&cards), "no NVIDIA GPU can be used here");
    check(cudaGetDeviceProperties(&properties, 0));
    cudaFuncAttributes attributes{};
    for (const auto kernel : {steps_kernel, tally_kernel})
      check(cudaFuncGetAttributes(&attributes, kernel), "the kernels cannot run on " + name());
    check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking));
    // Runs that share a card sleep while they wait, as they may be more than the cores.
    check(cudaEventCreateWithFlags(&done, cudaEventDisableTiming |
                                              (runs > 1 ? cudaEventBlockingSync : 0)));
  }
  ~Card() override {
    cudaEventDestroy(done);
    cudaStreamDestroy(stream);
  }

  std::string name() const override { return properties.name; }
  int threads() const override { return all_threads() / runs; }

  // Within the stream, since cudaFree would wait for all runs.
  void *allocate(std::size_t bytes) override {
    void *memory = nullptr;
    check(cudaMallocAsync(&memory, bytes, stream), "the GPU has no memory for this run");
    return memory;
  }
  void release(void *memory) noexcept override {
    if (memory) cudaFreeAsync(memory, stream);
  }
  void fill(void *memory, int byte, std::size_t bytes) override {
    check(cudaMemsetAsync(memory, byte, bytes, stream));
  }
  void copy_in(void *memory, const void *from, std::size_t bytes) override {
    check(cudaMemcpyAsync(memory, from, bytes, cudaMemcpyHostToDevice, stream));
  }
  void copy_out(void *to, const void *memory, std::size_t bytes) override {
    check(cudaMemcpyAsync(to, memory, bytes, cudaMemcpyDeviceToHost, stream));
    check(cudaStreamSynchronize(stream));
  }

  void take_steps(const Arrays &arrays, const Stretch &stretch) override {
    launch(steps_kernel, arrays, stretch);
  }
  void tally_last_step(const Arrays &arrays, const Stretch &stretch) override {
    launch(tally_kernel, arrays, stretch);
  }

private:
  int all_threads() const { return properties.multiProcessorCount * largest_block; }

  // A run that is alone spreads evenly over the multiprocessors. Others take small blocks of one
  // size, which fit together without gaps.
  template <class Kernel> void launch(Kernel kernel, Arrays arrays, Stretch stretch) {
    const auto at_least = [](int count, int size) { return (count + size - 1) / size; };
    const int slots = arrays.count * arrays.team;
    const int at_once = at_least(slots, at_least(slots, all_threads()));
    const int block =
        runs > 1 ? shared_block : warp * at_least(at_once, warp * properties.multiProcessorCount);
    const int blocks = at_least(at_once, block);
    void *arguments[] = {&arrays, &stretch};
    const Reservation room(blocks * block, all_threads());
    check(cudaLaunchCooperativeKernel(kernel, blocks, block, arguments, 0, stream));
    check(cudaEventRecord(done, stream));
    check(cudaEventSynchronize(done));
  }

  int runs;
  cudaDeviceProp properties{};
  cudaStream_t stream = nullptr;
  cudaEvent_t done = nullptr;
};

} // namespace

std::unique_ptr<Device> open_card(int runs) { return std::make_unique<Card>(runs); }

} // namespace pyclathrin::gpu
