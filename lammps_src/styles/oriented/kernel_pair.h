// A pair style whose pairs a vectorised kernel evaluates, in one batch for each pair of types.
#pragma once

#include "kernels/oriented/pair_batches.h"
#include "styles/base/dump_readers.h"
#include "styles/base/force_style.h"
#include "styles/base/law_table.h"
#include "styles/base/pair_energy.h"
#include "styles/base/special_pairs.h"

#include "force.h"
#include "neigh_list.h"
#include "neighbor.h"
#include "pair.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace pyclathrin {

// A Law has a `cutoff()`. The kernel gets the lower type first, and gives two energies: the
// repulsion and the attraction.
template <class Law>
class KernelPair : public LawTable<ForceStyle<LAMMPS_NS::Pair>, Law>, public PairEnergy {
public:
  KernelPair(LAMMPS_NS::LAMMPS *lmp, std::string command, int restart_version)
      : LawTable<ForceStyle<LAMMPS_NS::Pair>, Law>(lmp, std::move(command), restart_version) {
    this->single_enable = 0;
    this->nextra = 2;
    this->pvector = energy_terms;
  }

  void init_style() override {
    this->orientations.require_atom_style(this->command);
    this->neighbor->add_request(this);
  }

  double init_one(int i, int j) override {
    if (!this->setflag[i][j])
      this->error->all(FLERR, "{} does not mix: give a pair_coeff for types {} and {}",
                       this->command, i, j);
    return this->between(i, j).cutoff();
  }

  void compute(int eflag, int vflag) override {
    this->ev_init(eflag, vflag);
    if (this->neighbor->ago == 0 || types_changed()) sort_neighbours();
    const Particles all = particles(this->force->newton_pair);
    const Precision now = this->precision_now();
    const auto kernel = [&](int batch, const PairTask &task) {
      return evaluate(this->law_at(batch), task);
    };
    if (this->eflag_global) std::fill_n(energy_terms, 2, 0.0);
    if (this->eflag_either || this->vflag_either)
      batches.apply_and_visit(kernel, all, now, [&](int, const PairResult &pair) { tally(pair); });
    else batches.apply(kernel, all, now, this->comm->nthreads);
    if (this->vflag_fdotr) this->virial_fdotr_compute();
  }

  double energy_between(int i, int j, int type_i, int type_j) const override {
    const LAMMPS_NS::Atom &atoms = *this->atom;
    if (atoms.molecule && atoms.molecule[i] != 0 && atoms.molecule[i] == atoms.molecule[j])
      return 0;
    if (type_i > type_j) std::swap(i, j);
    double positions[6], quaternions[8] = {1, 0, 0, 0, 1, 0, 0, 0}, unused[6] = {};
    for (const auto &[place, own] : {std::pair{0L, i}, std::pair{1L, j}}) {
      store3(positions + 3 * place, load3(atoms.x[own]));
      this->orientations.read_one(own, quaternions + 4 * place);
    }
    const IndexPair pair{0, 1};
    PairResult result{};
    evaluate(this->between(type_i, type_j),
             {&pair, 1, {positions, quaternions, unused, unused, 0}, Precision::full, &result});
    return result.energy[0] + result.energy[1];
  }

  void write_restart(FILE *file) override {
    this->write_restart_settings(file);
    for_each_law([&](int index) { this->write_law(file, index); });
  }

  void read_restart(FILE *file) override {
    this->read_restart_settings(file);
    this->allocate();
    for_each_law([&](int index) { this->read_law(file, index); });
  }

  double memory_usage() override { return LAMMPS_NS::Pair::memory_usage() + batches.bytes(); }

protected:
  virtual bool is_oriented(const Law &law) const = 0;
  virtual int evaluate(const Law &law, const PairTask &task) const = 0;

  Particles particles(bool newton) {
    const LAMMPS_NS::Atom &atoms = *this->atom;
    const int count = atoms.nlocal + atoms.nghost;
    const bool few = oriented_atoms.size() < count / 2U;
    Orientations &turns = this->orientations;
    return particles_of(atoms, few ? turns.read_some(oriented_atoms, count) : turns.read(count),
                        newton);
  }

  PairBatches batches;

private:
  template <class Visit> void for_each_law(Visit visit) const {
    for (int i = 1; i <= this->atom->ntypes; ++i)
      for (int j = i; j <= this->atom->ntypes; ++j) visit(this->index_of(i, j));
  }

  // Turns the neighbour list into batches, less the pairs in one molecule.
  void sort_neighbours() {
    const LAMMPS_NS::Atom &atoms = *this->atom;
    const LAMMPS_NS::NeighList &near = *this->list;
    const int *const type = atoms.type;
    batches.reset(this->law_count());
    for (int entry = 0; entry < near.inum; ++entry) {
      const int i = near.ilist[entry];
      const LAMMPS_NS::tagint own = atoms.molecule ? atoms.molecule[i] : 0;
      for (int k = 0; k < near.numneigh[i]; ++k) {
        const int j = near.firstneigh[i][k] & NEIGHMASK;
        if (own != 0 && own == atoms.molecule[j]) continue;
        if (is_switched_off(this->lmp, this->command, i, near.firstneigh[i][k])) continue;
        const int batch = this->index_of(type[i], type[j]);
        if (type[i] <= type[j]) batches.add(batch, i, j);
        else batches.add(batch, j, i);
      }
    }
    types_when_sorted.assign(type, type + atoms.nlocal + atoms.nghost);
    list_oriented_atoms();
  }

  void list_oriented_atoms() {
    std::vector<char> needed(types_when_sorted.size());
    for (int batch = 0; batch < batches.count(); ++batch)
      if (!batches[batch].empty() && is_oriented(this->law_at(batch)))
        for (const auto [i, j] : batches[batch]) needed[i] = needed[j] = 1;
    oriented_atoms.clear();
    for (int i = 0; i < static_cast<int>(needed.size()); ++i) {
      if (!needed[i]) continue;
      if (this->atom->ellipsoid[i] < 0) this->orientations.require_orientation(this->command, i);
      oriented_atoms.push_back(i);
    }
  }

  // Monte Carlo fixes may swap types without building new lists.
  bool types_changed() const {
    return !std::equal(types_when_sorted.begin(), types_when_sorted.end(), this->atom->type);
  }

  void tally(const PairResult &pair) {
    const int nlocal = this->atom->nlocal, newton = this->force->newton_pair;
    const Vec3<double> d = load3(this->atom->x[pair.i]) - load3(this->atom->x[pair.j]);
    this->ev_tally_xyz(pair.i, pair.j, nlocal, newton, pair.energy[0] + pair.energy[1], 0,
                       pair.force.x, pair.force.y, pair.force.z, d.x, d.y, d.z);
    if (!this->eflag_global) return;
    const double share = newton || std::max(pair.i, pair.j) < nlocal ? 1 : 0.5;
    for (int term = 0; term < 2; ++term) energy_terms[term] += share * pair.energy[term];
  }

  double energy_terms[2] = {};
  std::vector<int> types_when_sorted, oriented_atoms;
  DumpGuard guard{this->lmp, this->command, [this](const std::string &path) {
                    for (int index = 0; index < this->law_count(); ++index)
                      if (is_oriented(this->law_at(index))) return lacks_orientations(path);
                    return std::string();
                  }};
};

} // namespace pyclathrin
