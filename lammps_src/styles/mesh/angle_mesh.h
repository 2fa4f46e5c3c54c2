// angle_style mesh: the angles of each type are the triangles of one fluid surface.
#pragma once

#include "styles/base/dump_readers.h"
#include "styles/base/force_style.h"
#include "styles/mesh/flips_in_dump.h"
#include "styles/mesh/triangulated_membrane.h"

#include "angle.h"

#include <map>
#include <memory>
#include <vector>

namespace pyclathrin {

using Membranes = std::vector<std::shared_ptr<TriangulatedMembrane>>;

class AngleMesh : public ForceStyle<LAMMPS_NS::Angle> {
public:
  explicit AngleMesh(LAMMPS_NS::LAMMPS *lmp);
  ~AngleMesh() override;

  // The style in use; an error of `command` if there is none.
  static const AngleMesh &of(LAMMPS_NS::LAMMPS *lmp, const std::string &command);
  const Membranes &all() const { return membranes; }
  double longest_edge() const;
  // The meshes whose vertices are in a group; an error of `command` if there is none, or a part of
  // one. The set-up of each run makes new ones.
  static Membranes in_group(LAMMPS_NS::LAMMPS *lmp, int groupbit, const std::string &command);

  void coeff(int narg, char **arg) override;
  void init_style() override;
  void compute(int eflag, int vflag) override;
  double equilibrium_angle(int /*type*/) override { return 0; }
  double single(int type, int first, int middle, int last) override;
  void write_restart(FILE *file) override;
  void read_restart(FILE *file) override;
  double memory_usage() override;

private:
  void store(int type, const std::vector<std::string> &words);
  void check_reach(double edge) const;
  void tally(TriangulatedMembrane &membrane);
  void tally_atom(int i, double own_energy, const double *own_virial);

  std::map<int, MeshCoefficients> coefficients; // by angle type
  Membranes membranes;
  DumpGuard guard{lmp, command, [this](const std::string &path) {
                    return std::string(may_have_flipped(lmp, path) ? "triangles" : "");
                  }};
};

} // namespace pyclathrin
