// What each draw of the solvent's random numbers is for.
#pragma once

#include <cstdint>

namespace pyclathrin::solvent::draws {

constexpr std::uint32_t start_position = 0, start_velocity = 1, grid_shift = 2;
constexpr std::uint32_t cell = 3; // and all above it, for the thermostat's further attempts

} // namespace pyclathrin::solvent::draws
