#include "styles/meshless/bond_meshless_rod.h"

#include "styles/base/arguments.h"
#include "styles/base/registry.h"
#include "styles/base/special_pairs.h"
#include "styles/base/support.h"
#include "styles/oriented/compute_bond_energy.h"

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

const Registration<BondMeshlessRod> registration{"bond", "meshless/rod"};
const Registration<ComputeBondEnergy> terms_registration{"compute", "meshless/rod/energy"};

} // namespace

void BondMeshlessRod::coeff(int narg, char **arg) {
  allocate();
  Arguments args(lmp, "bond_coeff for meshless/rod", narg, arg, 1);
  double given[4] = {};
  while (!args.done()) {
    const auto &key = args.keyword({"k", "length", "stiffness", "curvature"});
    if (key == "k") given[0] = args.non_negative();
    else if (key == "length") given[1] = args.positive();
    else if (key == "stiffness") given[2] = args.non_negative();
    else given[3] = args.number();
  }
  args.require({"k", "length", "stiffness"});
  int first = 0, last = 0;
  utils::bounds(FLERR, arg[0], 1, atom->nbondtypes, first, last, error);
  for (int type = first; type <= last; ++type) {
    k[type] = given[0];
    length[type] = given[1];
    stiffness[type] = given[2];
    curvature[type] = given[3];
    setflag[type] = 1;
  }
}

void BondMeshlessRod::init_style() {
  KernelBond::init_style();
  pair = dynamic_cast<PairMeshless *>(force->pair_match("meshless", 1));
  if (!pair) error->all(FLERR, "{} needs exactly one pair_style meshless", command);
}

void BondMeshlessRod::write_restart(FILE *file) {
  write_restart_settings(file);
  allocate();
  for (int type = 1; type <= atom->nbondtypes; ++type)
    write_values(file, setflag[type], k[type], length[type], stiffness[type], curvature[type]);
}

void BondMeshlessRod::read_restart(FILE *file) {
  read_restart_settings(file);
  allocate();
  for (int type = 1; type <= atom->nbondtypes; ++type)
    read_values(lmp, file, setflag[type], k[type], length[type], stiffness[type], curvature[type]);
}

void *BondMeshlessRod::extract(const char *name, int &dimension) {
  dimension = 1;
  const std::string wanted = name;
  if (wanted == "k") return k.data();
  if (wanted == "stiffness") return stiffness.data();
  return wanted == "curvature" ? curvature.data() : nullptr;
}

IndexPair BondMeshlessRod::ends_of(int type, int first, int second) {
  if (bead_type[type] == 0) bead_type[type] = atom->type[first];
  if (atom->type[first] != bead_type[type] || atom->type[second] != bead_type[type])
    error->one(FLERR, Error::NOLASTLINE,
               "{}: all atoms of a bond type must have one atom type, but at step {} atoms {} "
               "and {} are not both of type {}",
               command, update->ntimestep, atom->tag[first], atom->tag[second], bead_type[type]);
  if (neighbor->exclude && are_atoms_excluded(*lmp, first, second))
    error->one(FLERR, Error::NOLASTLINE,
               "{}: neigh_modify exclude takes out the pair of atoms {} and {}, whose energy "
               "their bond only corrects. Keep the pairs within rods",
               command, atom->tag[first], atom->tag[second]);
  return {first, second};
}

meshless::RodCoefficients BondMeshlessRod::coefficients_of(int type) const {
  const meshless::TypeCoefficients bead = pair->coefficients_of(bead_type[type]);
  return {k[type],
          length[type],
          {stiffness[type], 2 * curvature[type]},
          {bead.stiffness, 2 * bead.curvature}};
}

int BondMeshlessRod::evaluate(int type, const PairTask &task) const {
  const meshless::RodCoefficients c = coefficients_of(type);
  return dispatch([&](auto isa) { return meshless::rod_bonds<isa>(c, task); });
}

void BondMeshlessRod::allocate() {
  for (auto *values : {&k, &length, &stiffness, &curvature}) values->resize(table_size());
  bead_type.resize(table_size());
}

} // namespace pyclathrin
