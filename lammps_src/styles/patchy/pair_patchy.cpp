#include "styles/patchy/pair_patchy.h"

#include "styles/base/arguments.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"
#include "styles/patchy/patch_groups.h"

#include "citeme.h"

#include <cmath>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

const Registration<PairPatchy> registration{"pair", "patchy"};

constexpr int record_version = 2;
constexpr const char *citation =
    "pair_style patchy: Matthews and Likos (2013)\n\n"
    "@Article{Matthews2013,\n"
    "  author = {Richard Matthews and Christos N. Likos},\n"
    "  title = {Structures and pathways for clathrin self-assembly in the bulk and on membranes},\n"
    "  journal = {Soft Matter},\n"
    "  year = 2013\n"
    "}\n\n";

patchy::Window read_window(Arguments &args) {
  const patchy::Window window{args.non_negative(), args.positive()};
  if (window.plateau + window.ramp > M_PI) args.fail("a window is in radians and must end by pi");
  return window;
}

} // namespace

PairPatchy::PairPatchy(LAMMPS *lmp) : KernelPair(lmp, "pair_style patchy", record_version) {
  if (lmp->citeme) lmp->citeme->add(citation);
}

void PairPatchy::coeff(int narg, char **arg) {
  allocate();
  Arguments args(lmp, "pair_coeff for patchy", narg, arg, 2);
  patchy::PairLaw given{{0, 1, 1, {}, {}, false, {}, {}}};
  std::vector<PatchGroup> groups(1);
  while (!args.done()) {
    const auto &key = args.keyword(
        {"epsilon", "sigma", "attraction", "cone", "twist", "patch", "partner", "depth", "also"});
    PatchGroup &group = groups.back();
    if (key == "epsilon") given.epsilon = args.non_negative();
    else if (key == "sigma") given.sigma = args.positive();
    else if (key == "attraction") given.attraction = args.non_negative();
    else if (key == "cone") group.cone = read_window(args);
    else if (key == "twist") group.twist = read_window(args);
    else if (key == "depth") group.depth = args.positive();
    else if (key == "also") groups.emplace_back();
    else
      (key == "patch" ? group.patches : group.partners)
          .push_back({args.atom_type(), {args.unit_vector(), args.unit_vector()}});
  }
  args.require({"epsilon"});

  for_named_types(args, arg, [&](int i, int j) {
    std::vector<patchy::Binding> own = bindings_of(args, groups, i, j);
    given.has_patches = !own.empty();
    given.cone = groups[0].cone;
    given.twist = groups[0].twist;
    // One patch on each bead has a faster kernel.
    if (own.size() == 1 && own[0].depth == 1 && own[0].sets[0].count + own[0].sets[1].count == 2) {
      given.patch_i = own[0].sets[0].patches[0];
      given.patch_j = own[0].sets[1].patches[0];
      own.clear();
    }
    store_with(index_of(i, j), given, own);
  });
}

void PairPatchy::store_with(int index, patchy::PairLaw law,
                            const std::vector<patchy::Binding> &own) {
  law.bindings = (bindings[index] = own).data();
  law.binding_count = static_cast<int>(own.size());
  store_at(index, law);
}

void PairPatchy::write_law(FILE *file, int index) const {
  const patchy::PairLaw law = law_at(index);
  write_values(file, setflag[0][index], static_cast<const patchy::PairCoefficients &>(law),
               law.binding_count);
  for (int k = 0; k < law.binding_count; ++k) write_values(file, law.bindings[k]);
}

void PairPatchy::read_law(FILE *file, int index) {
  int is_set = 0, count = 0;
  patchy::PairCoefficients stored{};
  read_values(lmp, file, is_set, stored);
  if (stored_version > 1) read_values(lmp, file, count);
  std::vector<patchy::Binding> own(count);
  for (patchy::Binding &binding : own) read_values(lmp, file, binding);
  if (is_set) store_with(index, {stored}, own);
}

int PairPatchy::evaluate(const patchy::PairLaw &law, const PairTask &task) const {
  return dispatch([&](auto isa) { return patchy::patch_pairs<isa>(law, task); });
}

std::vector<IndexPair> PairPatchy::bound_pairs(int type_i, int type_j, double threshold) {
  const int wanted = index_of(type_i, type_j);
  const patchy::PairLaw law = law_at(wanted);
  double depth = law.binding_count > 0 ? infinity : 1;
  for (int k = 0; k < law.binding_count; ++k) depth = std::min(depth, law.bindings[k].depth);
  Particles all = particles(false);
  all.receivers = 0;
  std::vector<IndexPair> bound;
  batches.apply_and_visit(
      [&](int batch, const PairTask &task) { return batch == wanted ? evaluate(law, task) : 0; },
      all, Precision::full,
      [&](int, const PairResult &pair) {
        const double energy = pair.energy[patchy::repulsion] + pair.energy[patchy::attraction];
        if (energy < -threshold * depth * law.epsilon) bound.push_back({pair.i, pair.j});
      });
  return bound;
}

} // namespace pyclathrin
