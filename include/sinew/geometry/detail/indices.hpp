#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <limits>
#include <numeric>
#include <vector>

namespace sinew::detail {

/// A vertex, half-edge or face of a mesh.
using Index = std::uint32_t;
inline constexpr Index no_index = ~Index{0};

using Face = std::array<Index, 3>;

/// Positions in some list. Sorted, they are a set, or a chain with coefficients modulo 2.
using Indices = std::vector<std::size_t>;

inline constexpr std::size_t no_position = std::numeric_limits<std::size_t>::max();

template <std::totally_ordered Number>
void sort_unique(std::vector<Number>& indices) {
  std::sort(indices.begin(), indices.end());
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
}

inline bool contains(const Indices& set, std::size_t member) {
  return std::binary_search(set.begin(), set.end(), member);
}

/// The place of `member` in a sorted set that holds it.
inline std::size_t place_in(const Indices& set, std::size_t member) {
  return static_cast<std::size_t>(std::lower_bound(set.begin(), set.end(), member) - set.begin());
}

inline bool share_a_member(const Indices& a, const Indices& b) {
  const Indices& smaller = a.size() < b.size() ? a : b;
  const Indices& larger = a.size() < b.size() ? b : a;
  return std::any_of(smaller.begin(), smaller.end(),
                     [&](std::size_t member) { return contains(larger, member); });
}

inline Indices sum_modulo_2(const Indices& a, const Indices& b) {
  Indices sum;
  sum.reserve(a.size() + b.size());
  std::set_symmetric_difference(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(sum));
  return sum;
}

/// The sorted set of the indices that occur an odd number of times.
inline Indices odd_members(Indices indices) {
  std::sort(indices.begin(), indices.end());
  Indices odd;
  for (const std::size_t index : indices) {
    if (!odd.empty() && odd.back() == index) {
      odd.pop_back();
    } else {
      odd.push_back(index);
    }
  }
  return odd;
}

/// The sorted set of `names[k]` for each `k` in `indices`.
inline Indices renamed(Indices indices, const Indices& names) {
  for (std::size_t& index : indices) {
    index = names[index];
  }
  std::sort(indices.begin(), indices.end());
  return indices;
}

/// For each of `size` members, the sorted positions of the sets that hold it.
inline std::vector<Indices> transposed(const std::vector<Indices>& sets, std::size_t size) {
  std::vector<Indices> holders(size);
  for (std::size_t k = 0; k < sets.size(); ++k) {
    for (const std::size_t member : sets[k]) {
      holders[member].push_back(k);
    }
  }
  return holders;
}

/// The positions of `keys` from the least key to the greatest; equal keys keep their order.
template <std::totally_ordered Key>
Indices ascending_order(const std::vector<Key>& keys) {
  Indices order(keys.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return keys[a] < keys[b]; });
  return order;
}

/// The inverse of a permutation: the place of each index in `order`.
inline Indices ranks(const Indices& order) {
  Indices rank(order.size());
  for (std::size_t k = 0; k < order.size(); ++k) {
    rank[order[k]] = k;
  }
  return rank;
}

}  // namespace sinew::detail
