// fix mesh/frame: holds the border of a sheet in a frame that moves, and trades vertices with it.
#include "kernels/mesh/frame.h"
#include "styles/base/ranks.h"
#include "styles/base/registry.h"
#include "styles/mesh/fix_mesh_moves.h"

#include "domain.h"
#include "group.h"

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

class FixMeshFrame : public FixMeshMoves {
public:
  FixMeshFrame(LAMMPS *lmp, int narg, char **arg) : FixMeshMoves(lmp, narg, arg) {
    double linear_above = 0;
    while (!args.done()) {
      const std::string name =
          args.keyword({"temp", "seed", "energy", "tension", "inset", "band", "wall", "shifts",
                        "border", "exclude", "zone", "repulsion", "linear_above"});
      if (read_shared(name)) continue;
      if (name == "energy") {
        border_energy = Ramped(args);
      } else if (name == "tension") {
        tension = Ramped(args);
      } else if (name == "inset") {
        state.length = args.positive();
      } else if (name == "band") {
        frame.half_width = args.non_negative() / 2;
        frame.half_height = args.non_negative() / 2;
      } else if (name == "wall") {
        frame.wall = {args.positive(), args.positive()};
      } else if (name == "linear_above") {
        linear_above = args.positive();
      } else if (name == "shifts") {
        shifts = args.small_integer(0);
        shift_step = args.positive();
      } else if (name == "exclude") {
        excluded_group = args.word();
      } else if (name == "zone") {
        frame.zone.inward = args.non_negative();
        frame.zone.outward = args.non_negative();
        frame.zone.half_height = args.positive() / 2;
      } else if (name == "repulsion") {
        frame.zone.epsilon = args.positive();
        frame.zone.sigma = args.positive();
      } else {
        moves_per_vertex = args.non_negative();
      }
    }
    args.require({"temp", "seed", "energy"});
    if (linear_above > 0) frame.wall.knee = depth_at(frame.wall, linear_above);
    if (std::min((frame.zone.inward + frame.zone.outward) / 2, frame.zone.half_height) <
        frame.zone.sigma)
      args.fail(
          "the 'zone' must be at least twice as wide and high as the sigma of its 'repulsion'");
    scalar_flag = extscalar = energy_global_flag = thermo_energy = 1;
    size_vector = 4;
  }

  int setmask() override {
    return FixMeshMoves::setmask() | FixConst::POST_FORCE | FixConst::MIN_POST_FORCE;
  }

  void init() override {
    FixMeshMoves::init();
    border_energy.init(lmp, command);
    tension.init(lmp, command);
    if (membranes.size() != 1) fail("its group must hold one mesh, not several");
    if (const auto loops = border_loops(sheet().surface).size(); loops != 1)
      fail(fmt::format("the mesh must have one closed border, but has {}", loops));
    if (!excluded_group.empty()) find_excluded_group();
    sheet().coefficients.terms.clamped = true;
    sheet().frame = &frame;
    if (moves_per_vertex > 0) sheet().make_editable(command);
  }

  void setup(int vflag) override {
    update_frame();
    if (state.length == 0) fit();
    if (!frame.fits())
      fail(fmt::format("at an inset of {:.4g}, the frame and its wall do not fit in the box",
                       state.length));
    post_force(vflag);
  }

  void min_setup(int vflag) override { setup(vflag); }
  void min_post_force(int vflag) override { post_force(vflag); }

  void post_force(int /*vflag*/) override {
    update_frame();
    const mesh::Surface &surface = sheet().surface;
    if (start >= surface.vertex_count() || !surface.on_border(start))
      for (start = 0; !surface.on_border(start);) ++start;
    own_wall_energy = 0;
    for (int k = 0, v = start; k < surface.border_count(); ++k, v = surface.target(surface.out(v)))
      if (const int i = atom->map(sheet().ids[v]); i >= 0 && i < atom->nlocal) hold(i);
    const mesh::Ring core = frame.zone_core();
    for_beads_level_with_zone([&](int i, const Vec3<double> &r) { repel(i, core.overhang(r)); });
  }

  double compute_scalar() override {
    double walls = 0;
    MPI_Allreduce(&own_wall_energy, &walls, 1, MPI_DOUBLE, MPI_SUM, world);
    return walls + frame.border_energy * sheet().surface.border_count();
  }

  double compute_vector(int index) override {
    if (index < 2) return FixMeshMoves::compute_vector(index);
    return index == 2 ? state.length : sheet().surface.border_count();
  }

private:
  TriangulatedMembrane &sheet() const {
    if (membranes.empty()) fail("it has no value before the first run");
    return *membranes.front();
  }

