// fix patchy/search: Monte Carlo of the shape and the patches of rigid molecules in a cage.
#include "kernels/patchy/sampler/search.h"
#include "styles/base/fix_record.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"
#include "styles/patchy/fix_molecules.h"

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

class FixPatchySearch : public FixMolecules {
public:
  FixPatchySearch(LAMMPS *lmp, int narg, char **arg) : FixMolecules(lmp, narg, arg) {
    patchy::Constraints &limits = search.constraints;
    while (!args.done()) {
      const std::string keyword =
          args.keyword({"temp", "seed", "axis", "length", "release", "across", "apart"});
      if (read_shared(keyword)) continue;
      if (keyword == "axis") limits.axis = args.unit_vector();
      else if (keyword == "release") limits.release = args.number();
      else if (keyword == "across") limits.across = args.atom_type();
      else if (keyword == "apart") limits.apart = args.positive();
      else {
        limits.shortest = args.positive();
        limits.longest = args.positive();
      }
    }
    args.require({"temp", "seed", "axis", "length", "release"});
    FixPatchySearch::init(); // thermo_style needs the length of the vector
    size_vector = static_cast<int>(parameters().size());
  }

  void init() override {
    FixMolecules::init();
    if (beside_dynamics) fail("another fix integrates in time");
    if (!umbrellas.empty()) fail("its moves would ignore fix umbrella");
    if (!pins.empty()) pins.refuse("would pin atoms, but the search reshapes every molecule");
    if (neighbor->nex_type > 0) fail("its moves would ignore neigh_modify exclude");
    read_atoms();
    if (!molecules.rigid()) fail("the molecules must be rigid, with bond_style zero");
    require_equal_legs();
    int patches_across = 0;
    for_patchy_pairs([&](int i, int j) {
      if (i == j) fail("a type must not attract itself");
      if (molecules.law(i, j).c.binding_count > 0) fail("a pair of types needs one patch of each");
      patches_across += i == search.constraints.across || j == search.constraints.across;
    });
    if (search.constraints.across > 0 && patches_across != 2)
      fail("the type of 'across' must have two patches");
    // The deck's pair_coeff commands are those of the start.
    std::size_t next = 0;
    for_patchy_pairs([&](int i, int j) {
      if (next + 2 > resumed.size()) return;
      patchy::PairLaw c = pair->between(i, j);
      c.patch_i = resumed[next++];
      c.patch_j = resumed[next++];
      pair->store(i, j, c);
    });
    resumed.clear();
  }

  double compute_vector(int index) override {
    if (index == 0 || evaluated != update->ntimestep) {
      read_atoms();
      values = parameters();
      evaluated = update->ntimestep;
    }
    return values[index];
  }

  void write_restart(FILE *file) override {
    std::vector<patchy::Patch> patches;
    for_patchy_pairs([&](int i, int j) {
      patches.push_back(pair->between(i, j).patch_i);
      patches.push_back(pair->between(i, j).patch_j);
    });
    if (!resumed.empty()) patches = resumed;
    write_record_with_list(file, record_version, patches, static_cast<int>(patches.size()),
                           search.state);
  }

  void restart(char *stored) override {
    RecordReader record(lmp, command, stored, record_version);
    int count = 0;
    record.read(count, search.state);
    resumed = record.list<patchy::Patch>(count);
  }

private:
  static constexpr int record_version = 1;

  template <class Action> void for_patchy_pairs(Action action) const {
    for (int i = 1; i <= atom->ntypes; ++i)
      for (int j = i; j <= atom->ntypes; ++j)
        if (molecules.law(i, j).c.has_patches) action(i, j);
  }

  void require_equal_legs() const {
    const patchy::Legs legs = patchy::legs_of(molecules);
    if (molecules.ranges[0].end < 2) fail("the molecules need bonds");
    for (int bead = 0; bead < molecules.bead_count(); ++bead) {
      const patchy::Bead &own = molecules.beads[bead];
      if (own.parent < 0) continue;
      const Vec3<double> expected = rotate(molecules[bead].turn, legs.directions[own.type]);
      const Vec3<double> bond = molecules[bead].position - molecules[own.parent].position;
      if (norm(bond - legs.length * expected) > 1e-3)
        fail(fmt::format("all bonds must be equally long, and those that lead to type {} must "
                         "point the same way in their atom's frame",
                         own.type));
    }
  }

  std::vector<double> parameters() const {
    const patchy::Legs legs = patchy::legs_of(molecules);
    std::vector<double> all{legs.length};
    const auto add = [&](const Vec3<double> &v) { all.insert(all.end(), {v.x, v.y, v.z}); };
    for (const Vec3<double> &direction : legs.directions)
      if (norm(direction) > 0) add(direction);
    for_patchy_pairs([&](int i, int j) {
      for (const patchy::Patch &patch :
           {molecules.law(i, j).c.patch_i, molecules.law(i, j).c.patch_j}) {
        add(patch.direction);
        add(patch.twist);
      }
    });
    return all;
  }

  void make_moves(RandomStream &rng) override {
    const patchy::Weights none;
    patchy::Chain chain(molecules, rng, none, 1);
    search.sweep(chain);
    for_patchy_pairs([&](int i, int j) { pair->store(i, j, molecules.law(i, j).c); });
  }

  patchy::Search search;
  std::vector<patchy::Patch> resumed;
  std::vector<double> values;
  bigint evaluated = -1;
};

const Registration<FixPatchySearch> registration{"fix", "patchy/search"};

} // namespace
} // namespace pyclathrin
