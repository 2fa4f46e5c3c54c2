#include "styles/patchy/pair_patchy.h"

#include "styles/base/arguments.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"

#include "citeme.h"

#include <cmath>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

const Registration<PairPatchy> registration{"pair", "patchy"};

constexpr int record_version = 1;
constexpr const char *citation =
    "pair_style patchy: Matthews and Likos (2013)\n\n"
    "@Article{Matthews2013,\n"
    "  author = {Richard Matthews and Christos N. Likos},\n"
    "  title = {Structures and pathways for clathrin self-assembly in the bulk and on membranes},\n"
    "  journal = {Soft Matter},\n"
    "  year = 2013\n"
    "}\n\n";

struct TypedPatch {
  int type;
  patchy::Patch patch;
};

patchy::Window read_window(Arguments &args) {
  const patchy::Window window{args.non_negative(), args.positive()};
  if (window.plateau + window.ramp > M_PI) args.fail("a window is in radians and must end by pi");
  return window;
}

// Each patch names its type because LAMMPS reorders the two types of a pair_coeff command.
void assign_patches(const Arguments &args, std::vector<TypedPatch> patches, int type_i, int type_j,
                    patchy::PairCoefficients &c) {
  const std::size_t needed = type_i == type_j ? 1 : 2;
  if (patches.front().type > patches.back().type) std::swap(patches.front(), patches.back());
  if (patches.size() != needed || patches.front().type != type_i || patches.back().type != type_j)
    args.fail(
        fmt::format("types {} and {} need one 'patch' for each type, or none", type_i, type_j));
  const double cone = c.cone.plateau + c.cone.ramp;
  for (const auto &[type, patch] : patches)
    if (cone >= M_PI / 2 || std::abs(dot(patch.direction, patch.twist)) >= std::cos(cone))
      args.fail(fmt::format("the twist vector of type {} can line up with the pair inside the "
                            "patch's cone, where the twist angle is undefined",
                            type));
  c.has_patches = true;
  c.patch_i = patches.front().patch;
  c.patch_j = patches.back().patch;
}

} // namespace

PairPatchy::PairPatchy(LAMMPS *lmp) : KernelPair(lmp, "pair_style patchy", record_version) {
  if (lmp->citeme) lmp->citeme->add(citation);
}

void PairPatchy::coeff(int narg, char **arg) {
  allocate();
  Arguments args(lmp, "pair_coeff for patchy", narg, arg, 2);
  patchy::PairCoefficients given{0, 1, 1, {0.3, 0.2}, {0.6, 0.4}, false, {}, {}};
  std::vector<TypedPatch> patches;
  while (!args.done()) {
    const auto &key = args.keyword({"epsilon", "sigma", "attraction", "cone", "twist", "patch"});
    if (key == "epsilon") given.epsilon = args.non_negative();
    else if (key == "sigma") given.sigma = args.positive();
    else if (key == "attraction") given.attraction = args.non_negative();
    else if (key == "cone") given.cone = read_window(args);
    else if (key == "twist") given.twist = read_window(args);
    else patches.push_back({args.atom_type(), {args.unit_vector(), args.unit_vector()}});
  }
  args.require({"epsilon"});

  for_named_types(args, arg, [&](int i, int j) {
    if (!patches.empty()) assign_patches(args, patches, i, j, given);
    store(i, j, given);
  });
}

int PairPatchy::evaluate(const patchy::PairCoefficients &law, const PairTask &task) const {
  return dispatch([&](auto isa) { return patchy::patch_pairs<isa>(law, task); });
}

std::vector<IndexPair> PairPatchy::bound_pairs(int type_i, int type_j, double threshold) {
  const int wanted = index_of(type_i, type_j);
  const patchy::PairCoefficients law = law_at(wanted);
  Particles all = particles(false);
  all.receivers = 0;
  std::vector<IndexPair> bound;
  batches.apply_and_visit(
      [&](int batch, const PairTask &task) { return batch == wanted ? evaluate(law, task) : 0; },
      all, Precision::full,
      [&](int, const PairResult &pair) {
        const double energy = pair.energy[patchy::repulsion] + pair.energy[patchy::attraction];
        if (energy < -threshold * law.epsilon) bound.push_back({pair.i, pair.j});
      });
  return bound;
}

} // namespace pyclathrin
