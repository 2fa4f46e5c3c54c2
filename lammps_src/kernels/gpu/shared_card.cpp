// Processes take turns on a card, but the streams of one process run side by side. So runs that
// share a card send their calls through a socket to one process, which gives each a stream.
#include "kernels/gpu/device.h"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <set>
#include <stdexcept>
#include <vector>

#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

namespace pyclathrin::gpu {
namespace {

enum class Call : std::uint8_t {
  name,
  threads,
  allocate,
  release,
  fill,
  copy_in,
  copy_out,
  steps,
  tally
};

// Each is followed by `payload` bytes.
struct Request {
  Call call;
  void *memory = nullptr;
  std::size_t bytes = 0, payload = 0;
  int byte = 0;
};

struct Reply {
  std::size_t payload;
  std::size_t failed; // the payload is then the message
};

struct Launch {
  Arrays arrays;
  Stretch stretch;
};

class Socket {
public:
  explicit Socket(int descriptor) : descriptor(descriptor) {}
  Socket(const Socket &) = delete;
  Socket &operator=(const Socket &) = delete;
  ~Socket() { close(descriptor); }

  void write(const void *from, std::size_t bytes) const {
    whole(bytes, [&](std::size_t done) {
      return send(descriptor, static_cast<const char *>(from) + done, bytes - done, MSG_NOSIGNAL);
    });
  }

  void read(void *to, std::size_t bytes) const {
    whole(bytes, [&](std::size_t done) {
      return recv(descriptor, static_cast<char *>(to) + done, bytes - done, MSG_WAITALL);
    });
  }

  const int descriptor;

private:
  template <class Transfer> static void whole(std::size_t bytes, Transfer transfer) {
    for (std::size_t done = 0; done < bytes;) {
      const ssize_t count = transfer(done);
      if (count > 0) done += count;
      else if (count == 0 || errno != EINTR)
        throw std::runtime_error("the pyclathrin share-gpu of this run has ended");
    }
  }
};

class SharedCard : public Device {
public:
  explicit SharedCard(const std::string &path) : socket(::socket(AF_UNIX, SOCK_STREAM, 0)) {
    sockaddr_un address{};
    address.sun_family = AF_UNIX;
    path.copy(address.sun_path, sizeof address.sun_path - 1);
    if (socket.descriptor < 0 ||
        connect(socket.descriptor, reinterpret_cast<sockaddr *>(&address), sizeof address) != 0)
      throw std::runtime_error("no pyclathrin share-gpu answers at " + path);
  }

  std::string name() const override { return text(ask({Call::name})) + ", shared"; }
  int threads() const override { return value<int>({Call::threads}); }

  void *allocate(std::size_t bytes) override {
    return value<void *>({Call::allocate, nullptr, bytes});
  }
  void release(void *memory) noexcept override {
    try {
      ask({Call::release, memory});
    } catch (const std::exception &) { // NOLINT(bugprone-empty-catch): the memory has gone too
    }
  }
  void fill(void *memory, int byte, std::size_t bytes) override {
    ask({Call::fill, memory, bytes, 0, byte});
  }
  void copy_in(void *memory, const void *from, std::size_t bytes) override {
    ask({Call::copy_in, memory, bytes, bytes}, from);
  }
  void copy_out(void *to, const void *memory, std::size_t bytes) override {
    ask({Call::copy_out, const_cast<void *>(memory), bytes});
    socket.read(to, bytes);
  }

  void take_steps(const Arrays &arrays, const Stretch &stretch) override {
    launch(Call::steps, {arrays, stretch});
  }
  void tally_last_step(const Arrays &arrays, const Stretch &stretch) override {
    launch(Call::tally, {arrays, stretch});
  }

private:
  // Returns the length of the answer, which the caller must read.
  std::size_t ask(const Request &request, const void *payload = nullptr) const {
    socket.write(&request, sizeof request);
    socket.write(payload, request.payload);
    Reply reply{};
    socket.read(&reply, sizeof reply);
    if (reply.failed) throw std::runtime_error(text(reply.payload));
    return reply.payload;
  }

  std::string text(std::size_t length) const {
    std::string found(length, ' ');
    socket.read(found.data(), length);
    return found;
  }

  template <class Value> Value value(const Request &request) const {
    Value found{};
    socket.read(static_cast<void *>(&found), ask(request));
    return found;
  }

  void launch(Call call, const Launch &both) const { ask({call, nullptr, 0, sizeof both}, &both); }

  Socket socket;
};

// The other end, for one run.
class Server {
public:
  Server(int descriptor, int runs) : socket(descriptor), runs(runs) {}
  Server(const Server &) = delete;
  Server &operator=(const Server &) = delete;
  ~Server() {
    for (void *memory : allocated) device->release(memory); // of a run that was killed
  }

  // Throws once the run has ended.
  void answer() {
    Request request{};
    socket.read(&request, sizeof request);
    buffer.resize(request.payload);
    socket.read(buffer.data(), buffer.size());
    Reply reply{};
    try {
      if (!device) device = open_own_device(runs);
      carry_out(request);
    } catch (const std::exception &error) {
      buffer = error.what();
      reply.failed = 1;
    }
    reply.payload = buffer.size();
    socket.write(&reply, sizeof reply);
    socket.write(buffer.data(), buffer.size());
  }

private:
  // Takes the request's payload from `buffer`, and leaves the reply's there.
  void carry_out(const Request &request) {
    switch (request.call) {
    case Call::name:
      buffer = device->name();
      return;
    case Call::threads:
      return put(device->threads());
    case Call::allocate:
      return put(*allocated.insert(device->allocate(request.bytes)).first);
    case Call::copy_out:
      buffer.resize(request.bytes);
      return device->copy_out(buffer.data(), request.memory, request.bytes);
    case Call::release:
      if (allocated.erase(request.memory)) device->release(request.memory);
      break;
    case Call::fill:
      device->fill(request.memory, request.byte, request.bytes);
      break;
    case Call::copy_in:
      device->copy_in(request.memory, buffer.data(), buffer.size());
      break;
    case Call::steps:
      device->take_steps(launch().arrays, launch().stretch);
      break;
    case Call::tally:
      device->tally_last_step(launch().arrays, launch().stretch);
      break;
    }
    buffer.clear();
  }

  template <class Value> void put(const Value &value) {
    buffer.assign(reinterpret_cast<const char *>(&value), sizeof(Value));
  }

  Launch launch() const {
    Launch both{};
    if (buffer.size() != sizeof both)
      throw std::runtime_error("pyclathrin share-gpu is of another version than this run");
    std::memcpy(&both, buffer.data(), sizeof both);
    return both;
  }

  Socket socket;
  int runs;
  std::unique_ptr<Device> device;
  std::set<void *> allocated;
  std::string buffer;
};

} // namespace

std::unique_ptr<Device> open_shared_card(const std::string &socket) {
  return std::make_unique<SharedCard>(socket);
}

} // namespace pyclathrin::gpu

// Serves one of so many runs until it ends, and closes its connection. Python calls this.
extern "C" [[gnu::visibility("default")]] void pyclathrin_serve_gpu(int connection, int runs) {
  try {
    for (pyclathrin::gpu::Server server(connection, runs);;) server.answer();
  } catch (const std::exception &) { // NOLINT(bugprone-empty-catch): the run has ended
  }
}
