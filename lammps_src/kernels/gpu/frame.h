// One step's view of the arrays: the tables of that step, distances, and the report of a failure.
//
// The kernels are written for a `Grid` of threads, which is CUDA's or the emulator's. It has
//     each(count, work)              work(k) for each k below count, in any order
//     each_team(arrays, part, whole) part(i, slot) for each slot, and then whole(i, their sum)
//     wait()                         until all threads have come here, and see what they wrote
//     exchange, add, lower           atomic operations; the first two return the old value
#pragma once

#include "kernels/gpu/arrays.h"

#ifdef __CUDACC__
#define PYCLATHRIN_UNROLL _Pragma("unroll")
#else
#define PYCLATHRIN_UNROLL
#endif

namespace pyclathrin::gpu {

constexpr auto reach = static_cast<float>(meshless::alignment_reach<float>);

template <class Grid> struct Frame {
  const Arrays &arrays;
  const Stretch &stretch;
  int turn; // the step, counted from the launch's first

  PYCLATHRIN_INLINE std::int64_t step() const { return stretch.first_step + turn; }
  PYCLATHRIN_INLINE Place *places() const { return arrays.places + (step() & 1) * arrays.count; }
  PYCLATHRIN_INLINE Heading *headings() const {
    return arrays.headings + (step() & 1) * arrays.count;
  }
  PYCLATHRIN_INLINE Moment moment() const { return stretch.moments[turn]; }

  // From b to a.
  PYCLATHRIN_INLINE Vec3<float> separation(const Place &a, const Place &b) const {
    const Vec3<int> d{static_cast<int>(a.x - b.x), static_cast<int>(a.y - b.y),
                      static_cast<int>(a.z - b.z)};
    return times(arrays.box.unit,
                 {static_cast<float>(d.x), static_cast<float>(d.y), static_cast<float>(d.z)});
  }

  PYCLATHRIN_INLINE void fail(Fault fault, int i) const {
    using Code = unsigned long long;
    Grid::lower(&arrays.status->failure,
                static_cast<Code>(turn) << 40 | static_cast<Code>(fault) << 32 | i);
  }

  // A failure of this very step does not count: other threads may not have seen it yet, and all
  // must leave the loop together.
  PYCLATHRIN_INLINE bool has_failed_before() const {
    return static_cast<int>(arrays.status->failure >> 40) < turn;
  }
};

// One thread's list of neighbours.
struct List {
  int *entries;
  long stride;

  PYCLATHRIN_INLINE int &operator[](int k) const { return entries[k * stride]; }
};

} // namespace pyclathrin::gpu
