#include "kernels/cpu/isa.h"

#include <cstdlib>
#include <stdexcept>
#include <string>

namespace pyclathrin {
namespace {

Isa widest_isa() {
#ifdef PYCLATHRIN_X86
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return Isa::portable;
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw");
  return avx512 ? Isa::avx512 : Isa::avx2;
#else
  return Isa::portable;
#endif
}

Isa choose_isa() {
  const Isa widest = widest_isa();
  const char *variable = std::getenv("PYCLATHRIN_SIMD");
  const std::string wanted = variable ? variable : "";
  if (wanted.empty()) return widest;
  std::string available;
  for (const Isa isa : {Isa::portable, Isa::avx2, Isa::avx512}) {
    if (isa > widest) break;
    if (wanted == isa_name(isa)) return isa;
    available += std::string(" ") + isa_name(isa);
  }
  throw std::runtime_error("PYCLATHRIN_SIMD is '" + wanted +
                           "', but this processor runs only:" + available);
}

} // namespace

Isa active_isa() {
  static const Isa isa = choose_isa();
  return isa;
}

const char *isa_name(Isa isa) {
  if (isa == Isa::avx512) return "avx512";
  return isa == Isa::avx2 ? "avx2" : "portable";
}

} // namespace pyclathrin
