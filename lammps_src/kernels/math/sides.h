// The sides of a membrane. Its normals or directors point to the positive one.
#pragma once

#include "kernels/math/inline.h"

#include <cstdint>

namespace pyclathrin {

enum class Sides : std::uint8_t { neither, positive, negative, both };

PYCLATHRIN_INLINE bool is_one_side(Sides sides) {
  return sides == Sides::positive || sides == Sides::negative;
}

} // namespace pyclathrin
