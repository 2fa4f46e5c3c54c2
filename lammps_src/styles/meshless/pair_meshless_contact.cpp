// pair_style meshless/contact: beads that bind one side of a meshless membrane.
#include "kernels/meshless/contact.h"
#include "styles/base/registry.h"
#include "styles/oriented/kernel_pair.h"

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

constexpr int record_version = 1;

class PairMeshlessContact : public KernelPair<meshless::ContactLaw> {
public:
  explicit PairMeshlessContact(LAMMPS *lmp)
      : KernelPair(lmp, "pair_style meshless/contact", record_version) {}

  void coeff(int narg, char **arg) override {
    allocate();
    Arguments args(lmp, "pair_coeff for meshless/contact", narg, arg, 2);
    meshless::ContactLaw given{0, 1, 1, 0.5, Sides::neither, false};
    int bead = 0;
    while (!args.done()) {
      const auto &key = args.keyword({"epsilon", "sigma", "attraction", "side", "bead", "onset"});
      if (key == "epsilon") given.epsilon = args.non_negative();
      else if (key == "sigma") given.sigma = args.positive();
      else if (key == "attraction") given.attraction = args.non_negative();
      else if (key == "side") given.sides = read_sides(args);
      else if (key == "bead") bead = args.atom_type();
      else given.onset = args.positive();
    }
    args.require({"epsilon"});
    if (given.onset > 1) args.fail("'onset' is a cosine, so it cannot be above 1");
    for_named_types(args, arg, [&](int i, int j) {
      if (is_one_side(given.sides) && (bead == i) == (bead == j))
        args.fail(fmt::format("one side needs 'bead' to name one of the types {} and {}; the other "
                              "is the membrane's",
                              i, j));
      given.bead_is_first = bead == i;
      store(i, j, given);
    });
  }

private:
  bool is_oriented(const meshless::ContactLaw &law) const override {
    return is_one_side(law.sides);
  }

  int evaluate(const meshless::ContactLaw &law, const PairTask &task) const override {
    return dispatch([&](auto isa) { return meshless::contacts<isa>(law, task); });
  }
};

const Registration<PairMeshlessContact> registration{"pair", "meshless/contact"};

} // namespace
} // namespace pyclathrin
