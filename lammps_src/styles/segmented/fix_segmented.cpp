// fix segmented: rigid triskelia and AP2 beside a membrane, after Giani et al. (2017). One step of
// LAMMPS is one of the slow membrane, and many of the proteins.
#include "kernels/bulk_random.h"
#include "styles/mesh/angle_mesh.h"
#include "styles/mesh/passengers.h"
#include "styles/registry.h"
#include "styles/segmented/mirror.h"

#include "domain.h"
#include "fix.h"
#include "force.h"
#include "modify.h"
#include "output.h"
#include "universe.h"

#include <cstring>
#include <stdexcept>

using namespace LAMMPS_NS;

namespace pyclathrin::segmented {
namespace {

constexpr int record_version = 1;
constexpr int energy_terms = 4, outputs = 17;
// Tell the draws of one fix apart.
constexpr std::uint32_t node_stream = 1, dice_stream = 2;

class FixSegmented : public Fix, public Passengers {
public:
  FixSegmented(LAMMPS *lmp, int narg, char **arg)
      : Fix(lmp, narg, arg), settings(lmp, Arguments(lmp, "fix segmented", narg, arg, 3)),
        mirror(lmp, settings, coat, groupbit) {
    Orientations(lmp).require_atom_style("fix segmented");
    coat.parameters = settings.parameters;
    coat.sheet.law = settings.wall;
    key = {settings.seed, static_cast<std::uint32_t>(stable_hash(id)),
           static_cast<std::uint32_t>(universe->iworld)};
    scalar_flag = vector_flag = global_freq = extscalar = 1;
    size_vector = outputs;
    extvector = 0;
    energy_global_flag = thermo_energy = restart_global = time_integrate = force_reneighbor = 1;
    next_reneighbor = -1;
  }

  int setmask() override {
    return FixConst::INITIAL_INTEGRATE | FixConst::PRE_EXCHANGE | FixConst::POST_FORCE |
           FixConst::MIN_POST_FORCE | FixConst::POST_RUN;
  }

  void init() override {
    guarded([&] {
      check_box();
      find_membrane();
      look_at_other_fixes();
    });
  }

  void setup(int vflag) override {
    guarded([&] {
      read();
      coat.require_clear_slab();
    });
    shown = true;
    post_force(vflag);
  }

  void min_setup(int vflag) override { min_post_force(vflag); }

  void min_post_force(int vflag) override {
    guarded([&] {
      read();
      if (coat.count_clicked(core) + coat.count_clicked(beta1) + coat.count_clicked(beta2) > 0)
        throw std::runtime_error("a minimiser would tear clicks apart");
    });
    shown = true;
    post_force(vflag);
  }

  void initial_integrate(int /*vflag*/) override {
    guarded([&] {
      if (driven) mirror.take_other_forces(forces);
      if (settings.node_diffusion > 0) move_nodes();
      move_proteins();
    });
    evaluated = shown = false;
    if (is_watched()) next_reneighbor = update->ntimestep;
  }

  void pre_exchange() override {
    if (next_reneighbor == update->ntimestep) show();
  }

  void post_force(int /*vflag*/) override {
    if (membrane && revision != membrane->revision) guarded([&] { follow_membrane(); });
    if (shown) {
      if (stretched) mirror.write_poses(false);
      evaluate();
      mirror.add_forces(forces);
    } else if (settings.node_diffusion > 0) {
      coat.press_nodes(forces.nodes);
    }
    stretched = false;
    if (!shown && settings.node_diffusion == 0) return;
    for (std::size_t v = 0; v < forces.nodes.size(); ++v)
      add3(atom->f[atom->map(membrane->ids[v])], forces.nodes[v]);
  }

  // A time limit can end a run at any step.
  void post_run() override {
    if (!shown) show();
  }

  std::int64_t extra_points() const override {
    auto points = static_cast<std::int64_t>(coat.triskelia.size());
    for (int bead = 0; bead < beads_per_adaptor; ++bead)
      points += static_cast<std::int64_t>(coat.adaptors.size()) - coat.count_clicked(bead);
    return points - mirror.atom_count;
  }

  bool try_stretch(const double scales[2], double allowance) override {
    bool accepted = false;
    guarded([&] {
      if (membrane && revision != membrane->revision) {
        revision = membrane->revision;
        coat.follow_sheet();
      }
      accepted = coat.try_stretch(scales, allowance);
      check_width();
    });
    stretched = stretched || accepted;
    return accepted;
  }

  double compute_scalar() override {
    if (!evaluated) evaluate();
    return energies.total();
  }

