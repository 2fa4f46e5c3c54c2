// compute patchy/links: which molecules are held together by their patches.
#include "styles/base/arguments.h"
#include "styles/base/ranks.h"
#include "styles/base/registry.h"
#include "styles/patchy/pair_patchy.h"

#include "atom.h"
#include "comm.h"
#include "compute.h"
#include "error.h"
#include "force.h"
#include "memory.h"
#include "update.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

using Link = std::array<tagint, 2>; // molecule IDs, the smaller first

struct Clusters {
  int largest; // a lone molecule is a cluster of one
  int closed;  // those in which every molecule has three links
};

// Union-find over molecule IDs.
Clusters clusters_of(const std::vector<Link> &links) {
  tagint highest = 0;
  for (const Link &link : links) highest = std::max(highest, link[1]);
  std::vector<tagint> parent(highest + 1);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](tagint id) {
    while (parent[id] != id) id = parent[id] = parent[parent[id]];
    return id;
  };
  for (const Link &link : links) parent[root(link[0])] = root(link[1]);
  std::vector<int> size(parent.size()), degree(parent.size()), cubic(parent.size());
  for (const Link &link : links)
    for (const tagint id : link) ++degree[id];
  for (tagint id = 0; id <= highest; ++id) {
    ++size[root(id)];
    cubic[root(id)] += degree[id] == 3;
  }
  Clusters found{*std::max_element(size.begin(), size.end()), 0};
  for (tagint id = 0; id <= highest; ++id) found.closed += size[id] > 0 && cubic[id] == size[id];
  return found;
}

class ComputePatchyLinks : public Compute {
public:
  ComputePatchyLinks(LAMMPS *lmp, int narg, char **arg) : Compute(lmp, narg, arg) {
    Arguments args(lmp, "compute patchy/links", narg, arg, 3);
    while (!args.done()) {
      if (args.keyword({"types", "threshold"}) == "threshold") threshold = args.positive();
      else type_pairs.push_back({args.atom_type(), args.atom_type()});
    }
    args.require({"types"});
    if (!atom->molecule_flag) args.fail("the atom style has no molecule IDs");
    vector_flag = local_flag = 1;
    extvector = 0;
    size_vector = 3;
    size_local_cols = 2;
    vector = summary;
  }

  ~ComputePatchyLinks() override { memory->destroy(array_local); }

  void init() override {
    pair = dynamic_cast<PairPatchy *>(force->pair_match("patchy", 1));
    if (!pair) error->all(FLERR, "compute patchy/links needs exactly one pair_style patchy");
  }

  void compute_vector() override {
    invoked_vector = update->ntimestep;
    const std::vector<Link> links = all_links();
    summary[0] = static_cast<double>(links.size());
    const Clusters clusters = clusters_of(links);
    summary[1] = clusters.largest;
    summary[2] = clusters.closed;
  }

  // The first rank reports every link, since two ranks can each hold a part of one.
  void compute_local() override {
    invoked_local = update->ntimestep;
    const std::vector<Link> links = all_links();
    size_local_rows = comm->me == 0 ? static_cast<int>(links.size()) : 0;
    memory->grow(array_local, size_local_rows + 1, 2, "patchy/links:rows");
    for (int row = 0; row < size_local_rows; ++row)
      std::copy(links[row].begin(), links[row].end(), array_local[row]);
  }

private:
  std::vector<Link> own_links() const {
    std::vector<Link> links;
    for (const auto &[type_i, type_j] : type_pairs)
      for (const auto [i, j] : pair->bound_pairs(type_i, type_j, threshold)) {
        const auto [low, high] = std::minmax(atom->molecule[i], atom->molecule[j]);
        if (low > 0 && (atom->mask[i] & atom->mask[j] & groupbit)) links.push_back({low, high});
      }
    return links;
  }

  std::vector<Link> all_links() const {
    std::vector<Link> links = gather_all(world, own_links());
    std::sort(links.begin(), links.end());
    links.erase(std::unique(links.begin(), links.end()), links.end());
    return links;
  }

  std::vector<std::array<int, 2>> type_pairs;
  double threshold = 0.25;
  PairPatchy *pair = nullptr;
  double summary[3] = {};
};

const Registration<ComputePatchyLinks> registration{"compute", "patchy/links"};

} // namespace
} // namespace pyclathrin
