#include "kernels/gpu/device.h"

#include <cstdlib>
#include <stdexcept>

namespace pyclathrin::gpu {

std::unique_ptr<Device> open_device() {
  const char *socket = std::getenv("PYCLATHRIN_GPU_SOCKET");
  return socket ? open_shared_card(socket) : open_own_device(1);
}

std::unique_ptr<Device> open_own_device(int runs) {
  if (const char *threads = std::getenv("PYCLATHRIN_EMULATED_THREADS"))
    return open_emulator(static_cast<int>(std::strtol(threads, nullptr, 10)) / runs);
#ifdef PYCLATHRIN_CUDA
  return open_card(runs);
#else
  throw std::runtime_error("this pyclathrin was built without a CUDA compiler");
#endif
}

} // namespace pyclathrin::gpu
