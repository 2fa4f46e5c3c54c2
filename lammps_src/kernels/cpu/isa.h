// Run-time choice of the instruction set. Every *.simd.cpp file is compiled once per set and
// defines the specialisations for `compiled_isa`; callers go through `dispatch`.
#pragma once

#include "kernels/math/inline.h"

#include <cstdint>
#include <type_traits>

namespace pyclathrin {

enum class Isa : std::uint8_t { portable, avx2, avx512 };

// The lanes of a pack of floats, and the most that there can be.
constexpr int float_lanes(Isa isa) { return 4 << static_cast<int>(isa); }
constexpr int widest_pack = float_lanes(Isa::avx512);

// `mixed` evaluates one interaction in single precision, on differences formed in double.
enum class Precision : std::uint8_t { mixed, full };

// The widest set that the processor has, or the one named by $PYCLATHRIN_SIMD.
// Throws std::runtime_error if that name is unknown or the processor lacks the set.
Isa active_isa();

const char *isa_name(Isa isa);

// Calls `kernel` with the active set as a compile-time constant.
template <class Kernel> auto dispatch(Kernel kernel) {
#ifdef PYCLATHRIN_X86
  const Isa isa = active_isa();
  if (isa == Isa::avx512) return kernel(std::integral_constant<Isa, Isa::avx512>{});
  if (isa == Isa::avx2) return kernel(std::integral_constant<Isa, Isa::avx2>{});
#endif
  return kernel(std::integral_constant<Isa, Isa::portable>{});
}

} // namespace pyclathrin
