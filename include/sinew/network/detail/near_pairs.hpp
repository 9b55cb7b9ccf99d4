#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/skeleton/detail/strut.hpp"

namespace sinew::detail {

using Pair = std::array<std::size_t, 2>;

/// Every pair of struts that could meet if they were `reach` times as thick, sorted, and each with
/// its lower position first.
inline std::vector<Pair> near_pairs(std::span<const Strut> struts, double reach,
                                    const ExecutorView& executor) {
  constexpr std::size_t chunk = 1024;
  const BoxTree tree(struts, [&](const Strut& strut) { return strut.bounds(reach); });
  std::vector<std::vector<Pair>> found((struts.size() + chunk - 1) / chunk);
  executor.for_chunks(struts.size(), chunk, [&](std::size_t begin, std::size_t end) {
    std::vector<Pair>& pairs = found[begin / chunk];
    for (std::size_t i = begin; i < end; ++i) {
      tree.for_each_overlap(struts[i].bounds(reach), [&](std::size_t j) {
        if (j > i && approach(struts[i], struts[j]).distance <=
                         reach * (struts[i].thickest() + struts[j].thickest())) {
          pairs.push_back({i, j});
        }
      });
    }
    std::sort(pairs.begin(), pairs.end());
  });
  std::vector<Pair> pairs;
  for (const std::vector<Pair>& part : found) {
    pairs.insert(pairs.end(), part.begin(), part.end());
  }
  return pairs;
}

}  // namespace sinew::detail
