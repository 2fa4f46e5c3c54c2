// fix segmented: rigid triskelia and AP2 beside a membrane, after Giani et al. (2017). One step of
// LAMMPS is one of the slow membrane, and many of the proteins.
#include "styles/base/dump_readers.h"
#include "styles/base/fix_record.h"
#include "styles/base/registry.h"
#include "styles/mesh/angle_mesh.h"
#include "styles/mesh/deformable_fix.h"
#include "styles/segmented/mirror.h"
#include "styles/segmented/nodes.h"
#include "styles/segmented/requirements.h"

#include "comm.h"
#include "domain.h"
#include "fix.h"
#include "output.h"

#include <stdexcept>

using namespace LAMMPS_NS;

namespace pyclathrin::segmented {
namespace {

constexpr int record_version = 1;
constexpr int energy_terms = 4, outputs = 21;
// Tell the draws of one fix apart.
constexpr std::uint32_t node_stream = 1, move_stream = 2;

class FixSegmented : public Fix, public DeformableFix {
public:
  FixSegmented(LAMMPS *lmp, int narg, char **arg)
      : Fix(lmp, narg, arg), settings(lmp, Arguments(lmp, "fix segmented", narg, arg, 3)),
        mirror(lmp, settings, coat, groupbit) {
    Orientations(lmp).require_atom_style("fix segmented");
    coat.parameters = settings.parameters;
    sampler.attempts = settings.attempts;
    coat.sheet.law = settings.wall;
    key = random_key(lmp, id, settings.seed);
    scalar_flag = vector_flag = global_freq = extscalar = 1;
    size_vector = outputs;
    extvector = 0;
    energy_global_flag = thermo_energy = restart_global = time_integrate = force_reneighbor = 1;
    next_reneighbor = -1;
  }

  int setmask() override {
    return FixConst::INITIAL_INTEGRATE | FixConst::PRE_EXCHANGE | FixConst::POST_FORCE |
           FixConst::PRE_REVERSE | FixConst::MIN_POST_FORCE | FixConst::POST_RUN;
  }

  void init() override {
    const auto is_moved = [this](int i) { return carries(i) || is_node(i); };
    settings.pucker.init(lmp, "fix segmented");
    guarded([&] {
      pucker = settings.pucker.value(lmp);
      coat.parameters.shape = settings.shape_at(pucker);
      for (int k = 0; k < 2; ++k)
        coat.parameters.slab[k] =
            settings.sweeps > 0 ? k * domain->zprd : settings.parameters.slab[k] - domain->boxlo[2];
      check_box(lmp, coat.parameters);
      check_bonds(lmp, settings);
      find_membrane();
      others = OtherFixes(lmp, *this, is_moved);
      if (coat.parameters.has_chemostat()) check_pushed_groups(lmp, settings);
    });
    pins = Pins(lmp, "fix segmented", is_moved);
    coat.freedoms = {};
    coat.threads = comm->nthreads;
    stock_forces = nullptr;
    for (int type = 1; type <= atom->ntypes; ++type)
      if (mirror.is_protein(type) && has_pair_force(lmp, type)) stock_forces = "pair_style";
  }

  void setup_pre_reverse(int eflag, int vflag) override {
    shown = true;
    pre_reverse(eflag, vflag);
  }

  // Only the pair and bonded styles have added their forces so far.
  void pre_reverse(int /*eflag*/, int /*vflag*/) override {
    if (!shown || stock_forces) return;
    for (int i = 0; i < atom->nlocal + atom->nghost; ++i)
      if (carries(i) && norm(load3(atom->f[i])) + norm(load3(atom->torque[i])) != 0)
        stock_forces = "pair_style, bond_style, angle_style or dihedral_style";
  }

  void setup(int vflag) override {
    guarded([&] {
      read();
      check_slab();
    });
    shown = true;
    post_force(vflag);
  }

  void min_setup(int vflag) override { min_post_force(vflag); }

  void min_post_force(int vflag) override {
    guarded([&] {
      read();
      require(coat.count_clicked(core) + coat.count_clicked(beta1) + coat.count_clicked(beta2) == 0,
              "a minimiser would tear clicks apart");
    });
    shown = true;
    post_force(vflag);
  }

