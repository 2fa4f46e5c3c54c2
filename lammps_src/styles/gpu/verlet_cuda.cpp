// run_style verlet/cuda: the GPU takes the steps in which only forces and the integrator act. Any
// other step is an ordinary one on the processor, so fixes and output do there what they always do.
#include "styles/base/lammps_internals.h"
#include "styles/base/registry.h"
#include "styles/gpu/agenda.h"
#include "styles/gpu/force_styles.h"

#include "domain.h"
#include "modify.h"
#include "neighbor.h"
#include "output.h"
#include "timer.h"

#include <memory>
#include <optional>
#include <stdexcept>
#include <utility>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

using Need = Agenda::Need;

// A card that also drives a screen ends a launch that lasts for seconds.
constexpr int longest_stretch_of_steps = 2000;
// The GPU keeps the particles in the order in which they were near each other when it got them.
constexpr int most_steps_in_one_order = 20000;

// While one exists, each step builds new neighbour lists.
class NewLists {
public:
  explicit NewLists(Neighbor &neighbor) : neighbor(neighbor) { swap(); }
  NewLists(const NewLists &) = delete;
  NewLists &operator=(const NewLists &) = delete;
  ~NewLists() { swap(); }

private:
  void swap() {
    std::swap(neighbor.every, every);
    std::swap(neighbor.delay, delay);
    std::swap(neighbor.dist_check, check);
    std::swap(neighbor.build_once, once);
  }

  Neighbor &neighbor;
  int every = 1, delay = 0, check = 0, once = 0;
};

class VerletCuda : public Verlet {
public:
  VerletCuda(LAMMPS *lmp, int narg, char **arg) : Verlet(lmp, narg, arg), orientations(lmp) {}

  void init() override {
    Verlet::init();
    if (membrane) return;
    reporting([&] {
      auto device = gpu::open_device();
      const std::string name = device->name(); // a shared card fails only when it is asked
      membrane = std::make_unique<gpu::Membrane>(std::move(device));
      if (comm->me == 0) utils::logmesg(lmp, "pyclathrin GPU: {}\n", name);
    });
  }

  void run(int steps) override {
    reporting([&] {
      require_plain_box();
      const ForceStyles styles(lmp);
      const Agenda agenda(lmp);
      loaded_at.reset();
      const bigint first = update->ntimestep, last = first + steps;
      for (int checked = 0; update->ntimestep < last;) {
        const auto done = static_cast<int>(update->ntimestep - first);
        for (; checked <= done; ++checked)
          if (timer->check_timeout(checked)) {
            update->nsteps = done;
            return;
          }
        go_to_next_visit(styles, agenda, last);
      }
    });
  }

private:
  template <class Action> void reporting(Action action) {
    try {
      action();
    } catch (const std::runtime_error &cause) {
      error->all(FLERR, Error::NOLASTLINE,
                 "run_style verlet/cuda: {}. To run on the processor, set the knob device to cpu "
                 "or remove the run_style",
                 cause.what());
    }
  }

  void require_plain_box() const {
    if (comm->nprocs > 1) throw std::runtime_error("it needs a single MPI rank");
    if (domain->triclinic || domain->nonperiodic)
      throw std::runtime_error("the GPU needs an orthogonal box with boundary p p p");
    if (domain->deform_vremap) throw std::runtime_error("the GPU cannot honour 'remap v'");
    if (atom->nlocal == 0) throw std::runtime_error("there are no atoms");
  }

  void go_to_next_visit(const ForceStyles &styles, const Agenda &agenda, bigint last) {
    const bigint start = update->ntimestep;
    const auto need_at = [&](bigint step) {
      if (step == last || step - loaded_at.value_or(start) > most_steps_in_one_order)
        return Need::step;
      return agenda.need_at(step);
    };
    bigint visit = start + 1;
    while (need_at(visit) == Need::nothing && visit < start + longest_stretch_of_steps) ++visit;
    const Need need = need_at(visit);

    timer->stamp();
    if (const bigint end = need == Need::step ? visit - 1 : visit; end > start) {
      if (!loaded_at) load(styles, agenda.integrator());
      advance(styles, agenda, end);
      unload(agenda.integrator());
    }
    if (need == Need::reading) styles.hand_over(membrane->tally());
    timer->stamp(Timer::PAIR);
    if (need == Need::reading) let_output_read();
    if (need != Need::step) return;
    const NewLists new_lists(*neighbor);
    Verlet::run(1);
    loaded_at.reset();
  }

  void load(const ForceStyles &styles, const FixNveOriented &integrator) {
    membrane->load({atom->nlocal, integrator.spheres(orientations.read(atom->nlocal)), atom->type,
                    load3(domain->boxlo), load3(domain->prd), styles.bonds(), styles.bends()});
    images.assign(atom->image, atom->image + atom->nlocal);
    loaded_at = update->ntimestep;
  }

  void advance(const ForceStyles &styles, const Agenda &agenda, bigint end) {
    const bigint first = update->ntimestep + 1;
    gpu::Schedule schedule(agenda.integrator().step());
    while (update->ntimestep < end) {
      ++update->ntimestep;
      const auto bath = agenda.integrator().bath();
      if (agenda.adapt() || update->ntimestep == first) schedule.use(styles.coefficients());
      schedule.add_step(bath);
    }
    if (const auto failure = membrane->advance(first, schedule)) report(*failure);
  }

  void unload(const FixNveOriented &integrator) {
    membrane->unload(integrator.spheres(orientations.read(atom->nlocal)));
    orientations.write();
    std::copy(images.begin(), images.end(), atom->image);
    for (int i = 0; i < atom->nlocal; ++i) domain->remap(atom->x[i], atom->image[i]);
  }

  void let_output_read() {
    ev_set(update->ntimestep);
    modify->end_of_step();
    timer->stamp(Timer::MODIFY);
    if (update->ntimestep == output->next) output->write(update->ntimestep);
    timer->stamp(Timer::OUTPUT);
  }

  [[noreturn]] void report(const gpu::Failure &failure) const {
    const char *const what = failure.fault == gpu::Fault::crowded
                                 ? "has more neighbours than the GPU's lists hold"
                             : failure.fault == gpu::Fault::broken_bond
                                 ? "has a bond of over three times its rest length"
                                 : "has no finite speed, or turns by over a radian";
    error->all(FLERR, Error::NOLASTLINE,
               "run_style verlet/cuda: atom {} {} in step {}. Shorten the time step or remove "
               "overlaps",
               failure.id, what, failure.step);
  }

  Orientations orientations;
  std::unique_ptr<gpu::Membrane> membrane;
  std::optional<bigint> loaded_at; // if the GPU has the present state
  std::vector<imageint> images;    // of that step
};

const Registration<VerletCuda> registration{"run", "verlet/cuda"};

} // namespace
} // namespace pyclathrin
