#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <vector>

namespace sinew::detail {

/// Union-find over 0 .. size - 1. Each set is named by its smallest member.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size) : parent_(size) {
    std::iota(parent_.begin(), parent_.end(), std::size_t{0});
  }

  std::size_t find(std::size_t member) {
    while (parent_[member] != member) {
      parent_[member] = parent_[parent_[member]];
      member = parent_[member];
    }
    return member;
  }

  /// Returns whether the two were in different sets.
  bool unite(std::size_t a, std::size_t b) {
    const std::size_t first = find(a);
    const std::size_t second = find(b);
    parent_[std::max(first, second)] = std::min(first, second);
    return first != second;
  }

  /// Quick where they are one already, as the corners of most faces soon are.
  void unite(std::size_t a, std::size_t b, std::size_t c) {
    const std::array<std::size_t, 3> roots = {find(a), find(b), find(c)};
    const std::size_t least = std::min({roots[0], roots[1], roots[2]});
    for (const std::size_t member : {a, b, c, roots[0], roots[1], roots[2]}) {
      parent_[member] = least;
    }
  }

 private:
  std::vector<std::size_t> parent_;
};

}  // namespace sinew::detail
