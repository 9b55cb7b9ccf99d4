#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <set>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/mould/detail/plan_segments.hpp"
#include "sinew/mould/detail/relief.hpp"
#include "sinew/mould/options.hpp"

namespace sinew::detail::mould {

/// A gate at the top of each cavity, and a vent wherever else a rising liquid would trap air. The
/// relief must outlive it.
class Gating {
 public:
  std::vector<MouldFitting> gates;
  std::vector<MouldFitting> vents;

  /// A pocket of air that is no higher than the tolerance gets no vent.
  Gating(const Relief& relief, double diameter, double tolerance)
      : relief_(&relief), tolerance_(tolerance) {
    for (const auto& [depth, face] : peaks()) {
      const Ball top = middle_of_top(face);
      double room = infinity;
      for (const std::vector<MouldFitting>* holes : {&gates, &vents}) {
        for (const MouldFitting& hole : *holes) {
          room = std::min(room, flat(hole.position - top.centre).norm() - hole.diameter / 2);
        }
      }
      if (depth == infinity) {
        gates.push_back({top.centre, diameter});
      } else if (room > 0) {
        const double fitting = top.radius > tolerance ? 1.8 * top.radius : infinity;
        vents.push_back({top.centre, std::min({diameter / 4, fitting, std::max(room, tolerance)})});
      }
    }
  }

 private:
  [[nodiscard]] double ceiling(Index h) const { return relief_->height(h, ceiling_level); }

  [[nodiscard]] double top_of(Index face) const {
    return std::max({ceiling(3 * face), ceiling(3 * face + 1), ceiling(3 * face + 2)});
  }

  /// The greatest height at which air passes an edge.
  [[nodiscard]] double pass(Index h) const {
    const auto [start, end] = relief_->across(h);
    double height = -infinity;
    if (relief_->cell(h).kind == PlanCell::cavity && relief_->cell(end).kind == PlanCell::cavity) {
      for (const Range& both : {common(relief_->span(h), relief_->span(start)),
                                common(relief_->span(HalfEdges::next(h)), relief_->span(end))}) {
        height = both.width() >= 0 ? std::max(height, both.upper) : height;
      }
    }
    return height;
  }

  /// Each highest cell of a pocket, with the depth of the air that it would trap; the deepest
  /// first. Pockets are joined from the top down, and the lower one ends there.
  [[nodiscard]] std::vector<std::pair<double, Index>> peaks() const {
    std::vector<std::pair<double, Index>> passes;
    for (Index h = 0; h < relief_->edges.size(); ++h) {
      if (h < relief_->edges.twin(h) && pass(h) > -infinity) {
        passes.emplace_back(pass(h), h);
      }
    }
    std::ranges::sort(passes, std::greater<>());
    DisjointSets pockets(relief_->cells.size());
    std::vector<Index> tops(relief_->cells.size());
    std::iota(tops.begin(), tops.end(), 0);
    std::vector<double> areas(tops.size());
    std::ranges::transform(tops, areas.begin(), [&](Index face) { return relief_->area(face); });
    std::vector<std::pair<double, Index>> found;
    for (const auto& [height, h] : passes) {
      const std::size_t a = pockets.find(h / 3);
      const std::size_t b = pockets.find(relief_->edges.twin(h) / 3);
      if (pockets.unite(a, b)) {
        const auto [low, high] =
            std::ranges::minmax({tops[a], tops[b]}, {}, [&](Index face) { return top_of(face); });
        tops[pockets.find(a)] = high;
        areas[pockets.find(a)] = areas[a] + areas[b];
        if (top_of(low) - height > tolerance_) {
          found.emplace_back(top_of(low) - height, low);
        }
      }
    }
    for (Index face = 0; face < tops.size(); ++face) {
      if (relief_->cells[face].kind == PlanCell::cavity && pockets.find(face) == face &&
          areas[face] > square(tolerance_)) {
        found.emplace_back(infinity, tops[face]);
      }
    }
    std::ranges::sort(found, std::greater<>());
    return found;
  }

  /// The cells that air reaches from one without sinking below a height.
  [[nodiscard]] std::vector<Index> cells_above(Index start, double height) const {
    std::vector<Index> faces = {start};
    std::set<Index> seen = {start};
    for (std::size_t k = 0; k < faces.size(); ++k) {
      for (Index h = 3 * faces[k]; h < 3 * faces[k] + 3; ++h) {
        if (pass(h) >= height && seen.insert(relief_->edges.twin(h) / 3).second) {
          faces.push_back(relief_->edges.twin(h) / 3);
        }
      }
    }
    return faces;
  }

  /// About the widest circle on a level top; else the middle of a ridge, or the highest point.
  [[nodiscard]] Ball middle_of_top(Index peak) const {
    const double top = top_of(peak);
    const double least = top - tolerance_ / 50;
    const auto is_high = [&](Index h) { return ceiling(h) >= least; };
    const auto is_level = [&](Index h) {
      return relief_->cell(h).kind == PlanCell::cavity && is_high(h) &&
             is_high(HalfEdges::next(h)) && is_high(HalfEdges::previous(h));
    };
    std::vector<PlanSegments::Segment> border;
    std::vector<Index> corners;
    for (const Index face : cells_above(peak, least)) {
      for (Index h = 3 * face; h < 3 * face + 3; ++h) {
        corners.insert(corners.end(), is_high(h) ? 1 : 0, h);
        if (is_level(h) && !is_level(relief_->edges.twin(h))) {
          border.push_back({relief_->point(h), relief_->point(HalfEdges::next(h))});
        }
      }
    }
    const PlanSegments rim(std::move(border));
    Ball best{Vector3::Zero(), 0};
    double best_merit = -1;
    for (const Index h : corners) {
      const Vector3& a = relief_->point(h);
      const Vector3& b = is_high(HalfEdges::next(h)) ? relief_->point(HalfEdges::next(h)) : a;
      const Vector3& c = relief_->point(HalfEdges::previous(h));
      for (const Vector3& place : {Vector3((a + b) / 2), Vector3((a + b + c) / 3)}) {
        const double radius = is_level(h) ? rim.nearest(place).distance : 0;
        if (const double merit = radius + 1e-3 * (b - a).norm(); merit > best_merit) {
          best = {raised(place, top), radius};
          best_merit = merit;
        }
      }
    }
    return best;
  }

  const Relief* relief_;
  double tolerance_;
};

}  // namespace sinew::detail::mould
