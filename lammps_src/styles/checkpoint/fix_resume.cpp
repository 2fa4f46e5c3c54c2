#include "styles/checkpoint/fix_resume.h"

#include "styles/base/arguments.h"
#include "styles/base/ranks.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"
#include "styles/checkpoint/averages.h"
#include "styles/checkpoint/ledger.h"
#include "styles/checkpoint/record_text.h"
#include "styles/checkpoint/run_request.h"

#include "variable.h"

#include <filesystem>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

constexpr int record_version = 1;
constexpr int most_runs_after_stop = 10000;

const Registration<FixResume> registration{"fix", "resume"};

bool advances(const std::string &command) { return command == "run" || command == "minimize"; }

bool has(const Words &words, const char *word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

// These refuse their restart record at any other step than the one at which it was written.
bool checks_the_step(const std::string &fix_style) {
  return has({"deposit", "gcmc", "atom/swap", "mol/swap", "neighbor/swap", "charge/regulation"},
             fix_style.c_str());
}

bool can_be_continued(const Words &dump) {
  const std::string &style = dump[2], &file = dump[4];
  return style != "dcd" && style != "movie" && !utils::strmatch(style, "/[gz][zs]") &&
         !platform::has_compress_extension(file) && file.find('%') == std::string::npos;
}

class Raised {
public:
  explicit Raised(bool &flag) : flag(flag) { flag = true; }
  ~Raised() { flag = false; }

private:
  bool &flag;
};

} // namespace

FixResume::FixResume(LAMMPS *lmp, int narg, char **arg) : Fix(lmp, narg, arg) {
  Arguments args(lmp, "fix resume", narg, arg, 3);
  file = args.named("file").word();
  if (!args.done()) args.fail("it takes only the checkpoint's file");
  if (of(lmp)) args.fail("there can be only one");
  if (!atom->tag_enable) args.fail("atoms need IDs");
  restart_global = 1;
  record.start = Clock::of(lmp);
  record.first_variables = variables_of(lmp, {"index", "loop"});
  hooks = std::make_unique<Hooks>(*this);
  on_first_rank([&] {
    lock.emplace(file);
    own_files = std::make_unique<OwnFiles>();
    decks = hooks->open_decks();
    if (!decks.empty()) record.deck = digest_of_file(decks[0]);
    if (logfile) first_log = path_of_descriptor(fileno(logfile));
  });
  read_deck();
  if (lmp->restart_ver < 0) input->variable->set("resumed equal 0");
  watch_printed_files();
}

FixResume::~FixResume() {
  if (catching_up && record.in_run && comm->me == 0 && screen)
    utils::print(screen, "WARNING: fix resume: the deck ended before it reached '{}' again\n",
                 utils::join_words(record.journal.back().line, " "));
}

FixResume *FixResume::of(LAMMPS *lmp) {
  for (int k = 0; k < lmp->modify->nfix; ++k)
    if (auto *found = dynamic_cast<FixResume *>(lmp->modify->fix[k])) return found;
  return nullptr;
}

Words FixResume::arguments_of(const Fix &fix) const {
  const auto found = fixes.find(fix.id);
  return journaling && found != fixes.end() ? found->second : Words{};
}

// `done` is for a program that gives the rest of the commands, and keeps its own checkpoints.
int FixResume::modify_param(int /*narg*/, char **arg) {
  if (std::string_view(arg[0]) != "done") return 0;
  if (catching_up) end_catching_up(true);
  journaling = false;
  return 1;
}

void FixResume::write_restart(FILE *restart_file) {
  if (comm->me != 0) return;
  record.in_run = journaling && update->whichflag == 1 && !record.journal.empty();
  record.definitions = definitions_of_variables(lmp);
  RecordWriter writer;
  writer(record_version, record);
  write_text_record(restart_file, writer.text());
}

