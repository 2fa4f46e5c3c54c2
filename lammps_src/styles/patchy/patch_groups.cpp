#include "styles/patchy/patch_groups.h"

#include <algorithm>
#include <cmath>

namespace pyclathrin {
namespace {

// Returns the patches of one type, in as few sets as keep their cones apart.
std::vector<patchy::PatchSet> sets_of(const std::vector<TypedPatch> &patches, int type,
                                      double cone) {
  std::vector<patchy::PatchSet> sets;
  for (const TypedPatch &own : patches) {
    if (own.type != type) continue;
    const auto overlaps = [&](const patchy::Patch &other) {
      return dot(own.patch.direction, other.direction) > std::cos(2 * cone);
    };
    auto set = std::find_if(sets.begin(), sets.end(), [&](const patchy::PatchSet &found) {
      return found.count < patchy::PatchSet::most &&
             std::none_of(found.patches, found.patches + found.count, overlaps);
    });
    if (set == sets.end()) set = sets.insert(set, patchy::PatchSet{});
    set->patches[set->count++] = own.patch;
  }
  return sets;
}

void require_defined_twist(const Arguments &args, const TypedPatch &one, double cone) {
  if (cone >= M_PI / 2 || std::abs(dot(one.patch.direction, one.patch.twist)) >= std::cos(cone))
    args.fail(fmt::format("the twist vector of type {} can line up with the pair inside the "
                          "patch's cone, where the twist angle is undefined",
                          one.type));
}

void add_pairs(std::vector<patchy::Binding> &found, const PatchGroup &group,
               const std::vector<patchy::PatchSet> &own,
               const std::vector<patchy::PatchSet> &other) {
  for (const patchy::PatchSet &a : own)
    for (const patchy::PatchSet &b : other) {
      found.push_back({group.depth, group.cone, group.twist, {a, b}});
      if (!group.partners.empty()) found.push_back({group.depth, group.cone, group.twist, {b, a}});
    }
}

} // namespace

std::vector<patchy::Binding>
bindings_of(const Arguments &args, const std::vector<PatchGroup> &groups, int type_i, int type_j) {
  std::vector<patchy::Binding> found;
  if (groups.size() == 1 && groups[0].patches.empty() && groups[0].partners.empty()) return found;
  const std::string lacking = fmt::format(
      "types {} and {} need at least one 'patch' for each type, or none", type_i, type_j);
  for (const PatchGroup &group : groups) {
    const auto &[depth, window, twist, patches, partners] = group;
    const double cone = window.plateau + window.ramp;
    const bool has_partners = !partners.empty();
    if (has_partners && type_i != type_j)
      args.fail("'partner' is for a type that binds itself. Between two types, write 'patch'");
    for (const auto *list : {&patches, &partners})
      for (const TypedPatch &one : *list) {
        if (one.type != type_i && one.type != type_j) args.fail(lacking);
        require_defined_twist(args, one, cone);
      }
    const auto own = sets_of(patches, type_i, cone);
    const auto other = sets_of(has_partners ? partners : patches, type_j, cone);
    if (own.empty() || other.empty()) args.fail(lacking);
    add_pairs(found, group, own, other);
  }
  return found;
}

} // namespace pyclathrin
