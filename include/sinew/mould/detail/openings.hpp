#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/sides.hpp"
#include "sinew/mould/detail/air_gaps.hpp"

namespace sinew::detail::mould {

/// The upright faces through which trapped air meets air that a half reaches. The depth of a point
/// is its distance from them.
class Openings {
 public:
  struct Opening {
    Vector3 from;  ///< In the plan. The free air is on the left of the way to `to`.
    Vector3 to;
    Range heights;

    [[nodiscard]] double distance(const Vector3& point) const {
      const double beyond = std::max({0.0, heights.lower - point.z(), point.z() - heights.upper});
      return std::hypot(flat_distance(from, to, point), beyond);
    }
  };

  /// The gaps are those of `skin`, and `part` is the same solid without cracks.
  Openings(const std::vector<AirGap>& gaps, const Mesh& skin, const TriangleTree& part,
           double noise, const ExecutorView& executor) {
    const std::vector<bool> goes_on = continuing_sides(skin, noise);
    std::vector<std::vector<Opening>> found(gaps.size());
    executor.for_chunks(gaps.size(), 256, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        for (std::size_t side = 0; side < gaps[k].roof.size(); ++side) {
          if (may_end(gaps[k], side, goes_on, noise)) {
            add_side(gaps[k], side, part, noise, found[k]);
          }
        }
      }
    });
    for (const std::vector<Opening>& some : found) {
      all_.insert(all_.end(), some.begin(), some.end());
    }
    tree_ = BoxTree(all_, [](const Opening& one) {
      return Box(
          Box(raised(one.from, one.heights.lower)).extend(raised(one.to, one.heights.upper)));
    });
  }

  /// Null if there is none.
  [[nodiscard]] const Opening* nearest(const Vector3& point) const {
    const Opening* best = nullptr;
    Ball ball{point, infinity};
    tree_.for_each_in_ball(ball, [&](std::size_t k) {
      if (const double distance = all_[k].distance(point); distance < ball.radius) {
        best = &all_[k];
        ball.radius = distance;
      }
    });
    return best;
  }

  /// Makes `deepest` the point halfway up a gap that is deepest, unless it is within `precision`
  /// or a hundredth of that already. There must be an opening.
  ///
  /// The mean distance from two openings is convex and at least the depth, so its largest value at
  /// the corners of a polygon bounds the depth within. The other polygons are halved.
  void deepen(const AirGap& gap, double precision, Ball& deepest) const {
    std::vector<Path> open = {gap.roof};
    std::vector<const Opening*> near;
    Path spare;
    while (!open.empty()) {
      Path polygon = std::move(open.back());
      open.pop_back();
      near.clear();
      for (Vector3& corner : polygon) {
        corner = gap.middle(corner);
        const double depth = near.emplace_back(nearest(corner))->distance(corner);
        deepest = depth > deepest.radius ? Ball{corner, depth} : deepest;
      }
      const Vector3 way = longest_way(polygon);
      if (way.norm() > precision &&
          bound(polygon, near) > deepest.radius + std::max(precision, deepest.radius / 100)) {
        const Vector3 middle = mean_point(polygon);
        clip_polygon(open.emplace_back(polygon), {middle, way}, spare);
        clip_polygon(open.emplace_back(polygon), {middle, -way}, spare);
      }
    }
  }

 private:
  /// For each side of each triangle: whether the surface goes on beyond it, seen along the pull.
  static std::vector<bool> continuing_sides(const Mesh& mesh, double noise) {
    std::vector<int> facing(mesh.triangles.size());
    for (std::size_t k = 0; k < facing.size(); ++k) {
      const Facet facet = facet_of(mesh, k);
      if (plan_width({facet.corners.begin(), facet.corners.end()}) > noise) {
        facing[k] = facet.normal.z() > 0 ? 1 : -1;
      }
    }
    std::vector<bool> goes_on(3 * facing.size());
    for_each_edge_of(mesh.triangles, [&](SidesOfEdge sides) {
      for (const FaceSide& side : sides) {
        goes_on[side.corner_at(side.from)] =
            sides.size() == 2 && facing[sides[0].face] * facing[sides[1].face] > 0;
      }
    });
    return goes_on;
  }

  /// A side of a gap can be open only where its floor or its ceiling ends.
  static bool may_end(const AirGap& gap, std::size_t side, const std::vector<bool>& goes_on,
                      double noise) {
    const Vector3 middle = (gap.roof[side] + gap.roof[(side + 1) % gap.roof.size()]) / 2;
    for (std::size_t k = 0; k < 6; ++k) {
      const Facet& facet = k < 3 ? gap.floor : gap.ceiling;
      if (!goes_on[3 * facet.number + k % 3] &&
          flat_distance(facet.corners[k % 3], facet.corners[(k + 1) % 3], middle) < noise) {
        return true;
      }
    }
    return false;
  }

  static Vector3 longest_way(const Path& polygon) {
    Vector3 way = Vector3::Zero();
    for (const Vector3& a : polygon) {
      for (const Vector3& b : polygon) {
        way = (b - a).squaredNorm() > way.squaredNorm() ? Vector3(b - a) : way;
      }
    }
    return way;
  }

  static double bound(const Path& polygon, std::vector<const Opening*> near) {
    sort_unique(near);
    double least = infinity;
    for (const Opening* const a : near) {
      for (const Opening* const b : near) {
        double most = 0;
        for (const Vector3& corner : polygon) {
          most = std::max(most, (a->distance(corner) + b->distance(corner)) / 2);
        }
        least = std::min(least, most);
      }
    }
    return least;
  }

  /// Cuts a range of shares to where a linear function, given at 0 and 1, is not positive.
  static void restrict(Range& shares, double start, double end) {
    if (start > 0 && end > 0) {
      shares = {1, 0};
    } else if (start > 0 || end > 0) {
      const double root = start / (start - end);
      shares = common(shares, start > 0 ? Range{root, 1} : Range{0, root});
    }
  }

  /// Adds what some ranges leave of 0 to 1.
  static void add_rest(std::vector<Range>& taken, std::vector<Range>& rest) {
    std::ranges::sort(taken, {}, &Range::lower);
    taken.push_back({1, 1});
    double reached = 0;
    for (const Range& range : taken) {
      rest.insert(rest.end(), range.lower > reached ? 1 : 0, {reached, range.lower});
      reached = std::max(reached, range.upper);
    }
  }

  /// A side is open where, just outside it, the part is not as high as its ceiling, or not as low
  /// as its floor.
  static void add_side(const AirGap& gap, std::size_t side, const TriangleTree& part, double noise,
                       std::vector<Opening>& found) {
    const Vector3 from = flat(gap.roof[side]);
    const Vector3 way = flat(gap.roof[(side + 1) % gap.roof.size()]) - from;
    const std::array<Range, 2> spans = {gap.span(from), gap.span(from + way)};
    if (way.norm() < noise || std::max(spans[0].width(), spans[1].width()) < noise) {
      return;
    }
    const Vector3 a = from + noise * left_of(way).normalized();
    const Vector3 b = a + way;
    std::array<std::vector<Range>, 2> shut;
    const std::array<HalfSpace, 4> strip = {
        {{a, left_of(way)}, {a, -left_of(way)}, {a, -way}, {b, way}}};
    std::array<bool, 2> is_all_shut{};
    const auto may_shut_more = [&](const NormalCone& cone) {
      return (!is_all_shut[0] && cone.least_along(Vector3::UnitZ()) < 0) ||
             (!is_all_shut[1] && cone.least_along(-Vector3::UnitZ()) < 0);
    };
    const auto visit = [&](const Facet& facet) {
      if (std::abs(facet.normal.z()) < 1e-9) {
        return;
      }
      Range shares{0, 1};
      for (const HalfSpace& wall : prism_of(facet)) {
        restrict(shares, wall.height(a), wall.height(b));
      }
      const bool is_up = facet.normal.z() > 0;
      const auto lack = [&](const Vector3& point, const Range& span) {
        const double height = height_at(facet, point);
        return (is_up ? span.upper - height : height - span.lower) - noise;
      };
      restrict(shares, lack(a, spans[0]), lack(b, spans[1]));
      if (shares.width() > 0) {
        shut.at(is_up ? 1 : 0).push_back(shares);
        is_all_shut.at(is_up ? 1 : 0) |= shares.width() == 1;
      }
    };
    part.for_each_within(strip, visit, may_shut_more);
    std::vector<Range> rest;
    std::ranges::for_each(shut, [&](std::vector<Range>& taken) { add_rest(taken, rest); });
    for (const Range& shares : rest) {
      if (shares.width() * way.norm() > noise / 2) {
        const Vector3 start = from + shares.lower * way;
        const Vector3 end = from + shares.upper * way;
        found.push_back({start, end, hull(gap.span(start), gap.span(end))});
      }
    }
  }

  std::vector<Opening> all_;
  BoxTree tree_;
};

}  // namespace sinew::detail::mould
