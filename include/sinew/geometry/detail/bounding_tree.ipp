#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/geometry/detail/bounding_tree.hpp"

namespace sinew::detail {

SINEW_INLINE void split_widest(std::span<std::size_t> members, std::size_t count,
                               const Path& centres, const Matrix3* axes,
                               std::vector<double>& keys) {
  Box spread;
  for (const std::size_t k : members) {
    spread.extend(axes != nullptr ? Vector3(axes->transpose() * centres[k]) : centres[k]);
  }
  Eigen::Index axis = 0;
  spread.sizes().maxCoeff(&axis);
  for (const std::size_t k : members) {
    keys[k] = axes != nullptr ? axes->col(axis).dot(centres[k]) : centres[k][axis];
  }
  std::nth_element(members.data(), members.data() + count, members.data() + members.size(),
                   [&](std::size_t a, std::size_t b) { return keys[a] < keys[b]; });
}

}  // namespace sinew::detail