void FixResume::restart(char *text) {
  const std::string present_deck = record.deck;
  fail_together(lmp, "Checkpoint " + file, [&] {
    RecordParser parser(text);
    parser.require_version(record_version);
    parser(record);
  });
  on_first_rank([&] {
    Ledger before, now;
    before.inputs = record.inputs;
    for (const auto &[name, digest] : record.inputs) now.inputs[name] = digest_of_file(name);
    if (!decks.empty() && !record.deck.empty() && record.in_run) {
      before.inputs[decks[0]] = record.deck;
      now.inputs[decks[0]] = present_deck;
    }
    if (record.in_run) before.variables = record.first_variables;
    for (const auto &[name, value] : record.free_variables) before.variables.erase(name);
    now.variables = variables_of(lmp, {"index", "loop"});
    before.require_same_start(now);
    if (const std::string copy = record.in_run ? deck.first_copy(record.journal.back().line) : "";
        !copy.empty())
      throw std::runtime_error("resuming would carry out '" + copy +
                               "' again, and overwrite what it has saved. "
                               "Go on in a new folder with `pyclathrin branch`");
    warnings = own_files->set_aside(record.files);
  });
  for (const std::string &name : record.shared_files)
    warnings.push_back(name + " is outside the folder, so it is not cut back and may repeat lines");
  catching_up = true;
  free_before = record.free_variables;
  checkpoint_clock = Clock::of(lmp);
  checkpoint_timestep = update->dt;
  groups = GroupMembers(lmp);
  record.start.set(lmp); // so that tests of the step go as they did
}

void FixResume::on_command(const std::string &name, const Words &arguments, const Action &act) {
  if (busy || !journaling) return act(arguments);
  if (stopped && advances(name) && ++runs_after_stop > most_runs_after_stop)
    error->all(FLERR, Error::NOLASTLINE, "Stopped on request, in a loop that would never end");
  if (advances(name)) {
    AverageStandIn::take_all_out(*modify);
    put_checkpoint_last();
  }
  if (catching_up) {
    Entry *done = find_again();
    if (done && record.in_run && done == &record.journal.back())
      return finish_run(*done, arguments, act);
    if (done) return pass_over(name, *done, arguments, act);
    if (!advances(name)) { // the first launch did not come here
      const Raised within(busy);
      if (deck.is_guarded(hooks->present_line())) act(arguments);
      return;
    }
    require_last_run_over();
    end_catching_up(!record.in_run);
  }
  record.journal.push_back({hooks->present_line(), arguments, Clock::of(lmp), {}});
  carry_out({arguments}, act);
  has_run = has_run || advances(name);
}

// A definition gets the arguments of the first launch, which $(...) may have taken from the state.
void FixResume::on_definition(const std::string &name, const Words &arguments, const Action &act) {
  if (busy || !journaling) return act(arguments);
  Words taken = arguments;
  if (!catching_up) {
    record.journal.push_back({hooks->present_line(), arguments, Clock::of(lmp), Clock::of(lmp)});
  } else {
    changed.merge(groups.restore(lmp));
    if (Entry *done = find_again()) {
      if (mentions(utils::join_words(done->line, " "), freely_changed()))
        done->arguments = arguments;
      taken = done->arguments;
      done->before.set(lmp);
    }
    const auto is_again = [&](const Entry &later) {
      return later.line[0] == "fix" && later.arguments[0] == arguments[0];
    };
    if (name == "fix") hidden_records.show(arguments[0]);
    if (name == "fix" && !deck.is_guarded(hooks->present_line()) &&
        std::any_of(record.journal.begin() + static_cast<long>(next_entry), record.journal.end(),
                    is_again))
      hidden_records.hide(lmp, arguments[0]);
    if (name == "fix" && checks_the_step(arguments[2])) checkpoint_clock.set(lmp);
  }
  if (deck.is_guarded(hooks->present_line())) guarded.insert(name + ' ' + taken[0]);
  const Raised within(busy);
  act(taken);
  if (name == "fix") fixes[taken[0]] = taken;
  if (name == "dump") dumps[taken[0]] = taken;
}

