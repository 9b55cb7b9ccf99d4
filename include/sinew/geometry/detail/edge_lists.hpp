#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/edge_map.hpp"

namespace sinew::detail {

/// Numbers some edges of a grid, from 0, in a short list at the newer end of each. Unlike a hash
/// table's, its entries lie in the order in which they were made, so look-ups stay in the cache.
class EdgeLists {
 public:
  /// Returns the edge's number, and whether it is new.
  std::pair<Index, bool> insert(Index a, Index b) {
    if (const Index number = find(a, b); number != no_index) {
      return {number, false};
    }
    const Index newer = std::max(a, b);
    if (newer >= heads_.size()) {
      heads_.resize(newer + newer / 4 + 1);
    }
    Head& head = heads_[newer];
    entries_.push_back({std::min(a, b), head.first});
    head = {static_cast<Index>(entries_.size() - 1), head.filter | bit_of(std::min(a, b))};
    return {head.first, true};
  }

  /// The edge's number, or `no_index`.
  [[nodiscard]] Index find(Index a, Index b) const {
    const Index newer = std::max(a, b);
    const Index older = std::min(a, b);
    if (newer >= heads_.size() || (heads_[newer].filter & bit_of(older)) == 0) {
      return no_index;
    }
    Index at = heads_[newer].first;
    while (at != no_index && entries_[at].older != older) {
      at = entries_[at].next;
    }
    return at;
  }

 private:
  struct Head {
    Index first = no_index;
    std::uint32_t filter = 0;  ///< Has the bit of each older end in the list.
  };

  struct Entry {
    Index older = 0;
    Index next = no_index;
  };

  static std::uint32_t bit_of(Index node) { return 1U << (node * 0x9E3779B1U >> 27U); }

  std::vector<Head> heads_;
  std::vector<Entry> entries_;
};

}  // namespace sinew::detail
