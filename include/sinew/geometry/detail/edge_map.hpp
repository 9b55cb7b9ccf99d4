#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/indices.hpp"

namespace sinew::detail {

/// A number for each of some unordered pairs of vertices, by open addressing. The mesher makes
/// several look-ups for each triangle, which std::unordered_map makes its largest cost.
class EdgeMap {
 public:
  explicit EdgeMap(std::size_t expected = 0) {
    std::size_t capacity = 64;
    while (capacity < 2 * expected) {
      capacity *= 2;
    }
    slots_.resize(capacity);
  }

  /// Returns the edge's number, and whether it is new and so has been given `number`.
  std::pair<Index, bool> insert(Index a, Index b, Index number) {
    if (2 * size_ >= slots_.size()) {
      grow();
    }
    Slot& slot = slots_[position(a, b)];
    if (slot.number != no_index) {
      return {slot.number, false};
    }
    slot = {std::min(a, b), std::max(a, b), number};
    ++size_;
    return {number, true};
  }

  /// The edge's number, or `no_index`.
  [[nodiscard]] Index find(Index a, Index b) const { return slots_[position(a, b)].number; }

 private:
  struct Slot {
    Index low = 0;
    Index high = 0;
    Index number = no_index;
  };

  [[nodiscard]] std::size_t position(Index a, Index b) const {
    const Index low = std::min(a, b);
    const Index high = std::max(a, b);
    const std::uint64_t hash = (low * 0x9E3779B97F4A7C15U + high) * 0xD6E8FEB86659FD93U;
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = (hash >> 32U) & mask;
    while (slots_[at].number != no_index && (slots_[at].low != low || slots_[at].high != high)) {
      at = (at + 1) & mask;
    }
    return at;
  }

  void grow() {
    const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
    for (const Slot& slot : old) {
      if (slot.number != no_index) {
        slots_[position(slot.low, slot.high)] = slot;
      }
    }
  }

  std::vector<Slot> slots_;
  std::size_t size_ = 0;
};

}  // namespace sinew::detail
