// fix meshless/slide: rods slide along themselves. Their atoms keep their bonds, and take over the
// places, orientations and momenta of the particles that the rod now runs through.
#include "kernels/meshless/sliding.h"
#include "styles/base/fix_monte_carlo.h"
#include "styles/base/other_fixes.h"
#include "styles/base/registry.h"
#include "styles/meshless/bond_meshless_rod.h"
#include "styles/meshless/rod_chains.h"

#include "angle.h"
#include "domain.h"
#include "group.h"
#include "modify.h"
#include "neighbor.h"

#include <cmath>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

using meshless::Sliding;

class FixMeshlessSlide : public FixMonteCarlo {
public:
  FixMeshlessSlide(LAMMPS *lmp, int narg, char **arg)
      : FixMonteCarlo(lmp, narg, arg), orientations(lmp) {
    while (!args.done()) {
      const auto &keyword = args.keyword({"type", "temp", "seed", "attempts"});
      if (keyword == "type") free_type = args.atom_type();
      else if (!read_shared(keyword)) attempts = args.positive();
    }
    args.require({"type", "temp", "seed"});
    if (attempts > most_attempts)
      args.fail(fmt::format("'attempts' counts for each rod, and is at most {}", most_attempts));
    if (comm->nprocs > 1) fail("it moves one rod after another, so it runs on one rank only");
    orientations.require_atom_style(command);
    force_reneighbor = 1;
  }

  int setmask() override { return FixConst::PRE_EXCHANGE; }
  void pre_exchange() override { pre_force(0); }

  void setup(int /*vflag*/) override {
    find_styles();
    find_rods();
    check_other_fixes();
    schedule();
  }

private:
  static constexpr double most_attempts = 10'000;

  // What an atom takes over with a site.
  struct Place {
    Vec3<double> position, velocity, angular_momentum;
    imageint image;
  };

  void find_styles() {
    pair = dynamic_cast<const PairMeshless *>(force->pair);
    bond = dynamic_cast<const BondMeshlessRod *>(force->bond);
    if (!pair || !bond || !force->angle || force->dihedral || force->improper || force->kspace ||
        !utils::strmatch(force->angle_style, "^cosine/squared$"))
      refuse("it needs pair_style meshless, bond_style meshless/rod and angle_style "
             "cosine/squared, and can follow no other style");
    if (neighbor->exclude || neighbor->includegroup)
      refuse("it cannot follow neigh_modify exclude or include");
    if (domain->triclinic) refuse("it needs an orthogonal box");
    if (group->dynamic[igroup]) refuse("it needs a group that is not dynamic");
  }

  void find_rods() {
    chains = rod_chains(*lmp, groupbit);
    known_topology = topology();
    const int *const first = std::find(atom->type, atom->type + atom->nlocal, free_type);
    const auto like = static_cast<int>(first - atom->type);
    if (like == atom->nlocal) chains.clear();
    if (chains.empty()) return;
    const std::vector<char> is_site = sites();
    for (int i = 0; i < atom->nlocal; ++i)
      if (is_site[i] &&
          (atom->rmass[i] != atom->rmass[like] ||
           orientations.sphere_inertia(command, i) != orientations.sphere_inertia(command, like)))
        refuse(fmt::format("atoms {} and {} differ in mass or size, so they cannot trade momenta",
                           atom->tag[i], atom->tag[like]));
  }

  // Trading places must leave alone what other fixes do to the particles.
  void check_other_fixes() const {
    const std::vector<char> is_site = sites();
    for (Fix *other : modify->get_fix_list()) {
      const Effect effect = effect_of(lmp, *other);
      if (effect == Effect::none && !other->time_integrate) continue;
      bool some = group->dynamic[other->igroup], all = !some;
      for (int i = 0; i < atom->nlocal; ++i) {
        const bool is_member = atom->mask[i] & other->groupbit;
        some = some || (is_site[i] && is_member);
        all = all && (!is_site[i] || is_member);
      }
      const bool by_place = utils::strmatch(other->style, "^wall/") || style_of(*other) == "indent";
      if (some && !(all && (effect == Effect::none || by_place)))
        refuse(fmt::format("{} may treat the beads of a rod and the free particles differently",
                           name_of(*other)));
    }
  }

  [[noreturn]] void refuse(const std::string &cause) const {
    fail(fmt::format("{}. Go without it, by 'unfix {}'", cause, id));
  }

  std::array<bigint, 3> topology() const { return {atom->natoms, atom->nbonds, atom->nangles}; }

  bool is_free(int i) const {
    return (atom->mask[i] & groupbit) && atom->type[i] == free_type && atom->nspecial[i][0] == 0;
  }

  std::vector<char> sites() const {
    std::vector<char> is_site(atom->nlocal);
    for (int i = 0; i < atom->nlocal && !chains.empty(); ++i) is_site[i] = is_free(i);
    for (const RodChain &chain : chains)
      for (const tagint bead : chain.beads) is_site[atom->map(bead)] = 1;
    return is_site;
  }

