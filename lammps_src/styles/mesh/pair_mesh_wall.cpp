// pair_style mesh/wall: the excluded volume of Noguchi and Gompper (2005), W(onset - r).
#include "kernels/mesh/laws.h"
#include "styles/base/arguments.h"
#include "styles/base/registry.h"
#include "styles/base/support.h"

#include "force.h"
#include "neigh_list.h"
#include "neighbor.h"
#include "pair.h"

#include <vector>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

constexpr int record_version = 2; // the first had no knee
constexpr std::size_t batch = 64;

class PairMeshWall : public Pair {
public:
  explicit PairMeshWall(LAMMPS *lmp) : Pair(lmp) {}

  ~PairMeshWall() override {
    if (allocated) destroy_tables(*memory, setflag, cutsq);
  }

  void settings(int narg, char ** /*arg*/) override {
    if (narg != 0) error->all(FLERR, "pair_style mesh/wall takes no arguments");
  }

  void coeff(int narg, char **arg) override {
    if (!allocated) allocate();
    Arguments args(lmp, "pair_coeff for mesh/wall", narg, arg, 2);
    Repulsion given{};
    double limit = 0, linear_above = 0;
    while (!args.done()) {
      const auto &key = args.keyword({"strength", "onset", "limit", "linear_above"});
      if (key == "strength") given.wall.strength = args.positive();
      else if (key == "onset") given.onset = args.positive();
      else if (key == "linear_above") linear_above = args.positive();
      else limit = args.non_negative();
    }
    args.require({"strength", "onset", "limit"});
    given.wall.range = given.onset - limit;
    if (given.wall.range <= 0) args.fail("'limit' must be below 'onset'");
    if (linear_above > 0) given.wall.knee = depth_at(given.wall, linear_above);
    int first[2] = {}, last[2] = {};
    for (int k = 0; k < 2; ++k)
      utils::bounds(FLERR, arg[k], 1, atom->ntypes, first[k], last[k], error);
    for (int i = first[0]; i <= last[0]; ++i)
      for (int j = first[1]; j <= last[1]; ++j) store(i, j, given);
  }

  double init_one(int i, int j) override {
    if (!setflag[i][j])
      error->all(FLERR, Error::NOLASTLINE, "pair_style mesh/wall needs pair_coeff {} {}", i, j);
    return between(i, j).onset;
  }

  void compute(int eflag, int vflag) override {
    ev_init(eflag, vflag);
    if (neighbor->ago == 0) flatten_list();
    for (std::size_t first = 0; first < pairs.size(); first += batch)
      for (std::uint64_t bits = find_contacts(first); bits != 0; bits &= bits - 1) {
        const auto [i, neighbour] = pairs[first + __builtin_ctzll(bits)];
        repel(i, neighbour);
      }
    if (vflag_fdotr) virial_fdotr_compute();
  }

  double single(int /*i*/, int /*j*/, int itype, int jtype, double squared, double /*coulomb*/,
                double weight, double &force_over_r) override {
    const auto &[wall, onset] = between(itype, jtype);
    const double distance = std::sqrt(squared);
    const auto [value, slope] = wall_law(wall, onset - distance);
    const double energy = weight * value;
    force_over_r = energy > 0 ? weight * slope / distance : 0;
    return energy;
  }

  void write_restart(FILE *file) override {
    write_values(file, record_version);
    for (const Repulsion &repulsion : repulsions) write_values(file, repulsion);
  }

  void read_restart(FILE *file) override {
    int version = 0;
    read_values(lmp, file, version);
    if (version != 1) require_format(lmp, "pair_style mesh/wall", version, record_version);
    allocate();
    for (int i = 0; i <= atom->ntypes; ++i)
      for (int j = 0; j <= atom->ntypes; ++j) {
        Repulsion stored{};
        if (version == 1)
          read_values(lmp, file, stored.wall.strength, stored.wall.range, stored.onset);
        else read_values(lmp, file, stored);
        if (stored.onset > 0) store(i, j, stored);
      }
  }

private:
  struct Repulsion {
    mesh::Wall wall;
    double onset;
  };

  Repulsion &between(int i, int j) { return repulsions[i * (atom->ntypes + 1L) + j]; }

  void allocate() {
    create_type_pair_tables(lmp, setflag, cutsq);
    repulsions.assign((atom->ntypes + 1L) * (atom->ntypes + 1L), {});
    allocated = 1;
  }

  void store(int i, int j, const Repulsion &given) {
    between(i, j) = between(j, i) = given;
    setflag[std::min(i, j)][std::max(i, j)] = 1;
    widest = std::max(widest, given.onset);
  }

  // One long loop over pairs is faster than a short one for each atom.
  void flatten_list() {
    pairs.clear();
    for (int row = 0; row < list->inum; ++row)
      for (int i = list->ilist[row], k = 0; k < list->numneigh[i]; ++k)
        pairs.emplace_back(i, list->firstneigh[i][k]);
  }

  // Few of the pairs touch, so they are picked out without branching: a bit for each of a batch.
  std::uint64_t find_contacts(std::size_t first) const {
    const double *x = flat(atom->x), reach = widest * widest;
    std::uint64_t bits = 0;
    for (std::size_t k = std::min(first + batch, pairs.size()); k-- > first;) {
      const auto [i, neighbour] = pairs[k];
      const Vec3<double> d = load3(x + 3L * i) - load3(x + 3L * (neighbour & NEIGHMASK));
      bits = 2 * bits + (dot(d, d) < reach);
    }
    return bits;
  }

  void repel(int i, int neighbour) {
    const int j = neighbour & NEIGHMASK;
    const Vec3<double> d = load3(atom->x[i]) - load3(atom->x[j]);
    double force_over_r = 0;
    const double energy = PairMeshWall::single(i, j, atom->type[i], atom->type[j], dot(d, d), 0,
                                               force->special_lj[sbmask(neighbour)], force_over_r);
    if (energy == HUGE_VAL && !Trial::is_on(*update)) {
      const Repulsion &own = between(atom->type[i], atom->type[j]);
      error->one(FLERR, Error::NOLASTLINE,
                 "pair_style mesh/wall: atoms {} and {} are {:.4g} apart at step {}, within the "
                 "limit of {:.4g}. Shorten the time step or remove the overlap",
                 atom->tag[i], atom->tag[j], std::sqrt(dot(d, d)), update->ntimestep,
                 own.onset - own.wall.end());
    }
    add3(atom->f[i], force_over_r * d);
    if (force->newton_pair || j < atom->nlocal) add3(atom->f[j], -force_over_r * d);
    if (evflag)
      ev_tally(i, j, atom->nlocal, force->newton_pair, energy, 0, force_over_r, d.x, d.y, d.z);
  }

  std::vector<Repulsion> repulsions;
  double widest = 0;
  std::vector<std::pair<int, int>> pairs;
};

const Registration<PairMeshWall> registration{"pair", "mesh/wall"};

} // namespace
} // namespace pyclathrin
