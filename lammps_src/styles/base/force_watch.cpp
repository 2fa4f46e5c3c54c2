#include "styles/base/force_watch.h"

#include "styles/base/other_fixes.h"
#include "styles/base/support.h"

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "force.h"
#include "modify.h"
#include "update.h"

#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {

ForceWatch::ForceWatch(LAMMPS *lmp, Fix &owner, Matters matters, std::string complaint)
    : lmp(lmp), owner(&owner), matters(std::move(matters)), complaint(std::move(complaint)),
      first_stage(FixConst::PRE_REVERSE) {
  for (Fix *fix : lmp->modify->get_fix_list()) {
    const Effect effect = effect_of(lmp, *fix);
    if (fix == &owner && unknown.empty()) {
      first_stage = FixConst::POST_FORCE;
      predictable.clear();
    }
    if (effect == Effect::unknown) unknown.push_back(fix);
    else if (effect != Effect::none || style_of(*fix) == "mesh/frame") predictable.push_back(fix);
    if (effect == Effect::potential || effect == Effect::field) known.push_back(fix);
  }
}

void ForceWatch::look(int stage) {
  if (stage == FixConst::PRE_FORCE) ask_known_fixes();
  if (unknown.empty()) return;
  if (stage == first_stage) predict(stage == FixConst::PRE_REVERSE && lmp->force->newton);
  if (stage == FixConst::FINAL_INTEGRATE) compare();
}

void ForceWatch::ask_known_fixes() const {
  for (Fix *fix : known) {
    const SavedForces saved(lmp);
    saved.clear();
    fix->post_force(0);
    refuse_any([&](int i) { return matters(*fix, i, load3(lmp->atom->f[i])); }, name_of(*fix), "");
  }
}

void ForceWatch::predict(bool from_ghosts) {
  const SavedForces saved(lmp);
  if (from_ghosts) lmp->comm->reverse_comm();
  for (Fix *fix : predictable) fix->post_force(0);
  const double *force = flat(lmp->atom->f);
  predicted.assign(force, force + 3L * lmp->atom->nlocal);
}

void ForceWatch::compare() const {
  std::string names;
  for (const Fix *fix : unknown) names += (names.empty() ? "" : " or ") + name_of(*fix);
  const auto is_pushed = [&](int i) {
    return matters(*unknown.front(), i, load3(lmp->atom->f[i]) - load3(&predicted[3L * i]));
  };
  refuse_any(
      is_pushed, names,
      ". If that force is a thermostat's, define the thermostat first and the named fix last");
}

// One rank alone would have to abort, and MPI may then lose its message.
void ForceWatch::refuse_any(const std::function<bool(int)> &is_pushed, const std::string &names,
                            const char *hint) const {
  tagint pushed = 0;
  for (int i = 0; i < lmp->atom->nlocal && !pushed; ++i)
    if (is_pushed(i)) pushed = lmp->atom->tag[i];
  MPI_Allreduce(MPI_IN_PLACE, &pushed, 1, MPI_LMP_TAGINT, MPI_MAX, lmp->world);
  if (pushed)
    lmp->error->all(FLERR, Error::NOLASTLINE,
                    "fix {}: its moves would ignore {}, which pushes atom {} at step {}. {}{}",
                    owner->style, names, pushed, lmp->update->ntimestep, complaint, hint);
}

} // namespace pyclathrin
