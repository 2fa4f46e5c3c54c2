#include "styles/mesh/coefficients.h"

#include "kernels/mesh/laws.h"

#include "atom.h"

#include <cmath>
#include <set>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

constexpr const char *command = "angle_coeff for mesh";

} // namespace

MeshCoefficients::MeshCoefficients(LAMMPS *lmp, std::vector<std::string> arguments)
    : words(std::move(arguments)), curvatures(lmp->atom->ntypes + 1),
      spontaneous(curvatures.size()) {
  std::vector<std::string> given = words;
  std::vector<char *> pointers;
  pointers.reserve(given.size());
  for (std::string &word : given) pointers.push_back(word.data());
  Arguments args(lmp, command, static_cast<int>(pointers.size()), pointers.data());
  std::set<std::string> families;
  double linear_above = 0;
  while (!args.done()) {
    const std::string key =
        args.keyword({"tether/wall", "tether/fene", "bending/dihedral", "bending/laplacian",
                      "bending/helfrich", "curvature", "area", "area/triangle", "volume",
                      "volume/reduced", "pressure", "area_difference", "linear_above"});
    const std::string family = key.substr(0, key.find('/'));
    if (!families.insert(family).second && family != "curvature")
      args.fail("there can be only one '" + family + "' term");
    has_total_target |= key == "area" || key == "volume" || key == "area_difference";
    if (family == "tether") {
      read_tether(args, key == "tether/wall");
    } else if (family == "bending") {
      read_bending(args, key);
    } else if (family == "curvature") {
      std::string &label = words.at(std::min<std::size_t>(args.index(), words.size() - 1));
      const int type = args.atom_type();
      label = std::to_string(type);
      spontaneous[type] = Ramped(args);
    } else if (family == "area") {
      area_per_triangle = key != family;
      terms.area.k = args.non_negative();
      area = Ramped(args);
    } else if (family == "volume") {
      reduced_volume = key != family;
      terms.volume.k = args.non_negative();
      volume = Ramped(args);
    } else if (family == "linear_above") {
      linear_above = args.positive();
    } else if (family == "pressure") {
      pressure = Ramped(args);
    } else {
      terms.curvature.k = args.non_negative();
      total_curvature = Ramped(args);
    }
  }
  check(args, families);
  if (linear_above > 0) terms.tether.knee = depth_at(terms.tether.wall(), linear_above);
  needs_volume = families.count("volume") || families.count("pressure");
}

void MeshCoefficients::check(const Arguments &args, const std::set<std::string> &families) const {
  if (!families.count("tether")) args.fail("'tether/wall' or 'tether/fene' is required");
  if (families.count("linear_above") && terms.tether.kind != mesh::TetherKind::wall)
    args.fail("'linear_above' needs 'tether/wall'");
  if (families.count("curvature") && terms.bending != mesh::BendingKind::helfrich)
    args.fail("'curvature' needs 'bending/helfrich'");
  if (reduced_volume && !families.count("area"))
    args.fail("'volume/reduced' needs 'area' or 'area/triangle', which sets the size");
}

void MeshCoefficients::read_tether(Arguments &args, bool wall) {
  mesh::Tether &tether = terms.tether;
  tether.kind = wall ? mesh::TetherKind::wall : mesh::TetherKind::fene;
  tether.strength = args.positive();
  tether.length = args.non_negative();
  tether.range = args.positive() - (wall ? tether.length : 0);
  if (tether.range <= 0) args.fail("the limit of 'tether/wall' must be above its onset");
}

void MeshCoefficients::read_bending(Arguments &args, const std::string &key) {
  using Kind = mesh::BendingKind;
  if (key == "bending/dihedral") terms.bending = Kind::dihedral;
  else terms.bending = key == "bending/laplacian" ? Kind::laplacian : Kind::helfrich;
  modulus = Ramped(args);
}

void MeshCoefficients::init(LAMMPS *lmp) {
  for (Ramped *value : {&modulus, &area, &volume, &pressure, &total_curvature})
    value->init(lmp, command);
  for (Ramped &value : spontaneous) value.init(lmp, command);
}

void MeshCoefficients::evaluate(LAMMPS *lmp, int triangles) {
  terms.modulus = modulus.value(lmp);
  if (!(terms.modulus >= 0))
    lmp->error->all(FLERR, Error::NOLASTLINE,
                    "{}: the bending modulus must not be negative, but is {} at step {}", command,
                    terms.modulus, lmp->update->ntimestep);
  (area_per_triangle ? terms.area_per_triangle : terms.area.rest) = area.value(lmp);
  terms.volume.rest = volume.value(lmp);
  if (reduced_volume) {
    const double rest_area = terms.area.rest + terms.area_per_triangle * triangles;
    terms.volume.rest *= std::sqrt(rest_area * rest_area * rest_area / (36 * M_PI));
  }
  terms.pressure = pressure.value(lmp);
  terms.curvature.rest = total_curvature.value(lmp);
  for (std::size_t type = 1; type < curvatures.size(); ++type)
    curvatures[type] = spontaneous[type].value(lmp);
}

} // namespace pyclathrin
