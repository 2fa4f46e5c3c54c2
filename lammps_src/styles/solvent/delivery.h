// Sends each item of a list to the rank that it belongs to, and back if need be.
#pragma once

#include <mpi.h>

#include <numeric>
#include <vector>

namespace pyclathrin::solvent {

template <class Item> class Delivery {
public:
  // All ranks must call this, and `send_back`, together.
  template <class RankOf>
  Delivery(MPI_Comm world, std::vector<Item> &items, RankOf rank_of) : world(world), items(items) {
    MPI_Comm_size(world, &ranks);
    if (ranks == 1) return;
    out.bytes.resize(ranks);
    in.bytes.resize(ranks);
    for (const Item &item : items) {
      place.push_back(rank_of(item));
      out.bytes[place.back()] += item_bytes;
    }
    MPI_Alltoall(out.bytes.data(), 1, MPI_INT, in.bytes.data(), 1, MPI_INT, world);
    out.lay_out();
    in.lay_out();
    std::vector<int> next = out.starts;
    for (std::size_t k = 0; k < items.size(); ++k) {
      int &start = next[place[k]];
      place[k] = start / item_bytes;
      start += item_bytes;
      out.items[place[k]] = items[k];
    }
    transfer(out, in);
  }

  std::vector<Item> &received() { return ranks == 1 ? items : in.items; }

  // Overwrites the items that were sent with what their receivers made of them.
  void send_back() {
    if (ranks == 1) return;
    transfer(in, out);
    for (std::size_t k = 0; k < items.size(); ++k) items[k] = out.items[place[k]];
  }

private:
  static constexpr int item_bytes = sizeof(Item);

  // Items in the order of the ranks at the other end.
  struct Side {
    std::vector<int> bytes, starts;
    std::vector<Item> items;

    void lay_out() {
      starts.resize(bytes.size() + 1);
      std::partial_sum(bytes.begin(), bytes.end(), starts.begin() + 1);
      items.resize(starts.back() / item_bytes + 1); // MPI refuses two equal pointers, even null
      items.pop_back();
    }
  };

  void transfer(Side &from, Side &to) const {
    MPI_Alltoallv(from.items.data(), from.bytes.data(), from.starts.data(), MPI_BYTE,
                  to.items.data(), to.bytes.data(), to.starts.data(), MPI_BYTE, world);
  }

  MPI_Comm world;
  int ranks = 1;
  std::vector<Item> &items;
  std::vector<int> place;
  Side out, in;
};

} // namespace pyclathrin::solvent
