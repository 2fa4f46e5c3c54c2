// Monte Carlo moves that bring a coat to its equilibrium far sooner than Brownian dynamics does.
// Each keeps detailed balance. The membrane stands still meanwhile.
//
// The exchanges of triskelia and of adaptors follow one pattern. A molecule is taken out, or a new
// one is proposed, or both. Each has a weight: its Boltzmann factor over the density with which it
// is proposed. The Metropolis rule compares the two weights, or one with the reservoir's.
#pragma once

#include "kernels/segmented/coat.h"
#include "kernels/segmented/sampler/layout.h"

#include <optional>

namespace pyclathrin::segmented {

// Attempts in a sweep, for each molecule. The last two also scale the exchanges with a reservoir.
struct Attempts {
  double shifts = 1, clusters = 0.2, docks = 0.5, regrowths = 0.3;
};

struct SamplerCounts {
  Acceptance shifts, clusters, docks, regrowths;
};

class Sampler {
public:
  explicit Sampler(Coat &coat) : coat(coat), given(coat.parameters) {}

  // Call it when anything else has moved the triskelia, or changed the box or the parameters.
  void prepare();
  // Returns whether a molecule came or went.
  bool sweep(RandomStream &rng);

  Attempts attempts;
  SamplerCounts counts;

private:
  // sampler.cpp
  void lay_out(int t);
  // With the triskelia that are not marked as `moving`.
  double segment_energy_at(const Vec3<double> &centre, const Layout &layout);
  bool is_on_its_side(const Triskelion &own) const {
    return own.gap == coat.sheet.gap_of(coat.site_of(own, hub_site));
  }
  double exchanges_due(double rate, Species species) const;

  // rigid_moves.cpp
  struct Member {
    int triskelion;
    Vec3<double> offset; // of its centre from the pivot
  };
  struct Rider {
    int adaptor;
    Adaptor before;
  };
  bool try_shift(int t, RandomStream &rng);
  bool try_cluster(int seed, RandomStream &rng);
  template <class Visit> void for_linked_outsiders(int t, Visit visit) const;
  bool try_rigid_move(const Vec3<double> &shift, const Quaternion<double> &turn, double threshold,
                      bool keep_apart);
  void list_riders();
  void carry_riders(const Vec3<double> &shift, const Quaternion<double> &turn);
  double bound_energy() const;

  // docking.cpp
  bool try_dock(RandomStream &rng);
  bool try_add_triskelion(RandomStream &rng);
  bool try_remove_triskelion(RandomStream &rng);
  void propose_pose(Triskelion &triskelion, int others, int skipped, RandomStream &rng) const;
  double pose_density(const Triskelion &triskelion, int others) const;
  double log_weight(const Triskelion &triskelion, int others);
  bool list_passengers(int t);
  double dressing_odds() const;

  // regrowth.cpp
  enum Root : std::uint8_t { at_toe, at_ankle, at_node, dissolved };
  struct Origin {
    Root root;
    int partner;
  };
  bool try_regrow(RandomStream &rng);
  bool try_exchange_adaptor(RandomStream &rng);
  bool list_rooted(int t);
  double regrow_riders(bool retracing, RandomStream &rng);
  static Origin origin_of(const Adaptor &adaptor);
  int partners_for(Root root) const;
  std::optional<Origin> propose_origin(RandomStream &rng) const;
  double grow(Adaptor &adaptor, Origin origin, bool retracing, RandomStream &rng);
  double plant(Adaptor &adaptor, Origin origin, bool retracing, RandomStream &rng) const;
  double extend(Adaptor &adaptor, int bead, int from, bool may_click, bool retracing,
                RandomStream &rng);
  void list_partners(const Adaptor &adaptor, int bead, const Vec3<double> &point, double reach);
  void set_holders(const Adaptor &adaptor, int holder);

  Coat &coat;
  const Parameters &given;
  double (*energy_of_segments)(double, const Layout &, const Neighbour *, int) = nullptr;
  double linker_volumes[2] = {}; // the integrals of the linkers' Boltzmann factors
  double search_ranges[2] = {};  // linkers seldom stretch further, and are never grown so
  double click_volumes[beads_per_adaptor] = {};
  Quaternion<double> dimer_turns[legs][legs] = {}; // by the leg of each of the two
  bool exchanged = false;

  CellLists cells;
  std::vector<Layout> layouts;
  std::vector<char> moving; // by triskelion
  std::vector<Neighbour> neighbours;
  std::vector<Member> members;
  std::vector<Rider> riders;
  std::vector<Triskelion> old_triskelia;
  std::vector<Layout> old_layouts;
  std::vector<Bead> partners; // each with the place of its site
};

} // namespace pyclathrin::segmented
