#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/mould/detail/parting_line.hpp"
#include "sinew/mould/detail/shadow.hpp"

// Gives the cells of the parting surface their heights, and fits the cavity to them.

namespace sinew::detail::mould {

/// Sets the corners of the parting surface at a vertex.
inline void set_parting_height(Relief& relief, Index vertex, double height) {
  relief.edges.for_each_around(vertex, [&](Index h) {
    if (relief.cell(h).kind == PlanCell::parting) {
      relief.cells[h / 3].heights[h % 3].fill(height);
    }
  });
}

/// The corners of the parting surface from the side that leaves a vertex to that which arrives.
inline std::vector<Index> fan_at(const Relief& relief, Index leaving) {
  std::vector<Index> fan;
  for (Index h = leaving; relief.cell(h).kind == PlanCell::parting;
       h = relief.edges.twin(HalfEdges::previous(h))) {
    fan.push_back(h);
  }
  return fan;
}

/// Each free vertex takes the height of the nearest guide, so none is above or below them all. At a
/// step, an upright triangle divides the fan.
inline void lift_parting(Relief& relief, const PartingLine& line, const PlanSegments& guides) {
  std::vector<bool> is_done(relief.points.size());
  for (Index h = 0; h < relief.edges.size(); ++h) {
    if (const Index vertex = relief.edges.origin(h);
        relief.cell(h).kind == PlanCell::parting && !is_done[vertex]) {
      is_done[vertex] = true;
      set_parting_height(relief, vertex, guides.nearest(relief.points[vertex]).point.z());
    }
  }
  struct Step {
    Index leaving;  ///< A vertex of the outline, and the next.
    Index next;
    double height;  ///< Before it.
  };
  std::vector<Step> steps;
  for (const LineLoop& loop : line.loops) {
    for (std::size_t k = 0; k < loop.size(); k += 2) {
      for (const Index h : fan_at(relief, relief.edges.find(loop[k].vertex, loop[k + 1].vertex))) {
        relief.cells[h / 3].heights[h % 3].fill(loop[k].point.z());
      }
      const double before = loop[(k + loop.size() - 1) % loop.size()].point.z();
      if (before != loop[k].point.z()) {
        steps.push_back({loop[k].vertex, loop[k + 1].vertex, before});
      }
    }
  }
  // A fan of one cell is divided by a point on its far side. That side waits for its own steps.
  std::vector<Step> single;
  for (const Step& step : steps) {
    const std::vector<Index> fan = fan_at(relief, relief.edges.find(step.leaving, step.next));
    for (std::size_t k = (fan.size() + 1) / 2; k < fan.size(); ++k) {
      relief.cells[fan[k] / 3].heights[fan[k] % 3].fill(step.height);
    }
    single.insert(single.end(), fan.size() == 1 ? 1 : 0, step);
  }
  for (const Step& step : single) {
    if (const Index h = relief.edges.find(step.leaving, step.next); h != no_index) {
      if (fan_at(relief, h).size() == 1) {
        relief.split(HalfEdges::next(h), 0.5);
      }
      const Index last = fan_at(relief, relief.edges.find(step.leaving, step.next)).back();
      relief.cells[last / 3].heights[last % 3].fill(step.height);
    }
  }
}

/// Where the parting line passes just above or below the part's edge, a half would end in a fin,
/// thinner than the tolerance. This cuts the fin off: the cavity is drawn up or down to the line.
/// The arguments must outlive it.
class Paring {
 public:
  /// Returns the furthest that a vertex ends up from the part.
  static double run(Relief& relief, const Shadow& shadow, const PlanSegments& line,
                    const TriangleTree& part, double tolerance) {
    Paring self(relief, shadow, part, tolerance);
    for (Index vertex = 0; vertex < relief.points.size(); ++vertex) {
      if (const auto foot = line.nearest(relief.points[vertex], tolerance / 2);
          foot.distance < infinity) {
        self.pare(vertex, foot.point.z());
      }
    }
    return self.furthest_;
  }

 private:
  Paring(Relief& relief, const Shadow& shadow, const TriangleTree& part, double tolerance)
      : relief_(&relief), shadow_(&shadow), part_(&part), tolerance_(tolerance) {}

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

  /// Corners of one height move together, if each panel is so steep that it stays near its place.
  void draw(const std::vector<Index>& spokes, Level level, double height) {
    std::vector<Index> moving;
    std::ranges::copy_if(spokes, std::back_inserter(moving), [&](Index h) {
      const double old = relief_->height(h, level);
      return (level == floor_level ? old > height : old < height) &&
             std::ranges::all_of(spokes, [&](Index other) {
               return relief_->height(other, level) != old || shift(other, level, height) <= tolerance_;
             });
    });
    if (moving.empty()) {
      return;
    }
    const double distance = part_->nearest(raised(relief_->point(moving[0]), height)).distance;
    if (distance <= tolerance_) {
      furthest_ = std::max(furthest_, distance);
      relief_->is_pinned[relief_->edges.origin(moving[0])] = true;
      for (const Index h : moving) {
        furthest_ = std::max(furthest_, shift(h, level, height));
        relief_->height(h, level) = height;
      }
    }
  }

  Relief* relief_;
  const Shadow* shadow_;
  const TriangleTree* part_;
  double tolerance_;
  double furthest_ = 0;
};

}  // namespace sinew::detail::mould