  double compute_vector(int index) override {
    if (index < energy_terms && !evaluated) evaluate();
    const Counts &counts = coat.counts;
    const auto whole = [](auto count) { return static_cast<double>(count); };
    const double values[outputs] = {energies.segments,
                                    energies.linkers,
                                    energies.wall,
                                    energies.clicks,
                                    whole(coat.triskelia.size()),
                                    whole(coat.adaptors.size()),
                                    whole(coat.count_clicked(core)),
                                    whole(coat.count_clicked(beta1)),
                                    whole(coat.count_clicked(beta2)),
                                    whole(coat.count_in_slab(triskelion_species)),
                                    whole(coat.count_in_slab(adaptor_species)),
                                    counts.triskelion_steps.rate(),
                                    counts.bead_steps.rate(),
                                    counts.reshuffles.rate(),
                                    counts.jumps.rate(),
                                    counts.exchanges.rate(),
                                    counts.overstretched};
    return values[index];
  }

  void write_restart(FILE *file) override {
    write_values(file, static_cast<int>(2 * sizeof(int) + sizeof(Counts)), record_version,
                 mirror.last_molecule, coat.counts);
  }

  void restart(char *record) override {
    int version = 0;
    std::memcpy(&version, record, sizeof version);
    require_format(lmp, "fix segmented", version, record_version);
    std::memcpy(&mirror.last_molecule, record + sizeof(int), sizeof(int));
    std::memcpy(&coat.counts, record + 2 * sizeof(int), sizeof(Counts));
  }

private:
  template <class Work> void guarded(Work work) {
    try {
      work();
    } catch (const std::runtime_error &fault) {
      error->all(FLERR, Error::NOLASTLINE, "fix segmented: at step {}, {}", update->ntimestep,
                 fault.what());
    }
  }

  static void require(bool condition, const std::string &cause) {
    if (!condition) throw std::runtime_error(cause);
  }

  void check_box() {
    require(comm->nprocs == 1, "it runs on one rank only. Use the cores for several runs");
    require(!domain->triclinic && domain->dimension == 3 && !domain->nonperiodic,
            "it needs an orthogonal box that is periodic in three dimensions");
    require(force->newton_bond && atom->molecular == Atom::MOLECULAR,
            "it needs newton on, and atom_style hybrid molecular ellipsoid");
    require(update->whichflag != 1 || utils::strmatch(update->integrate_style, "^verlet"),
            "it needs run_style verlet");
    Parameters &given = coat.parameters;
    for (int k = 0; k < 2; ++k) given.slab[k] = settings.parameters.slab[k] - domain->boxlo[2];
    require(!given.has_chemostat() || (given.slab[0] >= 0 && given.slab[0] < given.slab[1] &&
                                       given.slab[1] <= domain->zprd * (1 + 1e-12)),
            "the chemostat's two heights must rise, and be within the box");
  }

  void check_width() const {
    const Parameters &given = coat.parameters;
    double reach = std::max(given.linkers[0].length, given.linkers[1].length);
    if (!coat.triskelia.empty() || given.concentrations[triskelion_species] > 0) {
      const double click = std::max(given.clicks[beta1].radius, given.clicks[beta2].radius);
      reach = std::max({reach, given.shape.radius + click, given.eps > 0 ? given.shape.reach : 0});
    }
    if (coat.box.narrowest() <= 2 * reach)
      throw std::runtime_error(fmt::format(
          "each side of the box must be over {:.4g}, or a molecule meets two images of another",
          2 * reach));
  }

  void find_membrane() {
    membrane = nullptr;
    if (!settings.has_membrane) return;
    const Membranes &all = AngleMesh::of(lmp, "'membrane' of fix segmented").all();
    require(all.size() == 1 && all[0]->surface.border_count() == 0,
            "'membrane' needs exactly one mesh, a periodic sheet");
    membrane = all[0];
    if (settings.wall.strength > 0)
      membrane->local_energy.contact_energy = [this](const mesh::Triangle &corners) {
        return coat.wall_energy_of(corners);
      };
  }

  // The normals must point up, to the inside of the cell.
  void check_sheet() const {
    double facing = 0;
    for (int t = 0; t < membrane->surface.triangle_count(); ++t) {
      const auto [a, b, c] = membrane->surface.triangle(t);
      const auto &nodes = coat.sheet.nodes;
      facing += mesh::facet_of(nodes[a], nodes[b], nodes[c], coat.box.size).normal.z;
    }
    require(facing > coat.box.size.x * coat.box.size.y,
            "the mesh must be a sheet that spans the box in x and y, with its normals up");
  }

  void look_at_other_fixes() {
    driven = false;
    periods.clear();
    for (Fix *other : modify->get_fix_list()) {
      if (other == this) continue;
      const std::string name = other->style;
      const int mask = modify->get_fix_mask(other);
      const bool moves = other->time_integrate || name == "mesh/mc" || name == "mesh/frame" ||
                         (other->box_change && name != "mesh/barostat");
      require(!moves, fmt::format("it moves the proteins and the membrane itself, so it cannot be "
                                  "used with fix {} ({})",
                                  other->id, name));
      int unused = 0;
      const auto *interval = static_cast<const std::int64_t *>(other->extract("interval", unused));
      if (mask & FixConst::END_OF_STEP) periods.push_back(interval ? *interval : other->nevery);
      if (mask & FixConst::POST_FORCE) driven = driven || touches_proteins(*other);
    }
  }

