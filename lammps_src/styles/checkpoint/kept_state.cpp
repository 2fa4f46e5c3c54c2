#include "styles/checkpoint/kept_state.h"

#include "styles/base/ranks.h"

#include "atom.h"
#include "group.h"
#include "info.h"
#include "input.h"
#include "memory.h"
#include "modify.h"
#include "output.h"
#include "update.h"
#include "variable.h"

#include <algorithm>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

// Calls visit(name, style, definition). LAMMPS tells the last two only in a line of text.
template <class Visit> void for_each_variable(LAMMPS *lmp, Visit visit) {
  Info info(lmp);
  for (int k = 0; k < lmp->input->variable->nvar; ++k) {
    const std::string line = info.get_variable_info(k);
    const std::size_t style = line.find("style = ") + 8;
    visit(lmp->input->variable->names[k], line.substr(style, line.find(',', style) - style),
          utils::trim(line.substr(line.find("def =", style) + 5)));
  }
}

// Sets a value to zero for as long as it exists.
template <class Value> class Hidden {
public:
  explicit Hidden(Value &value) : value(value), before(std::exchange(value, Value{})) {}
  ~Hidden() { value = before; }

private:
  Value &value, before;
};

} // namespace

Clock Clock::of(LAMMPS *lmp) {
  const Update &update = *lmp->update;
  const auto steps = static_cast<double>(update.ntimestep - update.atimestep);
  return {update.ntimestep, update.atime + steps * update.dt};
}

void Clock::set(LAMMPS *lmp) const {
  lmp->update->ntimestep = lmp->update->atimestep = step;
  lmp->update->atime = time;
}

Values variables_of(LAMMPS *lmp, const Names &styles) {
  Values values;
  for_each_variable(lmp, [&](const char *name, const std::string &style, const std::string &) {
    if (styles.count(style)) values[name] = lmp->input->variable->retrieve(name);
  });
  return values;
}

std::map<std::string, Words> definitions_of_variables(LAMMPS *lmp) {
  std::map<std::string, Words> found;
  for_each_variable(lmp, [&](const char *name, const std::string &style, const std::string &text) {
    // A formula is followed by its last value.
    if (style == "equal") found[name] = {style, text.substr(0, text.rfind(' '))};
    if (style == "atom" || style == "string" || style == "index") found[name] = {style, text};
    if (style == "vector")
      found[name] = {style, text.substr(0, text[0] == '[' ? text.find("] ") + 1 : text.rfind(' '))};
    if (style != "internal") return;
    Variable &all = *lmp->input->variable;
    found[name] = {style, fmt::format("{}", all.compute_equal(all.find(name)))};
  });
  return found;
}

void define_variable(LAMMPS *lmp, std::string name, Words definition) {
  if (definition[0] == "index") lmp->input->variable->set(name + " delete");
  char *words[] = {name.data(), definition[0].data(), definition[1].data()};
  lmp->input->variable->set(3, words);
}

void HiddenRecords::hide(LAMMPS *lmp, const std::string &id) {
  struct OpenModify : Modify {
    using Modify::id_restart_global;
  };
  for (int k = 0; k < lmp->modify->nfix_restart_global; ++k)
    if (char *stored = (lmp->modify->*&OpenModify::id_restart_global)[k]; stored == id) {
      first_letters[id] = stored;
      *stored = '\0';
    }
}

void HiddenRecords::show(const std::string &id) {
  if (const auto found = first_letters.extract(id)) *found.mapped() = id[0];
}

AtomTable::AtomTable(LAMMPS *lmp, int width, const Row &fill) {
  const std::size_t stride = width + 1;
  numbers.resize(stride * lmp->atom->nlocal);
  for (int i = 0; i < lmp->atom->nlocal; ++i) {
    numbers[stride * i] = lmp->atom->tag[i];
    fill(i, numbers.data() + stride * i + 1);
  }
  numbers = gather_all(lmp->world, std::move(numbers));
  for (std::size_t start = 0; start < numbers.size(); start += stride)
    starts[static_cast<tagint>(numbers[start])] = start + 1;
}

void AtomTable::for_each_atom(LAMMPS *lmp, const Row &use) {
  for (int i = 0; i < lmp->atom->nlocal; ++i)
    if (const auto found = starts.find(lmp->atom->tag[i]); found != starts.end())
      use(i, numbers.data() + found->second);
}

GroupMembers::GroupMembers(LAMMPS *lmp)
    : masks(lmp, 1, [&](int i, double *mask) { *mask = lmp->atom->mask[i]; }) {
  for (int k = 0; k < Group::MAX_GROUP; ++k)
    if (lmp->group->names[k]) bits[lmp->group->names[k]] = lmp->group->bitmask[k];
}

Names GroupMembers::restore(LAMMPS *lmp) {
  Names changed;
  for (const auto &named : bits) {
    const int index = lmp->group->find(named.first);
    if (index < 0) continue;
    int differs = 0, anywhere = 0;
    const int bit = lmp->group->bitmask[index];
    masks.for_each_atom(lmp, [&](int i, const double *mask) {
      if (((static_cast<int>(*mask) & named.second) != 0) == ((lmp->atom->mask[i] & bit) != 0))
        return;
      lmp->atom->mask[i] ^= bit;
      differs = 1;
    });
    MPI_Allreduce(&differs, &anywhere, 1, MPI_INT, MPI_MAX, lmp->world);
    if (anywhere) changed.insert(named.first);
  }
  return changed;
}

void without_a_trace(LAMMPS *lmp, const std::function<void()> &run_0) {
  Atom &atom = *lmp->atom;
  const int stored = atom.nextra_store;
  // Constraints of an earlier stage would change velocities, and atoms change their order.
  AtomTable before(lmp, 6 + stored, [&](int i, double *row) {
    std::copy_n(atom.v[i], 3, row);
    if (atom.angmom_flag) std::copy_n(atom.angmom[i], 3, row + 3);
    if (stored) std::copy_n(atom.extra[i], stored, row + 6);
  });
  try {
    const Hidden global(lmp->modify->nfix_restart_global),
        peratom(lmp->modify->nfix_restart_peratom), extra(atom.nextra_store),
        dumps(lmp->output->ndump);
    const Hidden screen(lmp->screen), log(lmp->logfile);
    run_0();
  } catch (const std::exception &failure) {
    lmp->error->one(FLERR, Error::NOLASTLINE,
                    "fix resume: a stage that is over has a fix adapt, or the deck asks for a "
                    "compute after it. That "
                    "stage cannot be set up with the checkpoint's atoms: {}",
                    failure.what());
  }
  if (stored) lmp->memory->grow(atom.extra, atom.nmax, stored, "atom:extra");
  before.for_each_atom(lmp, [&](int i, const double *row) {
    std::copy_n(row, 3, atom.v[i]);
    if (atom.angmom_flag) std::copy_n(row + 3, 3, atom.angmom[i]);
    if (stored) std::copy_n(row + 6, stored, atom.extra[i]);
  });
}

} // namespace pyclathrin
