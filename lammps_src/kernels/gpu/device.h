// What runs the kernels: a CUDA card, or an emulator on the processor for tests.
#pragma once

#include "kernels/gpu/arrays.h"

#include <cstddef>
#include <memory>
#include <string>

namespace pyclathrin::gpu {

// Every call may throw a std::runtime_error whose text is for the user.
class Device {
public:
  virtual ~Device() = default;

  virtual std::string name() const = 0;
  // How many threads this run can count on.
  virtual int threads() const = 0;

  virtual void *allocate(std::size_t bytes) = 0;
  virtual void release(void *memory) noexcept = 0;
  virtual void fill(void *memory, int byte, std::size_t bytes) = 0;
  virtual void copy_in(void *memory, const void *from, std::size_t bytes) = 0;
  virtual void copy_out(void *to, const void *memory, std::size_t bytes) = 0;

  virtual void take_steps(const Arrays &arrays, const Stretch &stretch) = 0;
  virtual void tally_last_step(const Arrays &arrays, const Stretch &stretch) = 0;
};

// The one that the environment asks for. Throws if there is no card, or if the build had no CUDA
// compiler.
std::unique_ptr<Device> open_device();

// The same for one of so many runs in this process.
std::unique_ptr<Device> open_own_device(int runs);

// The first card that CUDA shows.
std::unique_ptr<Device> open_card(int runs);

// That of the `pyclathrin share-gpu` which listens at this socket.
std::unique_ptr<Device> open_shared_card(const std::string &socket);

// It shares out the work as a card with so many threads would.
std::unique_ptr<Device> open_emulator(int threads);

} // namespace pyclathrin::gpu
