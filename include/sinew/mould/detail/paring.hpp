#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <vector>

#include "sinew/geometry/detail/triangle_tree.hpp"
#include "sinew/mould/detail/plan_segments.hpp"
#include "sinew/mould/detail/shadow.hpp"

namespace sinew::detail::mould {

/// Where the parting line passes just above or below the part's edge, a half would end in a fin,
/// thinner than the tolerance. This cuts the fin off: the cavity is drawn up or down to the line.
/// The arguments must outlive it.
class Paring {
 public:
  /// Returns the furthest that the cavity moves from the part.
  static double run(Relief& relief, const Shadow& shadow, const PlanSegments& line,
                    const TriangleTree& part, double tolerance) {
    Paring self(relief, shadow, line, part, tolerance);
    for (Index vertex = 0; vertex < relief.points.size(); ++vertex) {
      if (const auto foot = line.nearest(relief.points[vertex], tolerance);
          foot.distance < infinity) {
        self.pare(vertex, foot.point.z());
      }
    }
    return self.furthest_;
  }

 private:
  Paring(Relief& relief, const Shadow& shadow, const PlanSegments& line, const TriangleTree& part,
         double tolerance)
      : relief_(&relief), shadow_(&shadow), line_(&line), part_(&part), tolerance_(tolerance) {}

  void pare(Index vertex, double nearest) {
    std::vector<Index> spokes = relief_->spokes(vertex);
    Range line{infinity, -infinity};
    std::erase_if(spokes, [&](Index h) {
      line = relief_->cell(h).kind == PlanCell::parting ? hull(line, relief_->span(h)) : line;
      return relief_->cell(h).kind != PlanCell::cavity;
    });
    line = line.width() < 0 ? Range{nearest, nearest} : line;
    draw(spokes, floor_level, line.upper);
    draw(spokes, ceiling_level, line.lower);
  }

  /// How far a corner would be from the plane of its panel at another height.
  [[nodiscard]] double shift(Index h, Level level, double height) const {
    return std::abs(relief_->height(h, level) - height) *
           shadow_->panel(relief_->cell(h).panels[level]).lean();
  }

  /// Whether a cell lies along the outline, and has the part beside it at a height.
  [[nodiscard]] bool is_narrow(Index h, double height) const {
    const Vector3& b = relief_->point(HalfEdges::next(h));
    const Vector3& c = relief_->point(HalfEdges::previous(h));
    const auto is_near = [&](const Vector3& point) {
      return line_->nearest(point, tolerance_).distance < infinity;
    };
    const Vector3 middle = (relief_->point(h) + b + c) / 3;
    return is_near(b) && is_near(c) && is_near(middle) &&
           part_->nearest(raised(middle, height)).distance <= tolerance_;
  }

  /// Corners of one height move together, if each panel is so steep that it stays near its place.
  /// Otherwise those of narrow cells move alone.
  void draw(const std::vector<Index>& spokes, Level level, double height) {
    std::vector<Index> moving;
    std::ranges::copy_if(spokes, std::back_inserter(moving), [&](Index h) {
      const double old = relief_->height(h, level);
      const auto can_follow = [&](Index other) {
        return relief_->height(other, level) != old ||
               shift(other, level, height) <= tolerance_ / 2;
      };
      return (level == floor_level ? old > height : old < height) &&
             (std::ranges::all_of(spokes, can_follow) || is_narrow(h, height));
    });
    if (moving.empty()) {
      return;
    }
    const double distance = part_->nearest(raised(relief_->point(moving[0]), height)).distance;
    if (distance > tolerance_) {
      return;
    }
    relief_->is_pinned[relief_->edges.origin(moving[0])] = true;
    for (const Index h : moving) {
      furthest_ =
          std::max({furthest_, distance, is_narrow(h, height) ? 0 : shift(h, level, height)});
      relief_->height(h, level) = height;
    }
  }

  Relief* relief_;
  const Shadow* shadow_;
  const PlanSegments* line_;
  const TriangleTree* part_;
  double tolerance_;
  double furthest_ = 0;
};

}  // namespace sinew::detail::mould
