// Sharing a range of work among OpenMP threads.
#pragma once

#include <algorithm>
#include <cstdint>

namespace pyclathrin {

struct Range {
  int begin, end;
};

inline Range share_of(int count, int thread, int threads) {
  const auto edge = [&](std::int64_t k) { return static_cast<int>(count * k / threads); };
  return {edge(thread), edge(thread + 1)};
}

// A thread needs some 20 microseconds of work to be worth waking.
inline int useful_threads(int available, std::int64_t items, int items_per_thread) {
  return static_cast<int>(std::clamp<std::int64_t>(items / items_per_thread, 1, available));
}

// Calls work(thread) for each thread below `threads`.
template <class Work> void in_parallel(int threads, Work work) {
  if (threads == 1) {
    work(0);
    return;
  }
#pragma omp parallel for num_threads(threads) schedule(static, 1)
  for (int thread = 0; thread < threads; ++thread) work(thread);
}

} // namespace pyclathrin