void FixResume::carry_out(const std::vector<Words> &runs, const Action &act) {
  watch_printed_files();
  {
    const Raised within(busy);
    for (const Words &arguments : runs) act(arguments);
  }
  record.journal.back().after = Clock::of(lmp);
  on_first_rank([&] { own_files->add_open_files(); });
  watch_printed_files();
}

void FixResume::pass_over(const std::string &name, const Entry &done, const Words &arguments,
                          const Action &act) {
  const std::string line = utils::join_words(done.line, " ");
  if (arguments != done.arguments && mentions(line, freely_changed()))
    warnings.push_back(
        fmt::format("'{}' was over before the checkpoint, so its new value has no effect", line));
  done.after.set(lmp);
  const Raised within(busy);
  // A restart file turns all bonds on again, and shares the box out evenly.
  if (name == "balance" || (name == "delete_bonds" && !has(done.arguments, "remove")))
    without_a_trace(lmp, [&] { act(done.arguments); });
  if (!advances(name)) return;
  for (Fix *checkpoint : modify->get_fix_by_style("^checkpoint$")) checkpoint->setup(0);
  // What fix adapt has set outlasts it, and is in no restart file.
  if (!deck.evaluates_computes() && modify->get_fix_by_style("^adapt").empty()) return;
  changed.merge(groups.restore(lmp));
  const std::string ramp =
      name == "run" ? RunRequest(lmp, done.arguments, done.before.step).ramp() : "";
  without_a_trace(lmp, [&] { input->one("run 0 post no " + ramp); });
}

void FixResume::finish_run(Entry &broken_off, const Words &arguments, const Action &act) {
  const std::string line = utils::join_words(broken_off.line, " ");
  if (mentions(line, freely_changed())) broken_off.arguments = arguments;
  const RunRequest request(lmp, broken_off.arguments, broken_off.before.step);
  if (request.last_step() < checkpoint_clock.step)
    error->all(FLERR, Error::NOLASTLINE,
               "Checkpoint {}: it is of step {}, but '{}' now ends at step {}", file,
               checkpoint_clock.step, line, request.last_step());
  require_same_path();
  end_catching_up(true);
  const auto averages = record.averages;
  if (!request.has_periods()) first_step = broken_off.before.step;
  carry_out(request.rest_from(checkpoint_clock.step), act);
  first_step.reset();
  if (request.last_step() == checkpoint_clock.step)
    for (const auto &[name, last] : averages) AverageStandIn::put_in(lmp, name, last);
}

// For `elapsed`. Not before now, since fix deform tells a resumed run by its first step.
void FixResume::setup_pre_exchange() {
  if (first_step) update->firststep = *first_step;
}

// An `if` on the atoms is decided by those of the checkpoint, and so may go the other way.
void FixResume::require_same_path() const {
  Values both = standing_definitions();
  const Values now = both;
  both.insert(record.standing.begin(), record.standing.end());
  Words differing;
  for (const auto &[name, words] : both) {
    const bool same = now.count(name) && record.standing.count(name) &&
                      (record.standing.at(name) == words || !freely_changed().empty());
    if (!same && guarded.count(name) == 0) differing.push_back(name);
  }
  Names counters;
  for (const auto &[name, turn] : variables_of(lmp, {"loop"}))
    if (record.counters.count(name) && record.counters.at(name) != turn) counters.insert(name);
  for (const std::string &setting : deck.settings_that_use(record.journal.back().line, counters))
    differing.push_back(setting);
  if (differing.empty()) return;
  error->all(
      FLERR, Error::NOLASTLINE,
      "Checkpoint {}: '{}' is not as it was when this was written, since an `if` on the state "
      "has gone the other way. Go on in a new folder with `pyclathrin branch`, and test only "
      "the step in a deck that is to be resumed",
      file, differing[0]);
}

