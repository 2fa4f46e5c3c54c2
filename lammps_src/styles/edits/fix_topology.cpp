// fix topology: records what a dump of atoms lacks, so that its frames can be read whatever the
// deck has done to the system: the bonds, the angles, and the masses and shapes of the deck's own
// types.
#include "styles/base/arguments.h"
#include "styles/base/ranks.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"
#include "styles/edits/topology.h"

#include "fix.h"
#include "output.h"
#include "update.h"

#include <filesystem>
#include <fstream>
#include <limits>
#include <map>
#include <stdexcept>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

constexpr char title[] = "Topology of each frame, from pyclathrin, format 1\n";

class FixTopology : public Fix {
public:
  FixTopology(LAMMPS *lmp, int narg, char **arg) : Fix(lmp, narg, arg) {
    Arguments args(lmp, "fix topology", narg, arg, 3);
    trajectory = args.named("dump").word();
    file = args.named("file").word();
    while (!args.done()) {
      const auto &key = args.keyword({"types", "bonds", "angles"});
      if (key == "types") known_types = args.small_integer(0);
      else if (key == "bonds") bond_dump = args.word();
      else angle_dump = args.word();
    }
    if (atom->molecular != Atom::MOLECULAR || !atom->ellipsoid_flag)
      args.fail("it needs atom_style hybrid molecular ellipsoid");
    nevery = 1;
  }

  int setmask() override {
    return FixConst::END_OF_STEP | FixConst::MIN_POST_FORCE | FixConst::POST_RUN;
  }

  void init() override { require_masses_in_effect(lmp, known_types); }

  // A dump's first frame may come at any step, with `dump_modify first yes`.
  void setup(int /*vflag*/) override {
    const int k = index_of(trajectory);
    if (k < 0 || !(writes_in_setup(k) || output->last_dump[k] < 0)) return;
    record([&](int dump) { return writes_in_setup(dump); });
  }

  void end_of_step() override {
    if (output->next_dump_any != update->ntimestep) return;
    const auto writes = [&](int dump) { return output->next_dump[dump] == update->ntimestep; };
    if (const int k = index_of(trajectory); k >= 0 && writes(k)) record(writes);
  }

  void min_setup(int vflag) override { setup(vflag); }

  void min_post_force(int /*vflag*/) override {
    if (recorded_step != update->ntimestep) end_of_step();
  }

  // A minimisation that converges writes a last frame out of turn.
  void post_run() override {
    const auto wrote = [&](int dump) { return output->last_dump[dump] == update->ntimestep; };
    const int k = index_of(trajectory);
    if (k >= 0 && wrote(k) && recorded_step != update->ntimestep) record(wrote);
  }

  // It needs the atoms only at steps with output. See fix checkpoint.
  void *extract(const char *name, int &dimension) override {
    dimension = 0;
    return std::string_view(name) == "interval" ? &never : nullptr;
  }

private:
  int index_of(const std::string &dump_id) const {
    const Dump *dump = output->get_dump_by_id(dump_id);
    for (int k = 0; k < output->ndump; ++k)
      if (output->dump[k] == dump) return k;
    return -1;
  }

  bool writes_in_setup(int dump) const {
    const int every = output->mode_dump[dump] == 0 ? output->every_dump[dump] : 0;
    return every > 0 && update->ntimestep % every == 0 &&
           output->last_dump[dump] != update->ntimestep;
  }

  // Appends the tables that have changed, and then the line of the frame.
  template <class Writes> void record(Writes writes) {
    require_masses_in_effect(lmp, known_types); // a fix may have created atoms since init
    std::string text;
    const auto table = [&](const char *name, const std::string &rows) {
      text += fmt::format("{} {}\n{}", name, rows.size(), rows);
    };
    const auto is_new = [&](const char *name, std::uint64_t digest) {
      const auto [before, is_first] = digests.emplace(name, digest);
      return std::exchange(before->second, digest) != digest || is_first;
    };
    const auto source_of = [&](const char *name, const std::string &dump_id, auto list) {
      if (const int k = index_of(dump_id); k >= 0 && writes(k)) return "dump";
      const Connections own = list(lmp);
      if (is_new(name, digest_of(lmp, own))) table(name, rows_of(lmp, own));
      return "table";
    };

    const std::string types =
        fmt::format("{} {} {}\n", atom->ntypes, atom->nbondtypes, atom->nangletypes);
    if (is_new("types", stable_hash(types))) table("types", types);
    std::string masses;
    bigint added = 0;
    for (const TypeSummary &own : summarise_types_above(lmp, known_types)) {
      added += own.count;
      masses += fmt::format("{} {} {} {} {} {:d}\n", own.type, own.most[0], own.most[1],
                            own.most[2], own.most[3], own.most == own.least);
    }
    if (is_new("masses", stable_hash(masses))) table("masses", masses);
    const char *bonds = source_of("bonds", bond_dump, local_bonds);
    const char *angles = source_of("angles", angle_dump, local_angles);
    text += fmt::format("frame {} {} {} {} {}\n", update->ntimestep, count_atoms() - added, added,
                        bonds, angles);
    append(text);
    recorded_step = update->ntimestep;
  }

  bigint count_atoms() const {
    bigint own = atom->nlocal, all = 0;
    MPI_Allreduce(&own, &all, 1, MPI_LMP_BIGINT, MPI_SUM, world);
    return all;
  }

  void append(const std::string &text) {
    fail_together(lmp, "fix topology", [&] {
      if (comm->me != 0) return;
      const bool is_empty = !std::filesystem::exists(file) || std::filesystem::is_empty(file);
      std::ofstream stream(file, std::ios::app | std::ios::binary);
      stream << (is_empty ? title : "") << text;
      stream.close();
      if (!stream) throw std::runtime_error("cannot write " + file + ". Is the disk full?");
    });
  }

  std::string trajectory, file, bond_dump, angle_dump;
  int known_types = 0;
  std::map<std::string, std::uint64_t> digests; // of each table as it was last written
  bigint recorded_step = -1;
  std::int64_t never = std::numeric_limits<std::int64_t>::max();
};

const Registration<FixTopology> registration{"fix", "topology"};

} // namespace
} // namespace pyclathrin
