#include "styles/gpu/agenda.h"

#include "styles/base/other_fixes.h"
#include "styles/checkpoint/fix_resume.h"

#include "compute.h"
#include "modify.h"
#include "output.h"
#include "update.h"

#include <algorithm>
#include <cctype>
#include <stdexcept>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

using namespace FixConst;

constexpr int stages_of_a_step = INITIAL_INTEGRATE | POST_INTEGRATE | PRE_EXCHANGE | PRE_NEIGHBOR |
                                 POST_NEIGHBOR | PRE_FORCE | PRE_REVERSE | POST_FORCE |
                                 FINAL_INTEGRATE | END_OF_STEP;

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

// These need no ghosts, no neighbour lists and no energies of single atoms.
bool reads_only_totals(const Compute *compute) {
  return is_among(compute->style, {"pe", "pressure", "pair", "meshless/rod/energy", "temp", "ke",
                                   "temp/oriented", "property/atom", "com", "gyration", "reduce"});
}

// Whether the variable can be worked out for a step to come, without the atoms.
bool follows_only_clock(const std::map<std::string, Words> &variables, const std::string &name,
                        std::size_t depth = 0) {
  const auto found = variables.find(name);
  if (found == variables.end() || depth > variables.size()) return false;
  if (found->second[0] != "equal")
    return is_among(found->second[0], {"index", "string", "internal"});
  std::string formula = found->second[1];
  std::replace_if(
      formula.begin(), formula.end(),
      [](unsigned char c) { return !std::isalnum(c) && c != '_' && c != '.'; }, ' ');
  const Words words = utils::split_words(formula);
  return std::all_of(words.begin(), words.end(), [&](const std::string &word) {
    if (word.rfind("v_", 0) == 0) return follows_only_clock(variables, word.substr(2), depth + 1);
    return word[0] == '.' || std::isdigit(static_cast<unsigned char>(word[0])) ||
           is_among(word, {"step",      "elapsed", "elaplong", "dt",      "time", "PI",   "ramp",
                           "vdisplace", "swiggle", "cwiggle",  "ternary", "abs",  "sign", "ceil",
                           "floor",     "round",   "sqrt",     "exp",     "ln",   "log",  "sin",
                           "cos",       "tan",     "asin",     "acos",    "atan", "atan2"});
  });
}

} // namespace

Agenda::Agenda(LAMMPS *lmp) : lmp(lmp) {
  const auto &computes = lmp->modify->get_compute_list();
  if (!std::all_of(computes.begin(), computes.end(), reads_only_totals)) for_output = Need::step;
  for (Fix *fix : lmp->modify->get_fix_list()) take(*fix);
  if (!mover) throw std::runtime_error("the GPU needs fix langevin/oriented or fix nve/oriented");
}

void Agenda::take(Fix &fix) {
  const std::string style = style_of(fix);
  // The fix behind a dynamic group names no stage, and is called all the same.
  const int stages =
      style == "GROUP" ? POST_FORCE : lmp->modify->get_fix_mask(&fix) & stages_of_a_step;
  // Fix topology acts only in the steps of a dump.
  if (stages == 0 || is_among(style, {"resume", "topology"})) return;
  if (auto *found = dynamic_cast<FixNveOriented *>(&fix); found && fix.time_integrate)
    return take_integrator(*found);
  if (style == "adapt" && fix.nevery == 0) return;
  if (style == "adapt" && adapts_by_clock(fix)) return adapters.push_back(&fix);

  int dimension = 0;
  const bigint every = style == "checkpoint"
                           ? *static_cast<std::int64_t *>(fix.extract("interval", dimension))
                           : fix.nevery;
  const bool acts_at_intervals =
      stages == END_OF_STEP ||
      is_among(style, {"adapt", "GROUP", "meshless/swap", "meshless/bind", "meshless/slide"});
  const bool only_reads = is_among(style, {"checkpoint", "ave/time", "print"});
  if (!acts_at_intervals || (every <= 1 && !only_reads))
    throw std::runtime_error("the GPU cannot honour " + name_of(fix) +
                             ", which may need the atoms in every step");
  appointments.push_back({every, only_reads ? for_output : Need::step});
}

void Agenda::take_integrator(FixNveOriented &fix) {
  if (mover)
    throw std::runtime_error("the GPU cannot honour two integrators, " + name_of(*mover) + " and " +
                             name_of(fix));
  for (const std::string &variable : fix.bath_variables())
    if (!variable.empty() && !follows_only_clock(definitions_of_variables(lmp), variable))
      throw std::runtime_error("the GPU cannot honour " + name_of(fix) + ", whose v_" + variable +
                               " depends on more than the step");
  mover = &fix;
}

// LAMMPS does not tell what a fix adapt changes, but fix resume has seen its arguments.
bool Agenda::adapts_by_clock(const Fix &fix) const {
  const FixResume *resume = FixResume::of(lmp);
  const Words words = resume ? resume->arguments_of(fix) : Words{};
  const auto variables = definitions_of_variables(lmp);
  return !words.empty() &&
         std::all_of(words.begin() + 3, words.end(), [&](const std::string &word) {
           return word.rfind("v_", 0) == 0 ? follows_only_clock(variables, word.substr(2))
                                           : word != "atom";
         });
}

Agenda::Need Agenda::need_at(bigint step) const {
  const Output &output = *lmp->output;
  if (step == output.next_dump_any || step == output.next_restart) return Need::step;
  Need need = step == output.next ? for_output : Need::nothing;
  for (const Appointment &one : appointments)
    if (step % one.every == 0) need = std::max(need, one.need);
  return need;
}

bool Agenda::adapt() const {
  bool changed = false;
  for (Fix *fix : adapters) {
    if (lmp->update->ntimestep % fix->nevery != 0) continue;
    fix->pre_force(0);
    changed = true;
  }
  return changed;
}

} // namespace pyclathrin
