#include "styles/base/other_fixes.h"

#include "styles/base/support.h"

#include "atom.h"
#include "group.h"
#include "modify.h"

#include <algorithm>
#include <initializer_list>
#include <string_view>

using namespace LAMMPS_NS;

namespace pyclathrin {

Effect effect_of(LAMMPS *lmp, Fix &fix) {
  if (!(lmp->modify->get_fix_mask(&fix) & FixConst::POST_FORCE) || fix.rigid_flag)
    return Effect::none;
  const std::string style = style_of(fix);
  const auto among = [&](std::initializer_list<std::string_view> styles) {
    return std::find(styles.begin(), styles.end(), style) != styles.end();
  };
  if (among({"setforce", "freeze", "planeforce", "lineforce", "aveforce"})) return Effect::pin;
  if (among({"spring", "spring/self", "indent", "restrain", "wall/region", "wall/harmonic",
             "wall/lj93", "wall/lj126", "wall/lj1043", "wall/morse", "wall/table", "wall/lepton",
             "umbrella"}))
    return Effect::potential;
  if (among({"addforce", "gravity", "meshless/pressure"})) return Effect::field;
  const bool ours = among({"checkpoint", "resume", "langevin/oriented", "segmented", "mesh/mc",
                           "mesh/barostat", "mesh/frame"});
  const bool thermostat = among(
      {"langevin", "viscous", "viscous/sphere", "srd", "press/langevin", "nve/dotc/langevin"});
  const bool output = among({"GROUP", "store/force", "pair", "numdiff", "numdiff/virial"});
  return ours || thermostat || output ? Effect::none : Effect::unknown;
}

std::string style_of(const Fix &fix) {
  const std::string style = fix.style;
  return style.substr(0, style.rfind("/omp"));
}

std::string name_of(const Fix &fix) { return fmt::format("fix {} ({})", fix.id, fix.style); }

bool acts_on(LAMMPS *lmp, const Fix &fix, int groupbit) {
  return acts_on(lmp, fix, [=](int i) { return (lmp->atom->mask[i] & groupbit) != 0; });
}

bool acts_on(LAMMPS *lmp, const Fix &fix, const std::function<bool(int)> &is_member) {
  int here = lmp->group->dynamic[fix.igroup];
  for (int i = 0; i < lmp->atom->nlocal && !here; ++i)
    here = (lmp->atom->mask[i] & fix.groupbit) && is_member(i);
  int anywhere = 0;
  MPI_Allreduce(&here, &anywhere, 1, MPI_INT, MPI_MAX, lmp->world);
  return anywhere != 0;
}

SavedForces::SavedForces(LAMMPS *lmp) : force(flat(lmp->atom->f)), torque(flat(lmp->atom->torque)) {
  const long count = 3L * (lmp->atom->nlocal + lmp->atom->nghost);
  if (force) forces.assign(force, force + count);
  if (torque) torques.assign(torque, torque + count);
}

SavedForces::~SavedForces() {
  std::copy(forces.begin(), forces.end(), force);
  std::copy(torques.begin(), torques.end(), torque);
}

void SavedForces::clear() const {
  std::fill_n(force, forces.size(), 0.0);
  std::fill_n(torque, torques.size(), 0.0);
}

} // namespace pyclathrin
