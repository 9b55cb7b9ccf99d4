#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/geometry/detail/triangle_tree.hpp"
#include "sinew/mould/detail/plan_segments.hpp"
#include "sinew/mould/detail/relief.hpp"
#include "sinew/mould/detail/taut_string.hpp"
#include "sinew/mould/options.hpp"

namespace sinew::detail::mould {

/// One end of a side of the shadow's outline.
struct LineEnd {
  Index vertex = 0;
  Vector3 point;  ///< Its height is that of the parting line.
  Range wall;     ///< The heights at which the part touches the outline.
  Range near;     ///< Those at which it comes within half the tolerance.
};

/// The start and the end of each side in turn, with the part on their right. Where the line steps,
/// the end of one side and the start of the next differ in height.
using LineLoop = std::vector<LineEnd>;

/// The heights at which the halves meet along the outline of a shadow: all one if that will do,
/// else a string that is pulled taut around each loop.
class PartingLine {
 public:
  std::vector<LineLoop> loops;
  PartingKind kind = PartingKind::plane;

  /// A smooth part gets a smooth line, unless it has to step. Throws InputError if there is no
  /// cavity.
  PartingLine(const Relief& relief, const TriangleTree& part, double tolerance, bool is_smooth,
              const ExecutorView& executor) {
    trace(relief);
    if (loops.empty()) {
      throw InputError(
          "the part is too thin to leave a cavity; expected it to be thicker than 1e-5 of its "
          "size, or a smaller tolerance");
    }
    std::vector<LineEnd> all;
    for (LineLoop& loop : loops) {
      executor.for_chunks(loop.size(), 256, [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k) {
          loop[k].near = hull(loop[k].wall, near_heights(part, loop[k], loop[k ^ 1U], tolerance));
        }
      });
      all.insert(all.end(), loop.begin(), loop.end());
    }
    const std::optional<double> plane = common_height(all);
    const auto is_unbroken = [](const LineLoop& loop) {
      return slots_of(loop, &LineEnd::near).size() == loop.size() / 2;
    };
    if (!plane) {
      const bool is_fair = is_smooth && std::ranges::all_of(loops, is_unbroken);
      kind = is_fair ? PartingKind::smooth : PartingKind::stepped;
    }
    for (LineLoop& loop : loops) {
      const std::optional<double> level = plane ? plane : common_height(loop);
      std::vector<double> heights(loop.size(), level.value_or(0));
      if (!level) {
        heights = kind == PartingKind::smooth ? smooth_heights(loop) : taut_heights(loop);
      }
      for (std::size_t k = 0; k < loop.size(); ++k) {
        loop[k].point.z() = heights[k];
      }
    }
  }

  [[nodiscard]] std::vector<PlanSegments::Segment> sides() const {
    std::vector<PlanSegments::Segment> sides;
    for (const LineLoop& loop : loops) {
      for (std::size_t k = 0; k < loop.size(); k += 2) {
        sides.push_back({loop[k].point, loop[k + 1].point});
      }
    }
    return sides;
  }

  /// Its corners, without those that are within `snap` of a straight line.
  static Path polygon(const LineLoop& loop, double snap) {
    Path points;
    for (const LineEnd& end : loop) {
      points.insert(points.end(), points.empty() || end.point != points.back() ? 1 : 0, end.point);
    }
    points.insert(points.end(), points.back() != points.front() ? 1 : 0, Vector3(points.front()));
    Path kept;
    for (std::size_t start = 0, end = 1; start + 1 < points.size(); start = end++) {
      const auto spans = [&](std::size_t last) {
        return std::all_of(&points[start], &points[last], [&](const Vector3& point) {
          return distance_to_segment(points[start], points[last], point) <= snap;
        });
      };
      while (end + 1 < points.size() && end - start < points.size() / 3 && spans(end + 1)) {
        ++end;
      }
      kept.push_back(points[start]);
    }
    return kept;
  }

 private:
  void trace(const Relief& relief) {
    const HalfEdges& edges = relief.edges;
    const auto is_cavity = [&](Index h) { return relief.cell(h).kind == PlanCell::cavity; };
    std::vector<bool> is_taken(edges.size());
    for (Index first = 0; first < edges.size(); ++first) {
      if (is_taken[first] || is_cavity(first) || !is_cavity(edges.twin(first))) {
        continue;
      }
      LineLoop& loop = loops.emplace_back();
      for (Index h = first; !is_taken[h];) {
        is_taken[h] = true;
        for (const Index inner : relief.across(h)) {
          loop.push_back({edges.origin(inner), relief.point(inner), relief.span(inner), {}});
        }
        for (h = HalfEdges::next(h); !is_cavity(edges.twin(h));) {
          h = HalfEdges::next(edges.twin(h));
        }
      }
    }
  }

