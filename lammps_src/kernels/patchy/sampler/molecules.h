// Molecules of patchy beads in a periodic box, and their local energies.
#pragma once

#include "kernels/cpu/threads.h"
#include "kernels/patchy/sampler/energies.h"
#include "kernels/sampling/cell_lists.h"
#include "kernels/sampling/freedom.h"

#include <vector>

namespace pyclathrin::patchy {

// Each molecule is a tree, listed depth first: bead b carries those from b + 1 to its `branch_end`.
struct Bead {
  int type, molecule;
  int parent; // -1 for the root
  int branch_end;
  int bond; // to the parent, in `bonds`
};

class Molecules {
public:
  PeriodicBox box{};
  std::vector<Bead> beads;
  std::vector<Range> ranges;           // the beads of each molecule
  std::vector<BondCoefficients> bonds; // end i is the parent's; none for rigid molecules

  std::vector<Freedom> freedoms; // of each bead; none if nothing is pinned

  bool has_pin(Range range) const {
    if (freedoms.empty()) return false;
    for (int bead = range.begin; bead < range.end; ++bead)
      if (!freedoms[bead].is_free()) return true;
    return false;
  }

  int count() const { return static_cast<int>(ranges.size()); }
  int bead_count() const { return static_cast<int>(beads.size()); }
  bool rigid() const { return bonds.empty(); }

  void set_type_count(int count);
  int type_count() const { return types; }
  void set_law(int type_i, int type_j, const PairLaw &coefficients);
  const ContactLaw &law(int type_i, int type_j) const { return laws[type_i * types + type_j]; }
  double cutoff() const { return longest_cutoff; }

  // Positions make each molecule whole, and need not be inside the box.
  void start(const std::vector<Pose> &given);
  const std::vector<Pose> &poses() const { return current; }
  const Pose &operator[](int bead) const { return current[bead]; }
  void place(int bead, const Pose &pose);
  void place(Range range, const Pose *poses);

  // Calls visit(other, separation) for the beads in range, other than those of `molecule`.
  template <class Visit> void near(const Vec3<double> &position, int molecule, Visit visit) const {
    const Range own = ranges[molecule];
    cells.near(
        position, longest_cutoff,
        [=](int other) {
          return static_cast<unsigned>(other - own.begin) <
                 static_cast<unsigned>(own.end - own.begin);
        },
        visit);
  }

  double pair_energy(int bead, const Pose &pose, int other, const Vec3<double> &separation) const {
    return law(beads[bead].type, beads[other].type)
        .energy(separation, pose.turn, current[other].turn);
  }

  // With other molecules, if the bead or beads had these poses.
  double contact_energy(int bead, const Pose &pose) const;
  double contact_energy(Range range, const Pose *poses) const;
  double contact_energy(Range range) const { return contact_energy(range, &current[range.begin]); }
  // The same for a molecule after `motion`, whose poses go to `moved`. It gives up, and returns
  // infinity, at an overlap that no attraction could bring back near `reference`.
  double energy_after(int molecule, const Pose &motion, double reference,
                      std::vector<Pose> &moved) const;
  // Of the bonds of one bead, if it had this pose.
  double elastic_energy(int bead, const Pose &pose) const;

  double total_contact_energy() const;
  double total_elastic_energy() const;
  Vec3<double> centre(int molecule) const;

private:
  int types = 0;
  std::vector<ContactLaw> laws;
  double longest_cutoff = 0, deepest = 0;
  std::vector<Pose> current;
  CellLists cells;
};

} // namespace pyclathrin::patchy
