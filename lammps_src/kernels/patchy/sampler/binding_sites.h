// The sites by which molecules link. A site is two bonded beads whose patches attract each other's
// type. Two sites bind side by side and antiparallel, related by a half turn.
#pragma once

#include "kernels/patchy/sampler/molecules.h"

namespace pyclathrin::patchy {

class BindingSites {
public:
  struct Site {
    int inner, outer, molecule;
    Pose frame; // a partner's frame is this one, turned by a half about its y axis
  };

  BindingSites(const Molecules &all, int inner_type, int outer_type);

  int count() const { return static_cast<int>(sites.size()); }
  const Site &operator[](int site) const { return sites[site]; }
  Range of(int molecule) const { return {first_site[molecule], first_site[molecule + 1]}; }

  // Must follow each move of a molecule.
  void update(int molecule);

  // Whether a molecule other than `mover` lies in the site.
  bool is_taken(int site, int mover) const {
    if (occupants[site].revision != revision) find_occupant(site);
    return occupants[site].molecule != nobody && occupants[site].molecule != mover;
  }

  // Calls visit(site, frame) for the sites of other molecules whose inner bead is within the
  // cutoff of `position`. The frame is that of the site's nearest image.
  template <class Visit> void near(const Vec3<double> &position, int molecule, Visit visit) const {
    all.near(position, molecule, [&](int bead, const Vec3<double> &d) {
      if (site_of[bead] < 0) return;
      const Pose &frame = sites[site_of[bead]].frame;
      visit(site_of[bead], Pose{position + d + frame.position - all[bead].position, frame.turn});
    });
  }

  const double sigma, epsilon; // of the patches

private:
  static constexpr int nobody = -1, several = -2;
  struct Occupant {
    int molecule = nobody, revision = -1;
  };

  Pose frame_now(const Site &site) const;
  void find_occupant(int site) const;

  const Molecules &all;
  std::vector<Site> sites;
  std::vector<int> first_site; // of each molecule
  std::vector<int> site_of;    // by inner bead; -1 for others
  mutable std::vector<Occupant> occupants;
  int revision = 0;
};

} // namespace pyclathrin::patchy
