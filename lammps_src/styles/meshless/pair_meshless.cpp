#include "styles/meshless/pair_meshless.h"

#include "kernels/meshless/laws.h"
#include "styles/base/arguments.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"

#include "citeme.h"
#include "force.h"
#include "neigh_list.h"
#include "neighbor.h"

#include <algorithm>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

const Registration<PairMeshless> registration{"pair", "meshless"};

constexpr int record_version = 1;
constexpr const char *citation =
    "pair_style meshless: doi:10.1103/PhysRevE.93.052404\n\n"
    "@Article{Noguchi2016,\n"
    "  author = {Hiroshi Noguchi},\n"
    "  title = {Shape deformation of lipid membranes by banana-shaped protein rods: Comparison\n"
    "           with isotropic inclusions and membrane rupture},\n"
    "  journal = {Phys. Rev. E},\n"
    "  volume = 93,\n"
    "  pages = {052404},\n"
    "  year = 2016\n"
    "}\n\n";

} // namespace

PairMeshless::PairMeshless(LAMMPS *lmp) : ForceStyle(lmp, "pair_style meshless", record_version) {
  single_enable = 0;
  no_virial_fdotr_compute = 1; // the tallies cost little more than the energy's
  comm_forward = comm_reverse = 1;
  nextra = 4;
  pvector = energy_terms;
  if (lmp->citeme) lmp->citeme->add(citation);
}

PairMeshless::~PairMeshless() {
  if (allocated) destroy_tables(*memory, setflag, cutsq, epsilon, stiffness, curvature);
}

void PairMeshless::allocate() {
  create_type_pair_tables(lmp, setflag, cutsq, epsilon, stiffness, curvature);
  allocated = 1;
}

void PairMeshless::coeff(int narg, char **arg) {
  if (!allocated) allocate();
  Arguments args(lmp, "pair_coeff for meshless", narg, arg, 2);
  meshless::TypeCoefficients given{};
  while (!args.done()) {
    const auto &key = args.keyword({"epsilon", "stiffness", "curvature"});
    if (key == "epsilon") given.epsilon = args.non_negative();
    else if (key == "stiffness") given.stiffness = args.non_negative();
    else given.curvature = args.number();
  }
  args.require({"epsilon", "stiffness"});
  if (std::string(arg[0]) != arg[1])
    args.fail("coefficients belong to types, not pairs: I and J must be the same type or range");
  int first = 0, last = 0;
  utils::bounds(FLERR, arg[0], 1, atom->ntypes, first, last, error);
  for (int type = first; type <= last; ++type) store(type, given);
}

void PairMeshless::store(int type, const meshless::TypeCoefficients &given) {
  epsilon[type][type] = given.epsilon;
  stiffness[type][type] = given.stiffness;
  curvature[type][type] = given.curvature;
  setflag[type][type] = 1;
  for (int other = 1; other <= atom->ntypes; ++other)
    if (setflag[other][other]) setflag[std::min(type, other)][std::max(type, other)] = 1;
}

meshless::TypeCoefficients PairMeshless::coefficients_of(int type) const {
  return {epsilon[type][type], stiffness[type][type], curvature[type][type]};
}

void PairMeshless::init_style() {
  orientations.require_atom_style(command);
  for (int distance = 1; distance <= 3; ++distance)
    if (atom->molecular != Atom::ATOMIC && atom->nbonds > 0 && force->special_lj[distance] != 1 &&
        has_bonded_beads())
      error->all(FLERR, "pair_style meshless needs special_bonds lj 1 1 1: the beads of a rod keep "
                        "all their pair terms");
  finds_pairs = force->pair == this && atom->tag_enable && !neighbor->includegroup &&
                neighbor->nex_type + neighbor->nex_group + neighbor->nex_mol == 0;
  if (!finds_pairs) neighbor->add_request(this);
}

bool PairMeshless::has_bonded_beads() const {
  int found = 0;
  for (int i = 0; i < atom->nlocal; ++i)
    if (setflag[atom->type[i]][atom->type[i]] && atom->nspecial[i][0] > 0) found = 1;
  MPI_Allreduce(MPI_IN_PLACE, &found, 1, MPI_INT, MPI_MAX, world);
  return found != 0;
}

double PairMeshless::init_one(int /*i*/, int /*j*/) { return meshless::alignment_range; }

template <class Visit> void PairMeshless::for_own_atoms(Visit visit) const {
  if (finds_pairs)
    for (int i = 0; i < atom->nlocal; ++i) visit(i);
  else
    for (int k = 0; k < list->inum; ++k) visit(list->ilist[k]);
}

