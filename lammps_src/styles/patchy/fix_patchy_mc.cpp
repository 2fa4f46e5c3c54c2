// fix patchy/mc: Monte Carlo of flexible or rigid patchy molecules.
#include "kernels/patchy/sampler/sampler.h"
#include "styles/base/fix_record.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"
#include "styles/patchy/fix_molecules.h"

#include <cstring>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

constexpr const char *move_names[patchy::move_count] = {"bead",   "molecule", "cluster", "hybrid",
                                                        "bodies", "avb",      "regrow",  "dock"};

class FixPatchyMc : public FixMolecules {
public:
  FixPatchyMc(LAMMPS *lmp, int narg, char **arg) : FixMolecules(lmp, narg, arg) {
    while (!args.done()) {
      const std::string keyword =
          args.keyword({"temp", "seed", "link", "sweeps", "tune", "only", "bead", "molecule",
                        "cluster", "hybrid", "bodies", "avb", "regrow", "dock", "plug", "pairing",
                        "radius", "trials", "steps"});
      if (!read_shared(keyword)) read_own(keyword);
    }
    args.require({"temp", "seed"});
    if (!has_link() && asks_to_dock) args.fail("'dock' needs the keyword 'link'");
    if (!has_link() && sampler.schedule.plug > 0) args.fail("'plug' needs the keyword 'link'");
    if (!has_link()) sampler.schedule.rates[patchy::dock] = 0;
    scalar_flag = 1;
    extscalar = 0;
    size_vector = patchy::move_count + patchy::tuned_moves + 1;
  }

  void init() override {
    FixMolecules::init();
    read_atoms();
    const patchy::Schedule &plan = sampler.schedule;
    if (has_link() && !(link().has_patches && link().epsilon > 0))
      fail("the types of 'link' must have patches that attract each other, and that neigh_modify "
           "does not exclude");
    if (plan.rates[patchy::dock] > 0) require_sites("dock");
    if (plan.plug > 0) require_sites("plug");
    if (plan.rates[patchy::avb] > 0 && 2 * plan.avb_radius > molecules.box.narrowest())
      fail("'radius' must be at most half the box");
    for (const patchy::Bead &bead : molecules.beads) {
      if (molecules.rigid() || plan.rates[patchy::regrow] == 0 || bead.parent < 0) continue;
      const patchy::BondCoefficients &c = molecules.bonds[bead.bond];
      if (!(std::min({c.k, c.bend, c.twist}) > 0))
        fail("'regrow' needs bonds whose k, bend and twist are all positive");
    }
  }

  // fix_modify ID weights FIRST SPACING VALUE VALUE ...
  int modify_param(int narg, char **arg) override {
    if (std::strcmp(arg[0], "weights") != 0) return 0;
    Arguments given(lmp, "fix_modify for patchy/mc", narg, arg, 1);
    patchy::Weights read{given.named("weights").number(), given.positive(), {}};
    while (!given.done() || read.values.size() < 2) read.values.push_back(given.number());
    weights = std::move(read);
    return narg;
  }

  // The coordinate of the weights.
  double compute_scalar() override {
    read_atoms();
    return molecules.total_contact_energy() / epsilon();
  }

  double compute_vector(int index) override {
    if (index == size_vector - 1) return sampler.plugs.rate();
    const patchy::SamplerState &state = sampler.state;
    return index < patchy::move_count ? state.moves[index].rate()
                                      : state.steps[index - patchy::move_count].size;
  }

  void write_restart(FILE *file) override {
    write_record_with_list(file, record_version, weights.values,
                           static_cast<int>(weights.values.size()), sampler.state, weights.first,
                           weights.spacing, sampler.plugs);
  }

  void restart(char *stored) override {
    RecordReader record(lmp, command, stored, record_version, 1);
    int count = 0;
    record.read(count, sampler.state, weights.first, weights.spacing);
    if (record.version > 1) record.read(sampler.plugs);
    weights.values = record.list<double>(count);
  }

private:
  static constexpr int record_version = 2; // the first had no `plug`