  void update_frame() {
    frame.centre = 0.5 * (load3(domain->boxlo) + load3(domain->boxhi));
    frame.half_box = 0.5 * load3(domain->prd);
    frame.border_energy = border_energy.value(lmp);
    frame.tension = tension.value(lmp);
    frame.inset = state.length;
  }

  void fit() {
    sheet().take_snapshot();
    bool held =
        comm->me != 0 || fit_frame(frame, sheet().snapshot, border_loops(sheet().surface)[0]);
    share(held);
    share(frame.inset);
    state.length = frame.inset;
    if (!held)
      fail("no frame holds the whole border. It must run round a rectangle that is equally far "
           "from the box's four sides, at the middle of its height");
  }

  void hold(int i) {
    const Vec3<double> beyond = frame.overhang(load3(atom->x[i]));
    const double distance = std::sqrt(dot(beyond, beyond));
    if (distance == 0) return;
    if (!(distance < frame.wall.end()))
      error->one(
          FLERR, Error::NOLASTLINE,
          "{}: border atom {} is {:.4g} outside the frame at step {}, where the wall ends at "
          "{:.4g}. Shorten the time step",
          command, atom->tag[i], distance, update->ntimestep, frame.wall.end());
    const auto [energy, slope] = wall_law(frame.wall, distance);
    if (energy == 0) return;
    own_wall_energy += energy;
    add3(atom->f[i], (-slope / distance) * beyond);
  }

  void find_excluded_group() {
    const int found = group->find(excluded_group);
    if (found < 0) fail(fmt::format("there is no group '{}' to exclude", excluded_group));
    excluded_bit = group->bitmask[found];
    if (2 * (frame.zone.half_height + frame.zone.range() - frame.zone.sigma) > domain->zprd)
      fail("the box is lower than the zone round the frame");
  }

  // Calls visit(i, r) with the position from the frame's centre. The mesh itself is never excluded.
  template <class Visit> void for_beads_level_with_zone(Visit visit) const {
    if (!excluded_bit) return;
    const double reach = frame.zone.half_height - frame.zone.sigma + frame.zone.range();
    const double *x = flat(atom->x);
    const Vec3<double> period = sheet().period();
    for (int i = 0; i < atom->nlocal; ++i) {
      if (!(atom->mask[i] & excluded_bit) || (atom->mask[i] & groupbit)) continue;
      const Vec3<double> r = mesh::nearest_image(load3(x + 3L * i) - frame.centre, period);
      if (std::abs(r.z) < reach) visit(i, r);
    }
  }

  void repel(int i, const Vec3<double> &beyond) {
    const auto [energy, slope] = frame.zone.repulsion(beyond);
    if (energy == 0) return;
    const double distance = std::sqrt(dot(beyond, beyond));
    if (!(distance > frame.zone.sigma / 2))
      error->one(FLERR, Error::NOLASTLINE,
                 "{}: atom {} is deep in the zone round the frame at step {}. Start it outside, or "
                 "shorten the time step",
                 command, atom->tag[i], update->ntimestep);
    own_wall_energy += energy;
    add3(atom->f[i], (-slope / distance) * beyond);
  }

  std::vector<Vec3<double>> gather_beads() const {
    std::vector<Vec3<double>> own;
    for_beads_level_with_zone([&](int, const Vec3<double> &r) { own.push_back(r); });
    return excluded_bit ? gather_all(world, own) : own;
  }

  void make_moves(RandomStream &rng) override {
    update_frame();
    const std::vector<Vec3<double>> beads = gather_beads();
    sample(sheet(), rng, [&](const mesh::Sampling &sampling) {
      const auto attempts = rng.rounded(moves_per_vertex * sampling.surface.vertex_count());
      for (std::int64_t k = 0; k < attempts; ++k)
        state.moves[1].count(try_border_move(frame, sampling));
      shift_frame(frame, sampling, beads, shifts, shift_step, state.moves[0]);
    });
    share(frame.inset);
    state.length = frame.inset;
  }

  mesh::Frame frame;
  Ramped border_energy, tension;
  std::string excluded_group;
  int excluded_bit = 0;
  int shifts = 1000;
  double shift_step = 0.05, moves_per_vertex = 10;
  int start = 0; // a vertex that was on the border
  double own_wall_energy = 0;
};

const Registration<FixMeshFrame> registration{"fix", "mesh/frame"};

} // namespace
} // namespace pyclathrin
