#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/critical/critical_set.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"

namespace sinew::detail {

inline Range hull(const Range& a, const Range& b) {
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
}

inline void extend(DegenerateRegion& region, const DegenerateRegion& part) {
  region.values = region.box.isEmpty() ? part.values : hull(region.values, part.values);
  region.box.extend(part.box);
}

/// A degenerate region, or part of one.
struct FlatPart : DegenerateRegion {
  /// It lies over a sheet or solid, not along a curve. Its rim is then a whole curve or surface,
  /// which would take millions of boxes to hold to the tolerance, so it may be a thousand times as
  /// wide.
  bool spread_out = false;
};

inline bool is_narrow(const Range& values, double tolerance, bool spread_out) {
  return values.width() <= (spread_out ? 1000 : 1) * tolerance * values.lower;
}

/// The degenerate regions found so far. Neighbours are one region while their values stay narrow.
class FlatRegions {
 public:
  /// `reach` is how near a neighbour is.
  FlatRegions(double tolerance, double reach) : tolerance_(tolerance), reach_(reach) {}

  [[nodiscard]] const std::vector<FlatPart>& regions() const { return regions_; }

  void add(std::span<const FlatPart> parts) {
    if (parts.empty()) {
      return;
    }
    // One box may bring dozens of parts, and each would be compared with all its neighbours'.
    for (const FlatPart& part : parts) {
      const bool same_box = !regions_.empty() && regions_.back().box.min() == part.box.min() &&
                            regions_.back().box.max() == part.box.max();
      if (!same_box || !join(regions_.back(), part)) {
        regions_.push_back(part);
      }
    }
    index();
    DisjointSets sets(regions_.size());
    std::vector<FlatPart> joined = regions_;
    for (std::size_t k = 0; k < regions_.size(); ++k) {
      tree_.for_each_overlap(regions_[k].box, [&](std::size_t other) {
        const std::size_t first = std::min(sets.find(k), sets.find(other));
        const std::size_t second = std::max(sets.find(k), sets.find(other));
        if (first != second && join(joined[first], joined[second])) {
          sets.unite(first, second);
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

  /// Takes a part into a region beside it, if that stays narrow. At the rim of a flat region, the
  /// field falls away too gently for boxes ever to be excluded.
  bool absorb(const FlatPart& part) {
    bool taken = false;
    tree_.for_each_overlap(part.box,
                           [&](std::size_t k) { taken = taken || join(regions_[k], part); });
    return taken;
  }

 private:
  bool join(FlatPart& region, const FlatPart& part) const {
    const bool spread_out = region.spread_out || part.spread_out;
    const bool overlap =
        region.values.lower <= part.values.upper && part.values.lower <= region.values.upper;
    if (!is_narrow(hull(region.values, part.values), tolerance_, spread_out && overlap)) {
      return false;
    }
    extend(region, part);
    region.spread_out = spread_out;
    return true;
  }

  void index() {
    tree_ = BoxTree(regions_, [&](const DegenerateRegion& region) {
      return padded(region.box, std::min(reach_, region.box.sizes().maxCoeff() / 4));
    });
  }

  double tolerance_;
  double reach_;
  std::vector<FlatPart> regions_;
  BoxTree tree_;
};

}  // namespace sinew::detail
