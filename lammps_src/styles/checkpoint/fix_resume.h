// fix resume: a launch that starts from a checkpoint reads the whole deck again. This fix makes
// that do what one unbroken launch would. It keeps a journal of the deck's commands, and passes
// over those that the checkpoint already holds, until the deck reaches the run that was broken off.
#pragma once

#include "styles/checkpoint/disk.h"
#include "styles/checkpoint/interception.h"
#include "styles/checkpoint/kept_state.h"
#include "styles/checkpoint/last_average.h"
#include "styles/checkpoint/own_files.h"

#include "fix.h"

#include <memory>
#include <optional>

namespace pyclathrin {

class FixResume : public LAMMPS_NS::Fix {
public:
  FixResume(LAMMPS_NS::LAMMPS *lmp, int narg, char **arg);
  ~FixResume() override;

  int setmask() override { return LAMMPS_NS::FixConst::PRE_EXCHANGE; }
  void setup_pre_exchange() override;
  int modify_param(int narg, char **arg) override;
  void write_restart(FILE *restart_file) override;
  void restart(char *text) override;

  static FixResume *of(LAMMPS_NS::LAMMPS *lmp);
  // The words after `fix` in the deck, or none for a fix that this one has not seen defined.
  Words arguments_of(const Fix &fix) const;

  // The rest is for fix checkpoint. All ranks must make each call.
  bool has_locked(const std::string &checkpoint) const { return checkpoint == file; }
  bool is_catching_up() const { return catching_up; }
  bool is_averaging() const;
  // At the set-up of the first run after fix checkpoint.
  void note_inputs(const Names &free_variables);
  // After the set-up of all fixes, and before that of the thermo and dump output.
  void go_on_writing();
  void note_outputs(const Words &listed_elsewhere);

  bool stopped = false;

private:
  struct Entry {
    Words line, arguments;
    Clock before, after;

    template <class Text> void pass(Text &text) { text(line, arguments, before, after); }
  };

  struct Record {
    Clock start;
    std::vector<Entry> journal;
    bool in_run = false; // the journal's last command was under way
    std::string deck;    // the digest of the outermost one
    Values inputs, first_variables, free_variables;
    std::map<std::string, Words> definitions;
    OwnFiles::Notes files;
    Words shared_files;
    Values counters, standing; // the turn of each loop; the fixes and dumps, with their arguments
    std::map<std::string, LastAverage> averages;

    template <class Text> void pass(Text &text) {
      text(start, journal, in_run, deck, inputs, first_variables, free_variables, definitions,
           files, shared_files, counters, standing, averages);
    }
  };

  struct Hooks : Interception {
    explicit Hooks(FixResume &fix) : Interception(fix.lmp), fix(fix) {}
    void on_command(const std::string &name, const Words &arguments, const Action &act) override {
      fix.on_command(name, arguments, act);
    }
    void on_definition(const std::string &name, const Words &arguments,
                       const Action &act) override {
      fix.on_definition(name, arguments, act);
    }
    FixResume &fix;
  };

  void on_command(const std::string &name, const Words &arguments, const Action &act);
  void on_definition(const std::string &name, const Words &arguments, const Action &act);
  void carry_out(const std::vector<Words> &runs, const Action &act);
  void pass_over(const std::string &name, const Entry &done, const Words &arguments,
                 const Action &act);
  void finish_run(Entry &broken_off, const Words &arguments, const Action &act);
  void end_catching_up(bool where_it_was_written);
  void require_last_run_over() const;
  void require_same_path() const;
  void restore_variables();
  void warn_of_averages();
  void put_checkpoint_last();
  void watch_printed_files();
  void read_deck();
  Entry *find_again();
  Names freely_changed() const;
  Values text_variables() const;
  std::vector<Words> present_fixes() const;
  Values standing_definitions() const;
  void on_first_rank(const std::function<void()> &action) const;

  std::string file, first_log;
  Words decks, warnings;
  DeckText deck;
  Values given_variables; // when it was read
  Record record;
  std::optional<CheckpointLock> lock;
  std::unique_ptr<OwnFiles> own_files; // on the first rank
  std::unique_ptr<Hooks> hooks;
  std::map<std::string, Words> fixes, dumps; // the last definition of each ID
  Names guarded; // those that an `if` on `resumed` has made, as "fix ID" or "dump ID"
  std::optional<std::int64_t> first_step; // of the run that is being finished

  bool catching_up = false, journaling = true, busy = false, has_run = false;
  int runs_after_stop = 0;

  // While it catches up:
  std::size_t next_entry = 0;
  Values free_before;
  Clock checkpoint_clock;
  double checkpoint_timestep = 0;
  GroupMembers groups;
  HiddenRecords hidden_records;
  Names changed; // the groups and variables that the deck would have given other values
};

} // namespace pyclathrin
