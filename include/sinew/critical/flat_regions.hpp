#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/box_tree.hpp"
#include "sinew/core/disjoint_sets.hpp"
#include "sinew/critical/critical_set.hpp"

namespace sinew::detail {

inline Range hull(const Range& a, const Range& b) {
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
}

inline void extend(DegenerateRegion& region, const DegenerateRegion& part) {
  region.values = region.box.isEmpty() ? part.values : hull(region.values, part.values);
  region.box.extend(part.box);
}

/// The degenerate regions found so far. Neighbours are one region while their values stay narrow.
///
/// A flat sheet or solid has a whole curve or surface for its rim, and to hold that to the
/// tolerance would take millions of boxes. Such a region may be a thousand times as wide.
class FlatRegions {
 public:
  /// `reach` is how near a neighbour is.
  FlatRegions(double tolerance, double reach) : tolerance_(tolerance), reach_(reach) {}

  [[nodiscard]] bool is_narrow(const Range& values, bool spread_out) const {
    return values.width() <= (spread_out ? 1000 : 1) * tolerance_ * values.lower;
  }

  [[nodiscard]] const std::vector<DegenerateRegion>& regions() const { return regions_; }

  void add(std::span<const DegenerateRegion> parts) {
    if (parts.empty()) {
      return;
    }
    regions_.insert(regions_.end(), parts.begin(), parts.end());
    index();
    DisjointSets sets(regions_.size());
    std::vector<DegenerateRegion> joined = regions_;
    for (std::size_t k = 0; k < regions_.size(); ++k) {
      tree_.for_each_overlap(regions_[k].box, [&](std::size_t other) {
        const std::size_t first = std::min(sets.find(k), sets.find(other));
        const std::size_t second = std::max(sets.find(k), sets.find(other));
        if (can_join(joined[first].values, joined[second].values) && sets.unite(first, second)) {
          extend(joined[first], joined[second]);
        }
      });
    }
    regions_.clear();
    for (std::size_t k = 0; k < joined.size(); ++k) {
      if (sets.find(k) == k) {
        regions_.push_back(joined[k]);
      }
    }
    index();
  }

  /// Takes parts into the regions beside them, while those stay narrow, and returns which it took.
  /// At the rim of a flat region, the field falls away too gently for boxes ever to be excluded.
  std::vector<bool> absorb(std::span<const DegenerateRegion> parts) {
    constexpr std::size_t long_rim = 2048;
    std::vector<std::optional<std::size_t>> beside(parts.size());
    std::vector<std::size_t> rim_sizes(regions_.size());
    for (std::size_t k = 0; k < parts.size(); ++k) {
      tree_.for_each_overlap(parts[k].box, [&](std::size_t region) {
        if (!beside[k] && is_narrow(hull(regions_[region].values, parts[k].values), true)) {
          beside[k] = region;
          ++rim_sizes[region];
        }
      });
    }
    std::vector<bool> taken(parts.size());
    for (std::size_t k = 0; k < parts.size(); ++k) {
      if (const std::optional<std::size_t>& region = beside[k]) {
        const Range& values = regions_[*region].values;
        taken[k] = can_join(values, parts[k].values) ||
                   is_narrow(hull(values, parts[k].values), rim_sizes[*region] >= long_rim);
        if (taken[k]) {
          extend(regions_[*region], parts[k]);
        }
      }
    }
    return taken;
  }

 private:
  [[nodiscard]] bool can_join(const Range& a, const Range& b) const {
    const Range both = hull(a, b);
    return is_narrow(both, false) || both.width() <= std::max(a.width(), b.width());
  }

  void index() {
    std::vector<Box> boxes;
    boxes.reserve(regions_.size());
    for (const DegenerateRegion& region : regions_) {
      const Vector3 margin = Vector3::Constant(std::min(reach_, region.box.sizes().maxCoeff() / 4));
      boxes.emplace_back(region.box.min() - margin, region.box.max() + margin);
    }
    tree_ = BoxTree(std::move(boxes));
  }

  double tolerance_;
  double reach_;
  std::vector<DegenerateRegion> regions_;
  BoxTree tree_;
};

}  // namespace sinew::detail
