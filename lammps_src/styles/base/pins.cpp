#include "styles/base/pins.h"

#include "styles/base/other_fixes.h"
#include "styles/base/support.h"

#include "atom.h"
#include "error.h"
#include "modify.h"
#include "update.h"

#include <algorithm>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {

namespace {

bool is_projection(const Freedom &p) {
  const Vec3<double> skew{p.of_x.y - p.of_y.x, p.of_x.z - p.of_z.x, p.of_y.z - p.of_z.y};
  return norm(skew) + norm(p(p.of_x) - p.of_x) + norm(p(p.of_y) - p.of_y) +
             norm(p(p.of_z) - p.of_z) <
         1e-9;
}

} // namespace

Pins::Pins(LAMMPS *lmp, std::string command, int groupbit)
    : Pins(lmp, std::move(command), [=](int i) { return (lmp->atom->mask[i] & groupbit) != 0; }) {}

Pins::Pins(LAMMPS *lmp, std::string command, std::function<bool(int)> is_member)
    : lmp(lmp), command(std::move(command)), is_member(std::move(is_member)) {
  for (Fix *fix : lmp->modify->get_fix_list())
    if (effect_of(lmp, *fix) == Effect::pin && acts_on(lmp, *fix, this->is_member))
      fixes.push_back(fix);
}

void Pins::apply() const {
  for (Fix *fix : fixes) fix->post_force(0);
}

// The forces must be zero.
void Pins::measure_offsets() {
  apply();
  const double *force = flat(lmp->atom->f);
  offsets.assign(force, force + 3L * lmp->atom->nlocal);
}

void Pins::apply_without_offsets() const {
  apply();
  double *force = flat(lmp->atom->f);
  for (const double offset : offsets) *force++ -= offset;
}

void Pins::filter(const std::function<void()> &push, const std::function<void()> &use) {
  const SavedForces saved(lmp);
  saved.clear();
  measure_offsets();
  saved.clear();
  push();
  apply_without_offsets();
  use();
}

const std::vector<Freedom> &Pins::responses() {
  const Atom &atom = *lmp->atom;
  const SavedForces saved(lmp);
  saved.clear();
  measure_offsets();
  found.resize(atom.nlocal);
  Vec3<double> Freedom::*const columns[] = {&Freedom::of_x, &Freedom::of_y, &Freedom::of_z};
  for (int c = 0; c < 3; ++c) {
    saved.clear();
    // No two atoms get the same force, so that an average over them shows.
    for (int i = 0; i < atom.nlocal; ++i) {
      atom.f[i][c] = atom.tag[i];
      if (atom.torque) atom.torque[i][c] = 1;
    }
    apply_without_offsets();
    for (int i = 0; i < atom.nlocal; ++i) {
      const double given = atom.tag[i], *left = atom.f[i];
      found[i].*columns[c] = {left[0] / given, left[1] / given, left[2] / given};
      found[i].turns = !atom.torque || atom.torque[i][c] != 0;
    }
  }
  return found;
}

const std::vector<Freedom> &Pins::freedoms() {
  const Atom &atom = *lmp->atom;
  responses();
  for (int i = 0; i < atom.nlocal; ++i)
    if (is_member(i) && !is_projection(found[i]))
      refuse(fmt::format("does not hold atom {} to a point, a line or a plane, and no other "
                         "constraint can be kept here. Use fix langevin/oriented",
                         atom.tag[i]));
  return found;
}

const std::vector<Freedom> &Pins::lasting_freedoms() {
  const Atom &atom = *lmp->atom;
  freedoms();
  std::vector<tagint> pinned;
  for (int i = 0; i < atom.nlocal; ++i) {
    if (!is_member(i)) continue;
    if (norm(load3(&offsets[3L * i])) != 0)
      refuse(fmt::format("sets a force other than zero on atom {}, which the moves would ignore. "
                         "Give each component as 0 or NULL",
                         atom.tag[i]));
    if (!found[i].is_free()) pinned.push_back(atom.tag[i]);
  }
  std::sort(pinned.begin(), pinned.end());
  if (!std::exchange(has_looked, true)) first_pinned = pinned;
  if (pinned != first_pinned)
    refuse(fmt::format("pins other atoms at step {} than at first, and would trap each that enters "
                       "its region. Pin a fixed group, such as 'group ID region REGION' gives",
                       lmp->update->ntimestep));
  return found;
}

void Pins::refuse(const std::string &cause) const {
  std::string names;
  for (const Fix *fix : fixes) names += (names.empty() ? "" : " or ") + name_of(*fix);
  lmp->error->one(FLERR, Error::NOLASTLINE, "{}: {} {}", command, names, cause);
}

} // namespace pyclathrin
