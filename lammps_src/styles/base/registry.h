// A style joins the plugin through one line in its own source file:
//     const Registration<PairPatchy> registration{"pair", "patchy"};
#pragma once

#include "styles/base/lammps_internals.h"

#include "lammps.h"

#include <type_traits>
#include <vector>

namespace pyclathrin {

std::vector<lammpsplugin_t> &registered_styles();

template <class Style> void *create(void *lmp) {
  return new Style(static_cast<LAMMPS_NS::LAMMPS *>(lmp));
}

template <class Style> void *create_with_arguments(void *lmp, int narg, char **arg) {
  return new Style(static_cast<LAMMPS_NS::LAMMPS *>(lmp), narg, arg);
}

template <class Style> struct Registration {
  Registration(const char *kind, const char *name) noexcept {
    lammpsplugin_t record{};
    record.style = kind;
    record.name = name;
    if constexpr (std::is_constructible_v<Style, LAMMPS_NS::LAMMPS *>)
      record.creator.v1 = create<Style>;
    else record.creator.v2 = create_with_arguments<Style>;
    registered_styles().push_back(record);
  }
};

} // namespace pyclathrin
