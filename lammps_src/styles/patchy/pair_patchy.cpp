#include "styles/patchy/pair_patchy.h"

#include "styles/arguments.h"
#include "styles/registry.h"
#include "styles/support.h"

#include "citeme.h"
#include "force.h"
#include "neigh_list.h"
#include "neighbor.h"

#include <algorithm>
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

PairPatchy::PairPatchy(LAMMPS *lmp) : ForceStyle(lmp, "pair_style patchy", record_version) {
  single_enable = 0;
  nextra = 2;
  pvector = energy_terms;
  if (lmp->citeme) lmp->citeme->add(citation);
}

PairPatchy::~PairPatchy() {
  if (allocated) destroy_tables(*memory, setflag, cutsq, epsilon, attraction);
}

void PairPatchy::allocate() {
  create_type_pair_tables(lmp, setflag, cutsq, epsilon, attraction);
  coefficients.resize(batch_of(atom->ntypes, atom->ntypes) + 1);
  allocated = 1;
}

void PairPatchy::coeff(int narg, char **arg) {
  if (!allocated) allocate();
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

  int first_i = 0, last_i = 0, first_j = 0, last_j = 0;
  utils::bounds(FLERR, arg[0], 1, atom->ntypes, first_i, last_i, error);
  utils::bounds(FLERR, arg[1], 1, atom->ntypes, first_j, last_j, error);
  if (first_i > last_j) args.fail("the ranges of types hold no pair with I <= J");
  for (int i = first_i; i <= last_i; ++i)
    for (int j = std::max(first_j, i); j <= last_j; ++j) {
      if (!patches.empty()) assign_patches(args, patches, i, j, given);
      store(i, j, given);
    }
}

void PairPatchy::store(int type_i, int type_j, const patchy::PairCoefficients &given) {
  coefficients[batch_of(type_i, type_j)] = given;
  epsilon[type_i][type_j] = given.epsilon;
  attraction[type_i][type_j] = given.attraction;
  setflag[type_i][type_j] = 1;
}

int PairPatchy::batch_of(int type_i, int type_j) const {
  return std::min(type_i, type_j) * (atom->ntypes + 1) + std::max(type_i, type_j);
}

patchy::PairCoefficients PairPatchy::coefficients_of(int batch) const {
  patchy::PairCoefficients current = coefficients[batch];
  current.epsilon = epsilon[0][batch];
  current.attraction = attraction[0][batch];
  return current;
}

void PairPatchy::init_style() {
  orientations.require_atom_style(command);
  neighbor->add_request(this);
}

double PairPatchy::init_one(int i, int j) {
  if (!setflag[i][j])
    error->all(FLERR, "pair_style patchy does not mix: give a pair_coeff for types {} and {}", i,
               j);
  return coefficients[batch_of(i, j)].cutoff();
}

// Turns the neighbour list into one batch for each pair of types, less the pairs in one molecule.
void PairPatchy::sort_neighbours() {
  const int *const type = atom->type;
  const tagint *const molecule = atom->molecule;
  batches.reset(static_cast<int>(coefficients.size()));
  for (int entry = 0; entry < list->inum; ++entry) {
    const int i = list->ilist[entry];
    const tagint own = molecule ? molecule[i] : 0;
    for (int k = 0; k < list->numneigh[i]; ++k) {
      const int j = list->firstneigh[i][k] & NEIGHMASK;
      if (own != 0 && own == molecule[j]) continue;
      const int batch = batch_of(type[i], type[j]);
      if (coefficients[batch].has_patches && !(atom->ellipsoid[i] >= 0 && atom->ellipsoid[j] >= 0))
        for (const int end : {i, j}) orientations.require_orientation(command, end);
      if (type[i] <= type[j]) batches.add(batch, i, j);
      else batches.add(batch, j, i);
    }
  }
  types_when_sorted.assign(type, type + atom->nlocal + atom->nghost);
}

// Monte Carlo fixes may swap types without building new lists.
bool PairPatchy::types_changed() const {
  return !std::equal(types_when_sorted.begin(), types_when_sorted.end(), atom->type);
}

int PairPatchy::evaluate(int batch, const PairTask &task) const {
  return dispatch([&](auto isa) { return patchy::patch_pairs<isa>(coefficients_of(batch), task); });
}

void PairPatchy::compute(int eflag, int vflag) {
  ev_init(eflag, vflag);
  if (neighbor->ago == 0 || types_changed()) sort_neighbours();
  const Particles particles =
      particles_of(*atom, orientations.read(atom->nlocal + atom->nghost), force->newton_pair);
  const Precision now = precision_now();
  const auto kernel = [&](int batch, const PairTask &task) { return evaluate(batch, task); };
  if (eflag_global) std::fill_n(pvector, nextra, 0.0);
  if (eflag_either || vflag_either)
    batches.apply_and_visit(kernel, particles, now,
                            [&](int, const PairResult &pair) { tally(pair); });
  else batches.apply(kernel, particles, now, comm->nthreads);
  if (vflag_fdotr) virial_fdotr_compute();
}

void PairPatchy::tally(const PairResult &pair) {
  const int nlocal = atom->nlocal;
  const Vec3<double> d = load3(atom->x[pair.i]) - load3(atom->x[pair.j]);
  ev_tally_xyz(pair.i, pair.j, nlocal, force->newton_pair,
               pair.energy[patchy::repulsion] + pair.energy[patchy::attraction], 0, pair.force.x,
               pair.force.y, pair.force.z, d.x, d.y, d.z);
  if (!eflag_global) return;
  const double share = force->newton_pair || std::max(pair.i, pair.j) < nlocal ? 1 : 0.5;
  for (int term = 0; term < nextra; ++term) pvector[term] += share * pair.energy[term];
}

std::vector<IndexPair> PairPatchy::bound_pairs(int type_i, int type_j, double threshold) {
  const int wanted = batch_of(type_i, type_j);
  const double limit = -threshold * coefficients_of(wanted).epsilon;
  Particles particles = particles_of(*atom, orientations.read(atom->nlocal + atom->nghost), false);
  particles.receivers = 0;
  std::vector<IndexPair> bound;
  batches.apply_and_visit(
      [&](int batch, const PairTask &task) { return batch == wanted ? evaluate(batch, task) : 0; },
      particles, Precision::full,
      [&](int, const PairResult &pair) {
        if (pair.energy[patchy::repulsion] + pair.energy[patchy::attraction] < limit)
          bound.push_back({pair.i, pair.j});
      });
  return bound;
}

void PairPatchy::write_restart(FILE *file) {
  write_restart_settings(file);
  for (int i = 1; i <= atom->ntypes; ++i)
    for (int j = i; j <= atom->ntypes; ++j)
      write_values(file, setflag[i][j], coefficients_of(batch_of(i, j)));
}

void PairPatchy::read_restart(FILE *file) {
  read_restart_settings(file);
  allocate();
  for (int i = 1; i <= atom->ntypes; ++i)
    for (int j = i; j <= atom->ntypes; ++j) {
      int is_set = 0;
      patchy::PairCoefficients stored{};
      read_values(lmp, file, is_set, stored);
      if (is_set) store(i, j, stored);
    }
}

void *PairPatchy::extract(const char *name, int &dimension) {
  dimension = 2;
  const std::string wanted = name;
  if (wanted == "epsilon") return static_cast<void *>(epsilon);
  return wanted == "attraction" ? static_cast<void *>(attraction) : nullptr;
}

double PairPatchy::memory_usage() { return Pair::memory_usage() + batches.bytes(); }

} // namespace pyclathrin