  void read_own(const std::string &keyword) {
    patchy::Schedule &plan = sampler.schedule;
    if (keyword == "link") {
      plan.inner_type = args.atom_type();
      plan.outer_type = args.atom_type();
    } else if (keyword == "sweeps") sweeps = args.small_integer(1);
    else if (keyword == "tune") last_tuned_step = args.integer(0);
    else if (keyword == "pairing") plan.pairing = args.non_negative();
    else if (keyword == "radius") plan.avb_radius = args.positive();
    else if (keyword == "trials") plan.regrow_trials = args.small_integer(1);
    else if (keyword == "steps") plan.hybrid_steps = args.small_integer(1);
    else if (keyword == "plug") plan.plug = args.non_negative();
    else if (keyword == "only") plan.rates.fill(plan.plug = 0);
    else
      for (int move = 0; move < patchy::move_count; ++move)
        if (keyword == move_names[move]) plan.rates[move] = args.non_negative();
    if (keyword == "dock") asks_to_dock = plan.rates[patchy::dock] > 0;
  }

  void require_sites(const char *move) const {
    if (link().binding_count > 0)
      fail(fmt::format("'{0}' needs one patch for each type of 'link'. Leave out 'link', or set "
                       "'{0} 0'",
                       move));
    if (!has_site())
      fail(
          fmt::format("'{}' needs beads of the two types of 'link' that are bonded, the one nearer "
                      "to its molecule's first atom first",
                      move));
  }

  bool has_link() const { return sampler.schedule.inner_type > 0; }

  const patchy::PairLaw &link() const {
    return molecules.law(sampler.schedule.inner_type, sampler.schedule.outer_type).c;
  }

  double epsilon() const {
    if (has_link()) return link().epsilon;
    double largest = 0;
    for (int i = 1; i <= atom->ntypes; ++i)
      for (int j = i; j <= atom->ntypes; ++j)
        largest = std::max(largest, molecules.law(i, j).c.epsilon);
    return largest > 0 ? largest : 1;
  }

  bool has_site() const {
    const auto &beads = molecules.beads;
    return std::any_of(beads.begin(), beads.end(), [&](const patchy::Bead &bead) {
      return bead.type == sampler.schedule.outer_type && bead.parent >= 0 &&
             beads[bead.parent].type == sampler.schedule.inner_type;
    });
  }

  void make_moves(RandomStream &rng) override {
    if (beside_dynamics && !weights.values.empty())
      fail("another fix integrates in time, and would ignore the weights");
    patchy::Chain chain(molecules, rng, weights, epsilon());
    if (!std::isfinite(chain.contact_energy))
      fail(fmt::format("two beads are at the same place at step {}", update->ntimestep));
    const bool tuning = update->ntimestep <= last_tuned_step;
    for (int sweep = 0; sweep < sweeps; ++sweep)
      if (umbrellas.empty()) sampler.sweep(chain, epsilon(), tuning);
      else sweep_under_bias(chain, tuning);
    if (update->ntimestep != last_tuned_step) return;
    for (Acceptance &move : sampler.state.moves) move = {};
    sampler.plugs = {};
  }

  // A sweep that is as often backwards as forwards keeps detailed balance without the bias. So
  // it is a proposal, of which only the bias decides.
  void sweep_under_bias(patchy::Chain &chain, bool tuning) {
    const std::vector<Pose> before = molecules.poses();
    const double contacts = chain.contact_energy;
    const double limit = bias_energy() + chain.rng.metropolis_threshold();
    sampler.sweep(chain, epsilon(), tuning, chain.rng.below(2) == 1);
    if (bias_energy() < limit) return;
    molecules.start(before);
    chain.contact_energy = contacts;
  }

  patchy::Sampler sampler;
  patchy::Weights weights;
  int sweeps = 1;
  bool asks_to_dock = false;
  std::int64_t last_tuned_step = 0;
};

const Registration<FixPatchyMc> registration{"fix", "patchy/mc"};

} // namespace
} // namespace pyclathrin
