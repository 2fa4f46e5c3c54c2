// fix meshless/bind: inclusions bind and unbind at a fixed chemical potential.
#include "kernels/meshless/binding.h"
#include "kernels/meshless/constants.h"
#include "styles/base/fix_monte_carlo.h"
#include "styles/base/orientations.h"
#include "styles/base/registry.h"
#include "styles/base/special_pairs.h"

#include "domain.h"
#include "neigh_list.h"
#include "neighbor.h"
#include "pair.h"

#include <vector>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

// A sweep redraws the type of each site, one after another in a random order. A site waits until
// all neighbours that come before it have been drawn, so ranks give what a single one would.
class FixMeshlessBind : public FixMonteCarlo {
public:
  FixMeshlessBind(LAMMPS *lmp, int narg, char **arg)
      : FixMonteCarlo(lmp, narg, arg), orientations(lmp) {
    while (!args.done()) {
      const std::string keyword = args.keyword({"types", "mu", "temp", "seed"});
      if (keyword == "types") {
        free_type = args.atom_type();
        bound_type = args.atom_type();
      } else if (!read_shared(keyword)) {
        potential = Ramped(args);
      }
    }
    args.require({"types", "mu", "temp", "seed"});
    if (free_type == bound_type) args.fail("'types' needs two different atom types");
    if (!atom->tag_enable) args.fail("atoms need IDs");
    orientations.require_atom_style(command);
    scalar_flag = 1;
    extscalar = 0;
    comm_forward = 2;
    force_reneighbor = 1; // other styles may look at types only when lists are built
  }

  void init() override {
    FixMonteCarlo::init();
    potential.init(lmp, command);
    if (!force->pair || force->pair != force->pair_match("meshless", 1))
      fail("it needs pair_style meshless, and not in a hybrid: its moves know of no other energy");
    if (coefficient("epsilon", free_type) != coefficient("epsilon", bound_type))
      fail(fmt::format("types {} and {} must have the same epsilon", free_type, bound_type));
    for (int c = 0; c < 3; ++c)
      if (domain->periodicity[c] && domain->prd[c] < meshless::alignment_range)
        fail("the box is so thin that a site would be its own neighbour");
    for (int type = 1; type <= atom->ntypes; ++type)
      if (are_types_excluded(*neighbor, free_type, type) !=
          are_types_excluded(*neighbor, bound_type, type))
        fail(fmt::format("neigh_modify exclude treats types {} and {} differently, and its moves "
                         "would ignore that. Exclude by group",
                         free_type, bound_type));
    neighbor->add_request(this, NeighConst::REQ_FULL);
  }

  void init_list(int /*id*/, NeighList *given) override { list = given; }

  // The share of the sites that are bound.
  double compute_scalar() override {
    double counts[2] = {};
    for (int i = 0; i < atom->nlocal; ++i) {
      counts[0] += is_site(i) && atom->type[i] == bound_type;
      counts[1] += is_site(i);
    }
    MPI_Allreduce(MPI_IN_PLACE, counts, 2, MPI_DOUBLE, MPI_SUM, world);
    return counts[1] > 0 ? counts[0] / counts[1] : 0;
  }

  int pack_forward_comm(int count, int *atoms, double *buffer, int /*wraps*/,
                        int * /*images*/) override {
    for (int k = 0; k < count; ++k) {
      *buffer++ = atom->type[atoms[k]];
      *buffer++ = turns[atoms[k]];
    }
    return 2 * count;
  }

  void unpack_forward_comm(int count, int first, double *buffer) override {
    for (int i = first; i < first + count; ++i) {
      atom->type[i] = static_cast<int>(*buffer++);
      turns[i] = *buffer++;
    }
  }

private:
  static constexpr double no_turn = HUGE_VAL; // of an atom that is no site, or has been drawn

  struct Site {
    int atom;
    double threshold; // it binds if that takes less energy than this
  };

  bool is_site(int i) const {
    return (atom->mask[i] & groupbit) &&
           (atom->type[i] == free_type || atom->type[i] == bound_type);
  }

  double coefficient(const char *name, int type) const {
    int dimension = 0;
    return static_cast<double **>(force->pair->extract(name, dimension))[type][type];
  }