  /// It looks a little way along the side, since the wall at a corner may be the next side's.
  static Range near_heights(const TriangleTree& part, const LineEnd& end, const LineEnd& other,
                            double tolerance) {
    const Vector3 way = (other.point - end.point).normalized();
    const Vector3 centre =
        end.point + std::min(tolerance, (other.point - end.point).norm() / 2) * way;
    std::array<HalfSpace, 4> sides;
    for (std::size_t k = 0; k < 4; ++k) {
      const Vector3 outward = (k < 2 ? way : left_of(way)) * (k % 2 == 0 ? 1 : -1);
      sides.at(k) = {centre + tolerance / (k < 2 ? 8 : 2) * outward, outward};
    }
    Range heights{infinity, -infinity};
    Path polygon;
    Path spare;
    part.for_each_within(sides, [&](const Facet& facet) {
      polygon.assign(facet.corners.begin(), facet.corners.end());
      std::ranges::for_each(sides,
                            [&](const HalfSpace& side) { clip_polygon(polygon, side, spare); });
      for (const Vector3& corner : polygon) {
        heights = hull(heights, {corner.z() - tolerance / 8, corner.z() + tolerance / 8});
      }
    });
    return heights;
  }

  /// Of those that are near the part everywhere, the one that misses its walls least; midway, if
  /// many miss none.
  static std::optional<double> common_height(const std::vector<LineEnd>& ends) {
    Range allowed;
    std::vector<double> limits;
    for (const LineEnd& end : ends) {
      allowed = common(allowed, end.near);
      limits.insert(limits.end(), {end.wall.lower, end.wall.upper});
    }
    if (allowed.width() < 0) {
      return std::nullopt;
    }
    std::ranges::sort(limits);
    const double median = (limits[ends.size() - 1] + limits[ends.size()]) / 2;
    return std::clamp(median, allowed.lower, allowed.upper);
  }

  static const LineEnd& before(const LineLoop& loop, std::size_t k) {
    return loop[(k + loop.size() - 1) % loop.size()];
  }

  /// One at each corner; or two, of the nearest heights, where the line must step.
  static std::vector<Slot> slots_of(const LineLoop& loop, Range LineEnd::*heights) {
    std::vector<Slot> slots;
    double place = 0;
    for (std::size_t k = 0; k < loop.size(); k += 2) {
      const double length = flat(loop[k + 1].point - loop[k].point).norm();
      const Range& from = before(loop, k).*heights;
      const Range both = common(from, loop[k].*heights);
      if (both.width() >= 0) {
        slots.push_back({place, both});
      } else {
        const auto [first, second] = from.upper == both.upper ? std::pair(both.upper, both.lower)
                                                              : std::pair(both.lower, both.upper);
        slots.insert(slots.end(),
                     {{place, {first, first}}, {place + 1e-3 * length, {second, second}}});
      }
      place += length;
    }
    return slots;
  }

  static double length_of(const LineLoop& loop) {
    double length = 0;
    for (std::size_t k = 0; k < loop.size(); k += 2) {
      length += flat(loop[k + 1].point - loop[k].point).norm();
    }
    return length;
  }

  /// From one height for each slot to one for each end.
  static std::vector<double> at_ends(const LineLoop& loop, Range LineEnd::*heights,
                                     const std::vector<double>& at_slots) {
    std::vector<double> result(loop.size());
    for (std::size_t k = 0, slot = 0; k < loop.size(); k += 2) {
      result[(k + loop.size() - 1) % loop.size()] = at_slots[slot];
      slot += common(before(loop, k).*heights, loop[k].*heights).width() < 0 ? 1U : 0U;
      result[k] = at_slots[slot++];
    }
    return result;
  }

  /// Along the walls themselves, unless the mesh's facets make that a much more ragged way.
  static std::vector<double> taut_heights(const LineLoop& loop) {
    const auto string_through = [&](Range LineEnd::*heights) {
      const std::vector<double> string = taut_loop(slots_of(loop, heights), length_of(loop));
      double climb = std::abs(string.back() - string.front());
      for (std::size_t k = 1; k < string.size(); ++k) {
        climb += std::abs(string[k] - string[k - 1]);
      }
      return std::pair(at_ends(loop, heights, string), climb);
    };
    const auto [exact, exact_climb] = string_through(&LineEnd::wall);
    const auto [loose, loose_climb] = string_through(&LineEnd::near);
    return exact_climb <= 1.5 * loose_climb ? exact : loose;
  }

  /// The middles of the slots, each averaged with those that are nearer than it is high.
  static std::vector<double> smooth_heights(const LineLoop& loop) {
    const std::vector<Slot> slots = slots_of(loop, &LineEnd::near);
    const double length = length_of(loop);
    const std::size_t count = slots.size();
    const auto distance = [&](std::size_t a, std::size_t b) {
      return std::abs(std::remainder(slots[a % count].place - slots[b % count].place, length));
    };
    std::vector<double> heights(count);
    for (std::size_t k = 0; k < count; ++k) {
      const Range& own = slots[k].heights;
      const double reach = std::min(2 * own.width(), length / 16);
      double sum = 0;
      double weights = 0;
      for (const std::size_t step : {std::size_t{1}, count - 1}) {
        for (std::size_t other = k; distance(k, other) < reach; other += step) {
          const double weight = square(1 - square(distance(k, other) / reach)) *
                                std::min(reach, distance(other, other + step));
          sum += weight * slots[other % count].heights.middle();
          weights += weight;
        }
      }
      heights[k] = std::clamp(weights > 0 ? sum / weights : own.middle(), own.lower, own.upper);
    }
    return at_ends(loop, &LineEnd::near, heights);
  }
};

}  // namespace sinew::detail::mould