  void initial_integrate(int /*vflag*/) override {
    guarded([&] {
      if (stock_forces) admit_stock_forces();
      if (others.push) mirror.take_other_forces(forces);
      if (!pins.empty()) read_pins();
      follow_pucker();
      if (settings.node_diffusion > 0) move_nodes();
      if (settings.sweeps > 0) sample_proteins();
      else move_proteins();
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

  std::int64_t carried_atoms() const override { return mirror.atom_count; }

  std::int64_t scaled_points() const override {
    auto points = static_cast<std::int64_t>(coat.triskelia.size());
    for (int bead = 0; bead < beads_per_adaptor; ++bead)
      points += static_cast<std::int64_t>(coat.adaptors.size()) - coat.count_clicked(bead);
    return points;
  }

  int dissolved() const override { return coat.count_dissolved(); }

  bool carries(int i) const override { return mirror.is_protein(atom->type[i]); }

  bool try_stretch(const double scales[2], double threshold) override {
    bool accepted = false;
    guarded([&] {
      if (membrane && revision != membrane->revision) {
        revision = membrane->revision;
        coat.follow_sheet();
      }
      accepted = coat.try_stretch(scales, threshold);
      check_width(coat);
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
                                    counts.overstretched,
                                    sampler.counts.shifts.rate(),
                                    sampler.counts.clusters.rate(),
                                    sampler.counts.docks.rate(),
                                    sampler.counts.regrowths.rate()};
    return values[index];
  }

  void write_restart(FILE *file) override {
    write_record(file, record_version, mirror.last_molecule, coat.counts);
  }

  void restart(char *record) override {
    RecordReader(lmp, "fix segmented", record, record_version)
        .read(mirror.last_molecule, coat.counts);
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

  void find_membrane() {
    membrane = nullptr;
    if (!settings.has_membrane) return;
    const Membranes &all = AngleMesh::of(lmp, "'membrane' of fix segmented").all();
    require(all.size() == 1 && all[0]->surface.border_count() == 0,
            "'membrane' needs exactly one mesh, a periodic sheet. To replicate one, add the "
            "keyword bond/periodic");
    membrane = all[0];
    if (settings.wall.strength > 0)
      membrane->local_energy.contact_energy = [this](const mesh::Triangle &corners) {
        return coat.wall_energy_of(corners);
      };
  }

  bool is_node(int i) const {
    return membrane && std::binary_search(membrane->ids.begin(), membrane->ids.end(), atom->tag[i]);
  }

  // They are short-ranged and stiff, so they must be new in each of the proteins' steps, and the
  // Monte Carlo moves do not know their energy.
  void admit_stock_forces() {
    const Parameters &given = coat.parameters;
    const bool clicks = !coat.adaptors.empty() && given.reshuffle_rate + given.jump_rate > 0;
    if (steps_of_proteins() > 1 || clicks || given.has_chemostat() || others.barostat)
      throw std::runtime_error(fmt::format(
          "the {} puts forces on the proteins. That needs a timestep of at most {}, and no clicks, "
          "chemostat or barostat, whose moves would ignore them",
          stock_forces, settings.longest_step));
    others.push = true;
  }

  void read_pins() {
    const std::vector<Freedom> &freedoms = pins.lasting_freedoms();
    coat.freedoms = {};
    if (membrane) mirror.pin_nodes(freedoms, *membrane);
    if (others.push) mirror.pin_proteins(freedoms);
    check_pinned_proteins(coat, pins);
  }

  const Forces &outside_forces() const { return others.push ? forces : no_forces; }

  std::int64_t steps_of_proteins() const {
    return std::max<std::int64_t>(
        std::llround(std::ceil(update->dt / settings.longest_step - 1e-9)), 1);
  }

  // Whether output or another fix will look at the atoms in this step.
  bool is_watched() const {
    const bigint now = update->ntimestep;
    return others.push || now == output->next || now == update->laststep ||
           std::any_of(others.periods.begin(), others.periods.end(),
                       [&](auto n) { return now % n == 0; });
  }

  void read() {
    mirror.read(membrane.get());
    check_width(coat);
    if (!membrane) return;
    check_sheet(coat);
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

  void follow_pucker() {
    const double now = settings.pucker.value(lmp);
    if (now == pucker) return;
    pucker = now;
    require(coat.reshape(settings.shape_at(pucker)),
            "the change of the pucker has overstretched a linker. Ramp it more slowly");
    check_width(coat);
  }

  void move_nodes() {
    const RandomKey own{key.seed, key.stream + node_stream, key.replica};
    if (settings.sweeps > 0)
      node_steps.take_with_inertia(lmp, membrane->ids, settings.inertial_step, own, coat);
    else
      node_steps.take(lmp, membrane->ids, settings.node_diffusion * update->dt, own, coat,
                      outside_forces());
    follow_membrane();
    check_slab();
  }

  // The sampler's exchanges act in the whole box, and know of the wall.
  void check_slab() const {
    if (settings.sweeps == 0) coat.require_clear_slab();
  }

  void sample_proteins() {
    require(!others.push, "the moves of 'equilibrium' would ignore the other forces and pins on "
                          "the proteins. Use Brownian dynamics");
    RandomStream rng({key.seed, key.stream + move_stream, key.replica}, update->ntimestep, 1);
    sampler.prepare();
    for (int k = 0; k < settings.sweeps; ++k) exchanged = sampler.sweep(rng) || exchanged;
  }

  void move_proteins() {
    const std::int64_t steps = steps_of_proteins();
    const double time = update->dt / static_cast<double>(steps);
    RandomStream rng({key.seed, key.stream + move_stream, key.replica}, update->ntimestep, 1);

    for (std::int64_t k = 0; k < steps; ++k) {
      coat.diffuse(time, key, update->ntimestep * steps + k, outside_forces());
      coat.rebind(time, rng, outside_forces());
      // Outside forces belong to the molecules as they are listed now.
      if (!others.push) exchanged = coat.exchange(time, rng) || exchanged;
    }
    if (others.push) exchanged = coat.exchange(update->dt, rng) || exchanged;
  }

  Settings settings;
  Coat coat;
  Sampler sampler{coat};
  Mirror mirror;
  std::shared_ptr<TriangulatedMembrane> membrane;
  RandomKey key{};
  Forces forces;
  const Forces no_forces;
  Energies energies;
  OtherFixes others;
  Pins pins;
  const char *stock_forces = nullptr; // the commands whose forces act on the proteins
  DumpGuard guard{lmp, "fix segmented",
                  [](const std::string &) { return "orientations and clicks"; }};
  NodeSteps node_steps;
  double pucker = 0;
  int revision = 0;       // of the triangles that the coat knows
  bool shown = true;      // the atoms are those of this step
  bool exchanged = false; // molecules have come or gone since they were shown
  bool stretched = false, evaluated = false;
};

const Registration<FixSegmented> registration{"fix", "segmented"};

} // namespace
} // namespace pyclathrin::segmented