void FixResume::restore_variables() {
  const Names renewed = freely_changed();
  const Values defaults = deck.index_defaults();
  auto present = definitions_of_variables(lmp);
  for (const auto &[name, definition] : record.definitions) {
    if (renewed.count(name) || name == "resumed" || present[name] == definition) continue;
    // Of the index variables, only those that the deck works out; fix checkpoint guards the knobs.
    const bool worked_out = defaults.count(name) && defaults.at(name).empty() &&
                            definition[1].find(' ') == std::string::npos;
    if (definition[0] == "index" && !worked_out) continue;
    define_variable(lmp, name, definition);
    changed.insert(name);
  }
}

void FixResume::require_last_run_over() const {
  if (!record.in_run) return;
  const Entry &last = record.journal.back();
  if (RunRequest(lmp, last.arguments, last.before.step).last_step() == checkpoint_clock.step)
    return;
  error->all(
      FLERR, Error::NOLASTLINE,
      "Checkpoint {}: it was written at step {} of '{}', but this time the deck has not come "
      "to that command. An `if` around it must not depend on ${{resumed}} or on the state. Go "
      "on in a new folder with `pyclathrin branch`",
      file, checkpoint_clock.step, utils::join_words(last.line, " "));
}

void FixResume::end_catching_up(bool where_it_was_written) {
  catching_up = false;
  checkpoint_clock.set(lmp);
  changed.merge(groups.restore(lmp));
  groups = {};
  if (where_it_was_written) {
    update->dt = checkpoint_timestep;
    restore_variables();
  }
  input->variable->set("resumed equal 0");
  // With `first yes`, a dump that has not written yet would write now.
  for (int k = 0; k < output->ndump; ++k)
    output->last_dump[k] = std::max<bigint>(output->last_dump[k], 0);
  const Words last = record.in_run ? record.journal.back().line : Words{};
  for (const std::string &command : deck.unrepeatable(last, changed))
    warnings.push_back(fmt::format("'{}' was carried out again, with the state of step {}", command,
                                   checkpoint_clock.step));
  warn_of_averages();
}

void FixResume::warn_of_averages() {
  for (const Words &fix : present_fixes()) {
    const std::string which = fmt::format("fix {} ({})", fix[0], fix[2]);
    if (has_history(fix))
      warnings.push_back(
          fmt::format("{} forgets the samples before step {}", which, update->ntimestep));
    else if (is_averaging_at(fix, update->ntimestep))
      warnings.push_back(fmt::format(
          "{} was within an average at step {}, so its next value is missing or of fewer samples",
          which, update->ntimestep));
  }
}

// The checkpoint must see what all other fixes have done in its step. Only output comes after it,
// and fix topology writes along with a dump.
void FixResume::put_checkpoint_last() {
  const int count = modify->nfix;
  for (const char *style : {"^checkpoint$", "^topology$"})
    for (const Fix *late : modify->get_fix_by_style(style)) {
      const int k =
          static_cast<int>(std::find(modify->fix, modify->fix + count, late) - modify->fix);
      std::rotate(modify->fix + k, modify->fix + k + 1, modify->fix + count);
      std::rotate(modify->fmask + k, modify->fmask + k + 1, modify->fmask + count);
      atom->update_callback(k);
    }
  modify->get_fix_list(); // brings that list up to date
}

void FixResume::watch_printed_files() {
  on_first_rank([&] {
    Names patterns;
    for (const std::string &word : deck.files_printed())
      patterns.insert({expanded(word, {}), expanded(word, given_variables)});
    own_files->add_changed(patterns);
  });
}

void FixResume::read_deck() {
  std::string text;
  given_variables = text_variables();
  on_first_rank([&] { text = DeckText::flattened(decks, given_variables); });
  const std::vector<char> shared = gather_all(world, std::vector<char>(text.begin(), text.end()));
  deck = DeckText({shared.begin(), shared.end()});
}

FixResume::Entry *FixResume::find_again() {
  const Words line = hooks->present_line();
  for (std::size_t k = next_entry; k < record.journal.size(); ++k) {
    if (record.journal[k].line != line) continue;
    next_entry = k + 1;
    return &record.journal[k];
  }
  return nullptr;
}

