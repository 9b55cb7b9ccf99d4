#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"

namespace sinew::detail {

/// Unites items that have points in touching cells of a grid.
class CellGroups {
 public:
  CellGroups(Vector3 origin, double side) : origin_(std::move(origin)), side_(side) {}

  void add(std::size_t item, const Vector3& point) {
    const Vector3 cell = (point - origin_) / side_;
    const Entry entry = {{std::floor(cell.x()), std::floor(cell.y()), std::floor(cell.z())}, item};
    if (entries_.empty() || entries_.back() != entry) {
      entries_.push_back(entry);
    }
  }

  /// All of a convex polygon, a segment or a point.
  void add_polygon(std::size_t item, std::span<const Vector3> corners) {
    for (std::size_t k = 0; k == 0 || k + 2 < corners.size(); ++k) {
      const Vector3& left = corners[std::min(k + 1, corners.size() - 1)];
      const Vector3& right = corners[std::min(k + 2, corners.size() - 1)];
      const int rows = steps(std::max((left - corners[0]).norm(), (right - corners[0]).norm()));
      for (int row = 0; row <= rows; ++row) {
        const double share = static_cast<double>(row) / rows;
        const Vector3 start = corners[0] + share * (left - corners[0]);
        const int count = steps(share * (right - left).norm());
        for (int step = 0; step <= count; ++step) {
          add(item, start + share * step / count * (right - left));
        }
      }
    }
  }

  void unite(DisjointSets& sets) && {
    std::sort(entries_.begin(), entries_.end());
    std::vector<Entry> cells;
    for (const Entry& entry : entries_) {
      if (cells.empty() || cells.back().first != entry.first) {
        cells.push_back(entry);
      }
      sets.unite(cells.back().second, entry.second);
    }
    for (const auto& [x, y] : {std::pair(0, 0), {0, 1}, {1, -1}, {1, 0}, {1, 1}}) {
      auto first = cells.begin();
      for (const auto& [key, item] : cells) {
        while (first != cells.end() && first->first < Key{key[0] + x, key[1] + y, key[2] - 1}) {
          ++first;
        }
        for (auto other = first;
             other != cells.end() && other->first <= Key{key[0] + x, key[1] + y, key[2] + 1};
             ++other) {
          sets.unite(item, other->second);
        }
      }
    }
  }

 private:
  using Key = std::array<double, 3>;
  using Entry = std::pair<Key, std::size_t>;

  [[nodiscard]] int steps(double length) const { return 1 + static_cast<int>(length / side_); }

  Vector3 origin_;
  double side_;
  std::vector<Entry> entries_;
};

}  // namespace sinew::detail
