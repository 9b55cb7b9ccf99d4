#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/mould/detail/openings.hpp"

namespace sinew::detail::mould {

/// Points just within the corners of the first of some gaps, at the floor and the ceiling.
inline Path points_within(const std::vector<const AirGap*>& gaps, double inset) {
  Path points;
  for (std::size_t k = 0; k < gaps.size(); k += 1 + k / 64) {
    const Vector3 centre = mean_point(gaps[k]->roof);
    for (const Vector3& corner : gaps[k]->roof) {
      const double share = std::min(1.0, inset / plan_width(gaps[k]->roof));
      const Vector3 place = corner + share * (centre - corner);
      const Range span = gaps[k]->span(place);
      const double low = span.lower + inset / gaps[k]->floor.normal.z();
      const double high = span.upper + inset / gaps[k]->ceiling.normal.z();
      if (low < high) {
        points.insert(points.end(), {raised(place, low), raised(place, high)});
      }
    }
  }
  return points;
}

/// Out through the openings; along the line that the floors and ceilings follow best; along the
/// gaps' sides; then all round, the level ones first.
inline Path core_directions(const std::vector<const AirGap*>& gaps, const Openings& openings) {
  Path ways;
  Path sides;
  Matrix3 spread = Matrix3::Zero();
  for (std::size_t k = 0; k < gaps.size(); ++k) {
    const AirGap& gap = *gaps[k];
    for (const Vector3& normal : {gap.floor.normal, gap.ceiling.normal}) {
      spread.noalias() += plan_area(gap.roof) * normal * normal.transpose();
    }
    const auto* const opening =
        k < 8 ? openings.nearest(gap.middle(mean_point(gap.roof))) : nullptr;
    if (opening != nullptr) {
      ways.push_back(left_of(opening->to - opening->from).normalized());
      for (std::size_t side = 1; side < gap.roof.size(); ++side) {
        const Vector3 way = (gap.roof[side] - gap.roof[side - 1]).normalized();
        sides.insert(sides.end(), {way, -way});
      }
    }
  }
  const Vector3 axis = principal_ways(spread).col(0);
  ways.insert(ways.end(), {axis, -axis});
  ways.insert(ways.end(), sides.begin(), sides.end());
  std::ranges::copy(circle_of(Vector3::Zero(), 1), std::back_inserter(ways));
  for (const Vector3& way : hemisphere(200)) {
    ways.insert(ways.end(), {way, -way});
  }
  return ways;
}

/// The first direction in which rays from within the gaps of one undercut all leave the part. The
/// largest gaps must come first. It is a search by samples.
inline std::optional<Vector3> side_core(const std::vector<const AirGap*>& gaps,
                                        const Openings& openings, const TriangleTree& part,
                                        double tolerance) {
  Path points = points_within(gaps, tolerance / 4);
  points.push_back(gaps[0]->middle(mean_point(gaps[0]->roof)));
  for (const Vector3& way : core_directions(gaps, openings)) {
    const auto blocked = std::ranges::find_if(points, [&](const Vector3& point) {
      bool is_hit = false;
      part.for_each_hit(point, way, infinity, [&](const Facet&, double) { is_hit = true; });
      return is_hit;
    });
    if (blocked == points.end()) {
      return way;
    }
    std::iter_swap(points.begin(), blocked);  // It is likely to block the next one too.
  }
  return std::nullopt;
}

}  // namespace sinew::detail::mould