// The variables that may change between launches and have, with those that follow from them.
Names FixResume::freely_changed() const {
  Names names;
  for (const auto &[name, value] : free_before) {
    const char *now = input->variable->retrieve(name.c_str());
    if (now && now != value) names.insert(name);
  }
  return deck.dependents(names);
}

Values FixResume::text_variables() const {
  return variables_of(lmp, {"index", "loop", "string", "world"});
}

std::vector<Words> FixResume::present_fixes() const {
  std::vector<Words> present;
  for (const auto &[name, arguments] : fixes)
    if (modify->get_fix_by_id(name)) present.push_back(arguments);
  return present;
}

Values FixResume::standing_definitions() const {
  Values found;
  for (const Words &fix : present_fixes()) found["fix " + fix[0]] = utils::join_words(fix, " ");
  for (const auto &[name, dump] : dumps)
    if (output->get_dump_by_id(name)) found["dump " + name] = utils::join_words(dump, " ");
  for (const std::string &name : guarded) found.erase(name);
  return found;
}

bool FixResume::is_averaging() const {
  const std::vector<Words> present = present_fixes();
  return std::any_of(present.begin(), present.end(),
                     [&](const Words &fix) { return is_averaging_at(fix, update->ntimestep); });
}

void FixResume::note_inputs(const Names &free_variables) {
  for (const auto &[name, value] : variables_of(lmp, {"index"}))
    if (free_variables.count(name)) record.free_variables[name] = value;
  read_deck(); // more of its variables are known by now
  on_first_rank([&] {
    for (const std::string &name : deck.files_read(text_variables()))
      record.inputs.emplace(name, digest_of_file(name));
    // LAMMPS empties its first log on every launch.
    if (has_run && first_log == "log.lammps")
      std::filesystem::copy_file(first_log, "setup.log",
                                 std::filesystem::copy_options::overwrite_existing);
  });
}

void FixResume::go_on_writing() {
  if (record.files.empty() && warnings.empty()) return;
  for (Fix *colvars : modify->get_fix_by_style("^colvars"))
    colvars->post_run(); // flushes its files
  on_first_rank([&] {
    for (const std::string &warning : own_files->go_on()) warnings.push_back(warning);
    for (const std::string &warning : warnings) error->warning(FLERR, "fix resume: " + warning);
  });
  warnings.clear();
}

void FixResume::note_outputs(const Words &listed_elsewhere) {
  record.standing = standing_definitions();
  record.counters = variables_of(lmp, {"loop"});
  record.averages.clear();
  if (update->ntimestep == update->laststep && deck.evaluates_computes())
    for (Fix *average : modify->get_fix_by_style("^ave/"))
      record.averages[average->id] = LastAverage(*average);
  for (Fix *colvars : modify->get_fix_by_style("^colvars")) colvars->post_run();
  on_first_rank([&] {
    // What is appended after the checkpoint must be taken back, even in a file that is yet to come.
    const Values variables = text_variables();
    for (const std::string &word : deck.files_appended())
      if (const std::string name = expanded(word, variables);
          name.find_first_of("*%") == std::string::npos)
        own_files->add(name, true);
    Names in_parts;
    for (const auto &[name, dump] : dumps) {
      std::string pattern = dump[4];
      if (can_be_continued(dump) || pattern.find('*') != std::string::npos) continue;
      if (const auto rank = pattern.find('%'); rank != std::string::npos)
        pattern.replace(rank, 1, "[0-9]*");
      if (output->get_dump_by_id(name)) in_parts.insert(pattern);
      else own_files->add(pattern, false);
    }
    std::fflush(nullptr);
    record.files = own_files->note(listed_elsewhere, in_parts);
    record.shared_files.assign(own_files->shared.begin(), own_files->shared.end());
  });
}

void FixResume::on_first_rank(const std::function<void()> &action) const {
  fail_together(lmp, "Checkpoint " + file, [&] {
    if (comm->me == 0) action();
  });
}

} // namespace pyclathrin