  void make_moves(RandomStream &rng) override {
    read_membrane();
    std::vector<Site> waiting = draw_sites(rng);
    double counts[3] = {static_cast<double>(waiting.size()), 0, 0}; // sites, changed, waiting
    double sums[3] = {};
    comm->forward_comm(this);
    do {
      std::vector<Site> later;
      for (const Site &site : waiting) {
        if (must_wait(site.atom)) later.push_back(site);
        else counts[1] += redraw(site);
      }
      waiting.swap(later);
      counts[2] = static_cast<double>(waiting.size());
      comm->forward_comm(this);
      MPI_Allreduce(counts, sums, 3, MPI_DOUBLE, MPI_SUM, world);
    } while (sums[2] > 0);
    state.moves[0].tried += sums[0];
    state.moves[0].accepted += sums[1];
  }

  // Anew for each sweep, as fix adapt may have changed the coefficients.
  void read_membrane() {
    rigidities.resize(atom->ntypes + 1);
    for (int type = 1; type <= atom->ntypes; ++type)
      rigidities[type] = {coefficient("stiffness", type), coefficient("curvature", type)};
    const int total = atom->nlocal + atom->nghost;
    const double *quaternions = orientations.read(total);
    directors.resize(total);
    for (int i = 0; i < total; ++i) directors[i] = director(load4(quaternions + 4L * i));
  }

  // Returns the owned sites in the order of their turns.
  std::vector<Site> draw_sites(RandomStream &rng) {
    const double mu = potential.value(lmp);
    if (std::isnan(mu)) fail(fmt::format("'mu' is not a number at step {}", update->ntimestep));
    // Every rank draws the same numbers, and so gets the same key for this step.
    const auto word = [&] { return static_cast<std::uint32_t>(rng.uniform() * 0x1p32); };
    const RandomKey sweep{word(), word(), word()};
    turns.assign(directors.size(), no_turn);
    std::vector<Site> sites;
    for (int i = 0; i < atom->nlocal; ++i) {
      if (!is_site(i)) continue;
      if (atom->nspecial && atom->nspecial[i][0] > 0)
        error->one(FLERR, Error::NOLASTLINE,
                   "{}: atom {} has bonds, so it cannot change its type. Leave it out of the group",
                   command, atom->tag[i]);
      const auto drawn = random_words(sweep, 0, static_cast<std::uint32_t>(atom->tag[i]), 0);
      const double uniform = (drawn.word[1] + 0.5) * 0x1p-32;
      turns[i] = drawn.word[0];
      // The heat bath: it binds with probability 1 / (1 + exp((energy - mu) / kT)).
      sites.push_back({i, mu + rng.thermal_energy * std::log(1 / uniform - 1)});
    }
    std::sort(sites.begin(), sites.end(),
              [this](const Site &a, const Site &b) { return precedes(a.atom, b.atom); });
    return sites;
  }

  bool precedes(int i, int j) const {
    return turns[i] != turns[j] ? turns[i] < turns[j] : atom->tag[i] < atom->tag[j];
  }

  Vec3<double> apart(int i, int j) const { return load3(atom->x[i]) - load3(atom->x[j]); }

  static bool in_range(const Vec3<double> &d) {
    return dot(d, d) < meshless::alignment_range * meshless::alignment_range;
  }

  bool must_wait(int i) const {
    return std::any_of(list->firstneigh[i], list->firstneigh[i] + list->numneigh[i], [&](int j) {
      return precedes(j & NEIGHMASK, i) && in_range(apart(i, j & NEIGHMASK));
    });
  }

  // Returns whether the type changed.
  bool redraw(const Site &site) {
    const int i = site.atom, before = atom->type[i];
    double energy = 0;
    for (int k = 0; k < list->numneigh[i]; ++k) {
      const int j = list->firstneigh[i][k] & NEIGHMASK;
      if (const Vec3<double> d = apart(i, j); in_range(d))
        energy += meshless::binding_energy(d, directors[i], directors[j], rigidities[free_type],
                                           rigidities[bound_type], rigidities[atom->type[j]]);
    }
    atom->type[i] = energy < site.threshold ? bound_type : free_type;
    turns[i] = no_turn;
    return atom->type[i] != before;
  }

  int free_type = 0, bound_type = 0;
  Ramped potential;
  Orientations orientations;
  NeighList *list = nullptr;
  std::vector<meshless::Rigidity> rigidities; // by type
  std::vector<Vec3<double>> directors;        // by atom, with ghosts
  std::vector<double> turns;                  // likewise; the lowest goes first
};

const Registration<FixMeshlessBind> registration{"fix", "meshless/bind"};

} // namespace
} // namespace pyclathrin
