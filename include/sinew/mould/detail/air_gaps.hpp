#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/geometry/detail/indices.hpp"
#include "sinew/geometry/detail/polygon.hpp"
#include "sinew/geometry/detail/triangle_tree.hpp"
#include "sinew/mould/detail/frame.hpp"

namespace sinew::detail::mould {

/// An upright prism of air, with one facet of the part above it and one below. No half reaches it.
struct AirGap {
  Path roof;  ///< Convex, and clockwise in the plan.
  Facet ceiling;
  Facet floor;

  [[nodiscard]] Range span(const Vector3& point) const {
    return {height_at(floor, point), height_at(ceiling, point)};
  }

  /// Halfway up, over a point of the plan.
  [[nodiscard]] Vector3 middle(const Vector3& point) const {
    return raised(point, span(point).middle());
  }

  [[nodiscard]] Box bounds() const {
    Box box;
    for (const Vector3& corner : roof) {
      box.extend(corner).extend(raised(corner, span(corner).lower));
    }
    return box;
  }
};

inline double plan_area(const Path& polygon) {
  return std::abs(area_normal(polygon).z()) / 2;
}

/// For a convex polygon, from half its least width in the plan up to all of it.
inline double plan_width(const Path& polygon) {
  double length = 0;
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    length += flat(polygon[k] - polygon[(k + 1) % polygon.size()]).norm();
  }
  return length > 0 ? 2 * plan_area(polygon) / length : 0;
}

/// The sides of the upright prism through a facet.
inline std::array<HalfSpace, 3> prism_of(const Facet& facet) {
  std::array<HalfSpace, 3> sides;
  for (std::size_t k = 0; k < 3; ++k) {
    sides.at(k) = {facet.corners[k], left_of(facet.side(k)) * (facet.normal.z() > 0 ? -1 : 1)};
  }
  return sides;
}

/// Divides each facet that faces down by what lies next below it. The arguments must outlive it.
class GapSearch {
 public:
  /// What is this near does not count.
  struct Limits {
    double noise = 0;
    double touch = 0;  ///< Between two bodies.
  };

  /// No two triangles may cross. `bodies` names the body of each.
  static std::vector<AirGap> run(const Mesh& part, const TriangleTree& tree, const Indices& bodies,
                                 const Limits& limits, const ExecutorView& executor) {
    constexpr std::size_t chunk = 256;
    std::vector<std::vector<AirGap>> found(part.triangles.size() / chunk + 1);
    executor.for_chunks(part.triangles.size(), chunk, [&](std::size_t begin, std::size_t end) {
      GapSearch search(bodies, limits, found[begin / chunk]);
      for (std::size_t k = begin; k < end; ++k) {
        search.add_below(facet_of(part, k), tree);
      }
    });
    std::vector<AirGap> gaps;
    for (std::vector<AirGap>& some : found) {
      std::ranges::move(std::exchange(some, {}), std::back_inserter(gaps));
    }
    return gaps;
  }

 private:
  struct Floor {
    const Facet* facet;
    Path polygon;  ///< The part of it that is below the roof.
  };

  struct Task {
    Path roof;
    std::vector<Floor> floors;
    const Facet* highest = nullptr;  ///< Of those that are below all of the roof.
  };

  GapSearch(const Indices& bodies, const Limits& limits, std::vector<AirGap>& gaps)
      : bodies_(&bodies), limits_(limits), gaps_(&gaps) {}

  [[nodiscard]] bool is_sliver(const Path& polygon) const {
    return polygon.size() < 3 || plan_width(polygon) < 1e-3 * limits_.noise;
  }

  void add_below(const Facet& ceiling, const TriangleTree& tree) {
    Task whole{{ceiling.corners.begin(), ceiling.corners.end()}, {}};
    if (ceiling.normal.z() >= 0 || is_sliver(whole.roof)) {
      return;
    }
    const std::array<HalfSpace, 3> prism = prism_of(ceiling);
    const HalfSpace below{ceiling.corners[0] - limits_.noise * ceiling.normal, -ceiling.normal};
    const auto visit = [&](const Facet& facet) {
      if (facet.normal.z() > 0) {
        Path polygon(facet.corners.begin(), facet.corners.end());
        std::ranges::for_each(prism, [&](const HalfSpace& s) { clip_polygon(polygon, s, spare_); });
        if (!is_sliver(polygon) && depth_below(ceiling, polygon) > -limits_.noise) {
          whole.floors.push_back({&facet, std::move(polygon)});
        }
      }
    };
    tree.for_each_within(
        std::array{prism[0], prism[1], prism[2], below}, visit,
        [](const NormalCone& cone) { return cone.least_along(-Vector3::UnitZ()) < 0; });
    for (tasks_ = {std::move(whole)}; !tasks_.empty();) {
      Task task = std::move(tasks_.back());
      tasks_.pop_back();
      while (!task.floors.empty() && !is_sliver(task.roof)) {
        divide(task);
      }
      if (task.highest != nullptr && !is_sliver(task.roof)) {
        add({std::move(task.roof), ceiling, *task.highest});
      }
    }
  }

  static double depth_below(const Facet& facet, const Path& polygon) {
    const Vector3 middle = mean_point(polygon);
    return height_at(facet, middle) - middle.z();
  }

  void clip(Task& task, const HalfSpace& side) {
    clip_polygon(task.roof, side, spare_);
    for (Floor& floor : task.floors) {
      clip_polygon(floor.polygon, side, spare_);
    }
    std::erase_if(task.floors, [&](const Floor& floor) { return is_sliver(floor.polygon); });
  }

  /// Keeps what is over the widest floor, and makes tasks of the rest.
  void divide(Task& task) {
    const auto widest = std::ranges::max_element(
        task.floors, {}, [](const Floor& floor) { return plan_width(floor.polygon); });
    const Facet* const facet = widest->facet;
    task.floors.erase(widest);
    for (const HalfSpace& side : prism_of(*facet)) {
      Task rest = task;
      clip(rest, {side.origin, -side.outward});
      if (!is_sliver(rest.roof)) {
        tasks_.push_back(std::move(rest));
      }
      clip(task, side);
    }
    task.highest = facet;
    std::erase_if(task.floors,
                  [&](const Floor& floor) { return depth_below(*facet, floor.polygon) >= 0; });
  }

  void add(AirGap gap) {
    const bool is_joint = (*bodies_)[gap.ceiling.number] != (*bodies_)[gap.floor.number];
    if (std::ranges::any_of(gap.roof, [&](const Vector3& corner) {
          return is_joint ? gap.floor.height_of(corner) > limits_.touch
                          : gap.span(corner).width() > limits_.noise;
        })) {
      gaps_->push_back(std::move(gap));
    }
  }

  const Indices* bodies_;
  Limits limits_;
  std::vector<AirGap>* gaps_;
  std::vector<Task> tasks_;
  Path spare_;
};

}  // namespace sinew::detail::mould
