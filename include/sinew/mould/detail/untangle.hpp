#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/mould/detail/relief.hpp"

namespace sinew::detail::mould {

/// Changes a relief, by at most `snap`, so that its upright walls make manifolds: none twists along
/// an edge, and no two touch.
class Untangler {
 public:
  static void run(Relief& relief, double snap) {
    Untangler self(relief, snap);
    for (Index vertex = 0, count = relief.edges.vertex_count(); vertex < count; ++vertex) {
      if (self.is_pinched(vertex)) {
        self.open(vertex);
      }
    }
    for (bool has_split = true; has_split;) {
      has_split = false;
      for (Index h = 0; h < relief.edges.size(); ++h) {
        has_split = self.split_twist(h) || self.thicken(h) || has_split;
      }
    }
  }

 private:
  Untangler(Relief& relief, double snap) : relief_(&relief), snap_(snap) {}

  /// Whether, at some height, a half or the casting has more than one sector around it.
  [[nodiscard]] bool is_pinched(Index vertex) const {
    const std::vector<Index> spokes = relief_->spokes(vertex);
    std::vector<double> heights;
    for (const Index h : spokes) {
      if (relief_->cell(h).kind == PlanCell::beyond) {
        return false;
      }
      heights.insert(heights.end(), {relief_->span(h).lower, relief_->span(h).upper});
    }
    sort_unique(heights);
    return std::ranges::any_of(heights, [&](double height) {
      std::array<int, 4> sectors{};
      for (std::size_t k = 0; k < spokes.size(); ++k) {
        const auto own = filling(spokes[k], height);
        const auto next = filling(spokes[(k + 1) % spokes.size()], height);
        for (std::size_t solid = 0; solid < 4; ++solid) {
          sectors.at(solid) += own.at(solid) && !next.at(solid) ? 1 : 0;
        }
      }
      return std::ranges::max(sectors) > 1;
    });
  }

  /// Just above a height: the lower half, the casting, and the upper half without and with holes.
  [[nodiscard]] std::array<bool, 4> filling(Index h, double height) const {
    const Range span = relief_->span(h);
    const bool is_above = height >= span.upper;
    return {height < span.lower, height >= span.lower && !is_above, is_above,
            is_above && !relief_->cell(h).is_pierced};
  }

  [[nodiscard]] double length(Index h) const {
    return (relief_->point(HalfEdges::next(h)) - relief_->point(h)).norm();
  }

  /// Makes the cells around a vertex tiny, and lets each level come to one point there.
  void open(Index vertex) {
    std::vector<Index> heads = relief_->spokes(vertex);
    std::ranges::for_each(heads, [&](Index& h) { h = relief_->edges.head(h); });
    for (const Index head : heads) {
      const Index h = relief_->edges.find(vertex, head);
      relief_->split(h, std::min(1.0 / 3, snap_ / length(h)));
    }
    Range span{infinity, -infinity};
    bool has_cavity = false;
    for (const Index h : relief_->spokes(vertex)) {
      span = hull(span, relief_->span(h));
      has_cavity = has_cavity || relief_->cell(h).kind == PlanCell::cavity;
    }
    for (const Index h : relief_->spokes(vertex)) {
      PlanCell& cell = relief_->cells[h / 3];
      cell.kind = has_cavity ? PlanCell::cavity : PlanCell::parting;
      cell.heights[h % 3] = {span.lower, has_cavity ? span.upper : span.lower};
    }
    relief_->is_pinned[vertex] = true;
  }

  /// Gives a new height to whichever corners at a vertex have one within a range.
  void move(Index vertex, const Range& old, double height) {
    for (const Index h : relief_->spokes(vertex)) {
      for (double& own : relief_->cells[h / 3].heights[h % 3]) {
        own = old.contains(own) ? height : own;
      }
    }
  }

  /// Splits an edge where a level on one side passes a level on the other.
  bool split_twist(Index h) {
    const std::array<Index, 2> own = {h, HalfEdges::next(h)};
    const std::array<Index, 2> far = relief_->across(h);
    if (relief_->cell(h).kind == PlanCell::beyond ||
        relief_->cell(far[0]).kind == PlanCell::beyond) {
      return false;
    }
    for (std::size_t k = 0; k < 4; ++k) {
      const auto [a, b] = std::pair(both_levels[k / 2], both_levels[k % 2]);
      const Range first{relief_->height(own[0], a), relief_->height(own[1], a)};
      const Range second{relief_->height(far[0], b), relief_->height(far[1], b)};
      const double start = first.lower - second.lower;
      const double end = first.upper - second.upper;
      if ((start < 0 && end > 0) || (start > 0 && end < 0)) {
        const double least = std::min(0.25, snap_ / length(h));
        const double share = std::clamp(start / (start - end), least, 1 - least);
        const double x = std::lerp(first.lower, first.upper, share);
        const double y = std::lerp(second.lower, second.upper, share);
        move(relief_->split(h, share), {std::min(x, y), std::max(x, y)},
             std::abs(first.width()) < std::abs(second.width()) ? x : y);
        return true;
      }
    }
    return false;
  }

  /// Where two cells of the cavity share only a line, raises the ceiling a little at its middle.
  bool thicken(Index h) {
    const std::array<Index, 2> far = relief_->across(h);
    const auto only_touch = [&](Index a, Index b) {
      return std::min(relief_->span(a).upper, relief_->span(b).upper) ==
             std::max(relief_->span(a).lower, relief_->span(b).lower);
    };
    if (relief_->cell(h).kind != PlanCell::cavity ||
        relief_->cell(far[0]).kind != PlanCell::cavity || !only_touch(h, far[0]) ||
        !only_touch(HalfEdges::next(h), far[1]) || length(h) < 1e-3 * snap_) {
      return false;
    }
    const Index middle = relief_->split(h, 0.5);
    for (const Index spoke : relief_->spokes(middle)) {
      relief_->height(spoke, ceiling_level) += snap_;
    }
    return true;
  }

  Relief* relief_;
  double snap_;
};

}  // namespace sinew::detail::mould
