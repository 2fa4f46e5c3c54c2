// A style joins the plugin through one line in its own source file:
//     const Registration<PairPatchy> registration{"pair", "patchy"};
#pragma once

#include "styles/lammps_internals.h"

#include "lammps.h"

#include <type_traits>
#include <vector>

namespace pyclathrin {

std::vector<lammpsplugin_t> &registered_styles();

template <class Style> struct Registration {
  Registration(const char *kind, const char *name) noexcept {
    using LAMMPS_NS::LAMMPS;
    lammpsplugin_t record{};
    record.style = kind;
    record.name = name;
    if constexpr (std::is_constructible_v<Style, LAMMPS *>)
      record.creator.v1 = [](void *lmp) -> void * { return new Style(static_cast<LAMMPS *>(lmp)); };
    else
      record.creator.v2 = [](void *lmp, int narg, char **arg) -> void * {
        return new Style(static_cast<LAMMPS *>(lmp), narg, arg);
      };
    registered_styles().push_back(record);
  }
};

} // namespace pyclathrin
