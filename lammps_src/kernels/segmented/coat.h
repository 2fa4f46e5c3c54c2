// Triskelia and adaptors beside a membrane: their state, energy and motion. Energies are in kT.
#pragma once

#include "kernels/cpu/threads.h"
#include "kernels/sampling/freedom.h"
#include "kernels/sampling/monte_carlo.h"
#include "kernels/segmented/rounds.h"
#include "kernels/segmented/sheet.h"

#include <cstdint>
#include <vector>

namespace pyclathrin::segmented {

// A span from the linker's Boltzmann distribution.
Vec3<double> relaxed_span(const Linker &linker, RandomStream &rng);

// Eq. 17. A bead with a radius of zero never clicks.
struct Click {
  double strength = 0, radius = 0;
};

enum Species : std::uint8_t { triskelion_species, adaptor_species };

struct Parameters {
  Shape shape{};
  double eps = 0;
  Load diffusion{}; // of a triskelion, along and about its body axes
  double bead_diffusion[beads_per_adaptor] = {};
  Linker linkers[2];
  Click clicks[beads_per_adaptor];
  bool locked = true; // beta1 is buried unless the core has clicked
  int clicking_legs = legs;
  double toe_share = 1; // of the wall's strength
  double click_rate = 0, reshuffle_rate = 0, jump_rate = 0, exchange_rate = 0;
  double concentrations[2] = {-1, -1}; // by species; negative for no chemostat
  double slab[2] = {};                 // the heights between which the chemostat acts

  bool has_chemostat() const { return concentrations[0] >= 0 || concentrations[1] >= 0; }
};

struct Energies {
  double segments = 0, linkers = 0, wall = 0, clicks = 0;

  double total() const { return segments + linkers + wall + clicks; }
};

// On each particle itself: those on clicked beads are not passed on.
struct Forces {
  std::vector<Load> triskelia;
  std::vector<Vec3<double>> beads, nodes;
};

// Of each hub, bead and node; all are empty if nothing is pinned. A pinned bead must never click.
struct Freedoms {
  std::vector<Freedom> hubs, beads, nodes;
};

struct Counts {
  Acceptance triskelion_steps, bead_steps, reshuffles, jumps, exchanges;
  double overstretched = 0; // steps rejected for that
};

class Coat {
public:
  // Call it after filling in the molecules, the box and the sheet's nodes.
  void start();
  // Call it when the sheet's nodes or triangles have changed.
  void follow_sheet();
  // Clicked beads follow their sites. Returns false if that overstretches a linker.
  bool reshape(const Shape &shape);

  // In double precision.
  Energies evaluate(Forces &forces);
  // Only the wall's forces on the nodes.
  void press_nodes(std::vector<Vec3<double>> &on_nodes) const;
  double wall_energy_of(const mesh::Triangle &corners) const;

  // One Brownian step of all molecules, with `outside` forces if it is not empty.
  void diffuse(double time, const RandomKey &key, std::uint64_t step, const Forces &outside);
  // The clicks, reshuffles and jumps that are due in this time.
  void rebind(double time, RandomStream &rng, const Forces &outside);
  // The same for the chemostat. Returns whether a molecule came or went.
  bool exchange(double time, RandomStream &rng);
  void require_clear_slab() const;
  // Scales x and y, if the energy rises by less than `threshold`.
  bool try_stretch(const double scales[2], double threshold);

  int count_in_slab(Species species) const;
  int count_clicked(int bead) const;
  // Free molecules and clusters: all that no click ties to the membrane.
  int count_dissolved() const;
  Vec3<double> site_of(const Triskelion &triskelion, int site) const {
    return triskelion.centre + triskelion.axes.to_lab(parameters.shape.site[site]);
  }
  // Where the partner of a bead is, in any periodic image.
  Vec3<double> anchor(int bead, int partner) const {
    return bead == core ? sheet.nodes[partner]
                        : site_of(triskelia[partner / click_sites], partner % click_sites);
  }
  // The adaptor that holds that partner.
  int &holder(int bead, int partner) {
    return bead == core ? node_holders[partner]
                        : triskelia[partner / click_sites].held[partner % click_sites];
  }
  void bind(int adaptor, int bead, int partner);
  // The last molecule takes the place of the removed one, which no site or adaptor may hold.
  void remove_triskelion(int triskelion);
  void remove_adaptor(int adaptor);

  double wall_energy(const Triskelion &triskelion) const;
  double wall_energy(const Adaptor &adaptor, int bead) const {
    const Vec3<double> &position = adaptor.beads[bead].position;
    if (bead == core || !sheet.has_wall() || sheet.is_clear(position.z, adaptor.gap, 0)) return 0;
    return sheet.energy(position, adaptor.gap);
  }
  double linker_energy(const Adaptor &adaptor) const {
    return parameters.linkers[0].energy(adaptor.span(0)) +
           parameters.linkers[1].energy(adaptor.span(1));
  }

  Parameters parameters;
  PeriodicBox box{};
  Sheet sheet;
  std::vector<Triskelion> triskelia;
  std::vector<Adaptor> adaptors;
  std::vector<int> node_holders;
  Freedoms freedoms;
  Counts counts;
  int threads = 1;

private:
  template <class Visit> void for_wall_points(Visit visit) const;
  double movable_energy();
  void list_neighbours();
  // Fills `loads`, and returns the energy.
  double load_segments(const std::vector<IndexPair> &between, Precision precision);

  struct Mobility;
  struct Tethers;
  Tethers tethers_of(const Triskelion &triskelion, const Vec3<double> *arms) const;
  // A pinned one steps and turns about its hub; `pin` is null for the others.
  bool step_triskelion(Triskelion &triskelion, const Load &load, const Mobility &mobility,
                       const float *noise, double threshold, const Freedom *pin, Counts &tally);
  Load outside_load(std::size_t triskelion, const Forces &outside) const;
  const Freedom *pin_of(std::size_t triskelion) const {
    return freedoms.hubs.empty() || freedoms.hubs[triskelion].is_free()
               ? nullptr
               : &freedoms.hubs[triskelion];
  }
  template <int bead>
  void step_beads(Range range, double time, const Forces &outside, Counts &tally);
  // Calls work(range, counts) for each thread's share of so many items, and adds up the counts.
  template <class Work> void share_out(std::size_t items, int items_per_thread, Work work);

  void click(int adaptor, int bead, RandomStream &rng);
  void list_vacant_sites(const Adaptor &adaptor, int bead);
  bool try_place(int adaptor, int bead, const Vec3<double> &position, double threshold,
                 const Forces &outside);
  bool try_jump(int adaptor, RandomStream &rng, const Forces &outside);

  bool in_slab(const Vec3<double> &point) const;
  double energy_with_others(int triskelion);
  bool try_insert(Species species, double odds, RandomStream &rng);
  bool try_delete_triskelion(int which, double threshold);
  bool try_delete_adaptor(int which, double threshold);

  CellLists cells;
  Rounds rounds;
  std::vector<Counts> tallies; // of the threads
  std::vector<IndexPair> pairs, few_pairs;
  std::vector<Vec3<double>> listed_centres;
  std::vector<int> choices;
  std::vector<float> middles, single_records, normals, exponentials;
  std::vector<double> double_records, loads;
};

} // namespace pyclathrin::segmented