  bool touches_proteins(const Fix &other) const {
    for (int i = 0; i < atom->nlocal; ++i)
      if ((atom->mask[i] & other.groupbit) && (atom->mask[i] & groupbit)) return true;
    return other.igroup == 0 || other.igroup == igroup;
  }

  // Whether output or another fix will look at the atoms in this step.
  bool is_watched() const {
    const bigint now = update->ntimestep;
    return driven || now == output->next || now == update->laststep ||
           std::any_of(periods.begin(), periods.end(), [&](auto n) { return now % n == 0; });
  }

  void read() {
    mirror.read(membrane.get());
    check_width();
    if (!membrane) return;
    check_sheet();
    revision = membrane->revision;
  }

  void show() {
    guarded([&] {
      if (exchanged) mirror.renumber();
      mirror.write_poses(true);
      mirror.write_bonds(membrane.get());
    });
    exchanged = false;
    shown = true;
  }

  void evaluate() {
    energies = coat.evaluate(forces);
    evaluated = true;
    if (!std::isfinite(energies.total()))
      error->all(FLERR, Error::NOLASTLINE,
                 "fix segmented: at step {}, the energy is not finite. Shorten the time step",
                 update->ntimestep);
  }

  void follow_membrane() {
    revision = membrane->revision;
    mirror.read_nodes(*membrane);
    coat.follow_sheet();
  }

  // The mean of two steps' noise makes averages second order in the time step (Leimkuhler and
  // Matthews 2013). A node carries the core that is clicked to it.
  void move_nodes() {
    const auto count = static_cast<int>(membrane->ids.size());
    const RandomKey own{key.seed, key.stream + node_stream, key.replica};
    for (const bigint step : {update->ntimestep - 1, update->ntimestep}) {
      std::vector<float> &noise = node_noise[step & 1];
      if (noise_steps[step & 1] == step && noise.size() >= 3UL * count) continue;
      noise_steps[step & 1] = step;
      fill_normals(own, step, 0, 3L * count, noise);
    }
    const double mobility = settings.node_diffusion * update->dt, spread = std::sqrt(mobility / 2);
    const Linker &linker = coat.parameters.linkers[0];
    for (int v = 0; v < count; ++v) {
      const int i = atom->map(membrane->ids[v]), holder = coat.node_holders[v];
      const auto kick = [&](int c) { return node_noise[0][3 * v + c] + node_noise[1][3 * v + c]; };
      Vec3<double> step =
          mobility * load3(atom->f[i]) + spread * Vec3<double>{kick(0), kick(1), kick(2)};
      if (holder != unbound) {
        Adaptor &adaptor = coat.adaptors[holder];
        // A soft linker is often nearly taut, where its force has no bound.
        const Vec3<double> drift = mobility * linker.force(adaptor.span(0));
        step = step + (2 * spread / std::max(2 * spread, norm(drift))) * drift;
        if (linker.slack(adaptor.span(0) - step) <= 0) {
          coat.counts.overstretched += 1;
          continue;
        }
        adaptor.beads[core].position = adaptor.beads[core].position + step;
      }
      if (!(dot(step, step) < 1))
        throw std::runtime_error(fmt::format(
            "atom {} of the membrane has flown off. Shorten the time step", membrane->ids[v]));
      add3(atom->x[i], step);
    }
    follow_membrane();
    coat.require_clear_slab();
  }

  void move_proteins() {
    const auto steps = std::max<std::int64_t>(
        std::llround(std::ceil(update->dt / settings.longest_step - 1e-9)), 1);
    const double time = update->dt / static_cast<double>(steps);
    Dice dice({key.seed, key.stream + dice_stream, key.replica}, update->ntimestep, 1);
    const Forces none;
    for (std::int64_t k = 0; k < steps; ++k) {
      coat.diffuse(time, key, update->ntimestep * steps + k, driven ? forces : none);
      coat.rebind(time, dice);
      // Outside forces belong to the molecules as they are listed now.
      if (!driven) exchanged = coat.exchange(time, dice) || exchanged;
    }
    if (driven) exchanged = coat.exchange(update->dt, dice) || exchanged;
  }

  Settings settings;
  Coat coat;
  Mirror mirror;
  std::shared_ptr<Membrane> membrane;
  RandomKey key{};
  Forces forces;
  Energies energies;
  std::vector<std::int64_t> periods; // of the fixes that look at the atoms
  std::vector<float> node_noise[2];
  bigint noise_steps[2] = {-2, -2};
  int revision = 0;       // of the triangles that the coat knows
  bool driven = false;    // other fixes push the proteins
  bool shown = true;      // the atoms are those of this step
  bool exchanged = false; // molecules have come or gone since they were shown
  bool stretched = false, evaluated = false;
};

const Registration<FixSegmented> registration{"fix", "segmented"};

} // namespace
} // namespace pyclathrin::segmented
