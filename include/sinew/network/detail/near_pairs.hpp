#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/network/detail/strut_tree.hpp"

namespace sinew::detail {

using Pair = std::array<std::size_t, 2>;

/// Every pair of struts that could meet if they were `reach` times as thick, sorted, and each with
/// its lower position first.
inline std::vector<Pair> near_pairs(std::span<const Strut> struts, double reach,
                                    const ExecutorView& executor) {
  constexpr std::size_t chunk = 256;
  const StrutTree tree(struts, reach);
  std::vector<std::vector<Pair>> found((struts.size() + chunk - 1) / chunk);
  executor.for_chunks(struts.size(), chunk, [&](std::size_t begin, std::size_t end) {
    std::vector<Pair>& pairs = found[begin / chunk];
    for (std::size_t i = begin; i < end; ++i) {
      const Strut& own = struts[i];
      const auto compare = [&](std::size_t j) {
        const double limit = reach * (own.thickest() + struts[j].thickest());
        if ((own.b - struts[j].a).squaredNorm() <= square(limit) ||
            approach(own, struts[j]).distance <= limit) {
          pairs.push_back({i, j});
        }
      };
      const auto before = static_cast<std::ptrdiff_t>(pairs.size());
      tree.for_each_overlap(own.bounds(reach), compare, i + 1);
      std::sort(pairs.begin() + before, pairs.end());
    }
  });
  std::size_t count = 0;
  for (const std::vector<Pair>& part : found) {
    count += part.size();
  }
  std::vector<Pair> pairs;
  pairs.reserve(count);
  for (const std::vector<Pair>& part : found) {
    pairs.insert(pairs.end(), part.begin(), part.end());
  }
  return pairs;
}

}  // namespace sinew::detail