  // Anew for each sweep, as fix adapt or a ladder may have changed the coefficients.
  meshless::RodLaw law_of(const RodChain &chain) const {
    const int bead_type = atom->type[atom->map(chain.beads[0])];
    const auto bead = pair->coefficients_of(bead_type), other = pair->coefficients_of(free_type);
    if (bead.epsilon != other.epsilon || bead.stiffness != other.stiffness ||
        bead.curvature != other.curvature)
      refuse(fmt::format("types {} and {} must have the same pair_coeff", free_type, bead_type));
    int dimension = 0;
    const auto *const k = static_cast<const double *>(force->angle->extract("k", dimension));
    return {bond->coefficients_of(chain.bond_type), k[chain.angle_type],
            std::cos(force->angle->equilibrium_angle(chain.angle_type))};
  }

  // A direction that is not periodic gets a period too long for any bond to cross.
  PeriodicBox box_for(double range) const {
    double size[3] = {};
    for (int c = 0; c < 3; ++c) {
      size[c] = domain->prd[c] + (domain->periodicity[c] ? 0 : 2 * (range + neighbor->skin));
      if (size[c] < 2 * range) refuse("the box is so thin that a bond could go either way round");
    }
    return {load3(size)};
  }

  void make_moves(RandomStream &rng) override {
    if (topology() != known_topology) refuse("atoms or bonds came or went during the run");
    if (chains.empty()) return;
    double range = 0;
    sliding.rods.resize(chains.size());
    for (std::size_t r = 0; r < chains.size(); ++r) {
      sliding.rods[r].law = law_of(chains[r]);
      range = std::max(range, Sliding::reach * sliding.rods[r].law.bond.length);
    }
    const PeriodicBox box = box_for(range);
    for (std::size_t r = 0; r < chains.size(); ++r) follow(chains[r], box, sliding.rods[r]);

    double *const quaternions = orientations.read(atom->nlocal);
    const std::vector<char> is_site = sites();
    sliding.clear(box, range, atom->nlocal);
    for (int i = 0; i < atom->nlocal; ++i)
      if (is_site[i])
        sliding.add_site(i, load3(atom->x[i]), director(load4(quaternions + 4L * i)), is_free(i));
    sliding.sweep(rng.rounded(attempts * static_cast<double>(chains.size())), rng, state.moves[0]);
    move_atoms(quaternions);
    orientations.write();
  }

  void follow(const RodChain &chain, const PeriodicBox &box, Sliding::Rod &rod) const {
    const int first = atom->map(chain.beads[0]);
    double start[3] = {};
    domain->unmap(atom->x[first], atom->image[first], start);
    Vec3<double> position = load3(start);
    rod.beads.clear();
    for (const tagint bead : chain.beads) {
      const int i = atom->map(bead);
      position = position + box.shortest(load3(atom->x[i]) - position);
      rod.beads.push_back({i, position});
    }
  }

  void move_atoms(double *quaternions) {
    places.resize(atom->nlocal);
    turns.assign(quaternions, quaternions + 4L * atom->nlocal);
    for (int i = 0; i < atom->nlocal; ++i)
      places[i] = {load3(atom->x[i]), load3(atom->v[i]), load3(atom->angmom[i]), atom->image[i]};
    const auto put = [&](int i, int site) {
      store3(atom->x[i], places[site].position);
      store3(atom->v[i], places[site].velocity);
      store3(atom->angmom[i], places[site].angular_momentum);
      store4(quaternions + 4L * i, load4(&turns[4L * site]));
      atom->image[i] = places[site].image;
    };
    for (int site = 0; site < atom->nlocal; ++site)
      if (sliding.free_particles[site] >= 0) put(sliding.free_particles[site], site);
    for (std::size_t r = 0; r < chains.size(); ++r)
      for (std::size_t k = 0; k < chains[r].beads.size(); ++k) {
        const int i = atom->map(chains[r].beads[k]);
        const Sliding::Bead &bead = sliding.rods[r].beads[k];
        put(i, bead.site);
        atom->image[i] = image_of(bead.position - load3(atom->x[i]));
      }
  }

  imageint image_of(const Vec3<double> &shift) const {
    const auto bits = [&](double length, int c) {
      return static_cast<imageint>(std::lround(length / domain->prd[c]) + IMGMAX) & IMGMASK;
    };
    return bits(shift.x, 0) | bits(shift.y, 1) << IMGBITS | bits(shift.z, 2) << IMG2BITS;
  }

  int free_type = 0;
  double attempts = 30; // for each rod
  Orientations orientations;
  const PairMeshless *pair = nullptr;
  const BondMeshlessRod *bond = nullptr;
  std::vector<RodChain> chains;
  std::array<bigint, 3> known_topology{};
  Sliding sliding;
  std::vector<Place> places; // before the sweep, as are the quaternions in `turns`
  std::vector<double> turns;
};

const Registration<FixMeshlessSlide> registration{"fix", "meshless/slide"};

} // namespace
} // namespace pyclathrin