void PairMeshless::compute(int eflag, int vflag) {
  ev_init(eflag, vflag);
  meshless::Task task{};
  task.owned = atom->nlocal;
  task.total = atom->nlocal + atom->nghost;
  task.receivers = force->newton_pair ? task.total : task.owned;
  meshless::LongList listed{};
  if (!finds_pairs) {
    listed = {list->inum, list->ilist, list->numneigh, list->firstneigh, NEIGHMASK};
    task.list = &listed;
  }
  task.id = force->newton_pair ? atom->tag : nullptr;
  task.timestep = update->dt;
  task.new_list = neighbor->ago == 0;
  if (task.new_list)
    for_own_atoms([this](int i) {
      if (atom->ellipsoid[i] < 0) orientations.require_orientation(command, i);
    });

  coefficients.resize(atom->ntypes + 1);
  for (int type = 1; type <= atom->ntypes; ++type) {
    coefficients[type] = coefficients_of(type);
    task.curved = task.curved || coefficients[type].curvature != 0;
  }
  task.inputs = {flat(atom->x), orientations.read(task.total), atom->type, coefficients.data()};
  task.force = flat(atom->f);
  task.torque = flat(atom->torque);
  task.tallied = evflag != 0;
  task.precision = precision_now();
  task.threads = comm->nthreads;
  task.collect_densities = [this] {
    if (force->newton_pair) comm->reverse_comm(this);
  };
  task.share_slopes = [this] { comm->forward_comm(this); };
  if (const int overlapping = kernel.evaluate(task); overlapping >= 0)
    error->one(
        FLERR, Error::NOLASTLINE,
        "pair_style meshless: atom {} is at the same place as another at step {}. Remove one",
        atom->tag[overlapping], update->ntimestep);
  if (evflag) tally(task.receivers);
}

void PairMeshless::tally_energy(int i, Term term, double energy) {
  if (eflag_global) eng_vdwl += energy;
  if (eflag_global) pvector[term] += energy;
  if (eflag_atom) eatom[i] += energy;
}

void PairMeshless::tally(int receivers) {
  if (eflag_global) std::fill_n(pvector, nextra, 0.0);
  if (eflag_either)
    for_own_atoms([this](int i) {
      const double strength = coefficients[atom->type[i]].epsilon;
      tally_energy(i, attraction, strength * meshless::attraction_energy(kernel.densities()[i]));
    });
  for (int i = 0; i < receivers; ++i) {
    const meshless::Share &share = kernel.shares()[i];
    tally_energy(i, repulsion, share.energy[0]);
    tally_energy(i, tilt, share.energy[1]);
    tally_energy(i, bend, share.energy[2]);
    for (int c = 0; c < 6; ++c) {
      if (vflag_global) virial[c] += share.virial[c + c / 3];
      if (vflag_atom) vatom[i][c] += share.virial[c + c / 3];
    }
  }
}

int PairMeshless::pack_reverse_comm(int count, int first, double *buffer) {
  std::copy_n(kernel.densities().begin() + first, count, buffer);
  return count;
}

void PairMeshless::unpack_reverse_comm(int count, int *atoms, double *buffer) {
  for (int k = 0; k < count; ++k) kernel.densities()[atoms[k]] += buffer[k];
}

int PairMeshless::pack_forward_comm(int count, int *atoms, double *buffer, int /*wraps*/,
                                    int * /*images*/) {
  for (int k = 0; k < count; ++k) buffer[k] = kernel.slopes[atoms[k]];
  return count;
}

void PairMeshless::unpack_forward_comm(int count, int first, double *buffer) {
  std::copy_n(buffer, count, kernel.slopes.begin() + first);
}

void PairMeshless::write_restart(FILE *file) {
  write_restart_settings(file);
  for (int type = 1; type <= atom->ntypes; ++type)
    write_values(file, setflag[type][type], coefficients_of(type));
}

void PairMeshless::read_restart(FILE *file) {
  read_restart_settings(file);
  allocate();
  for (int type = 1; type <= atom->ntypes; ++type) {
    int is_set = 0;
    meshless::TypeCoefficients stored{};
    read_values(lmp, file, is_set, stored);
    if (is_set) store(type, stored);
  }
}

void *PairMeshless::extract(const char *name, int &dimension) {
  dimension = 2;
  const std::string wanted = name;
  if (wanted == "epsilon") return static_cast<void *>(epsilon);
  if (wanted == "stiffness") return static_cast<void *>(stiffness);
  return wanted == "curvature" ? static_cast<void *>(curvature) : nullptr;
}

double PairMeshless::memory_usage() { return Pair::memory_usage() + kernel.bytes(); }

} // namespace pyclathrin
