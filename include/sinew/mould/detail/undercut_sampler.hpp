#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "sinew/geometry/detail/spread.hpp"
#include "sinew/geometry/detail/triangle_tree.hpp"

namespace sinew::detail::mould {

/// A quick estimate of the undercuts, to compare pulls by. It looks for the part both above and
/// below points that are spread evenly over the surface, a tolerance outside it.
class UndercutSampler {
 public:
  UndercutSampler(const Mesh& part, double tolerance) : tree_(part), tolerance_(tolerance) {
    for (std::size_t k = 0; k < part.triangles.size(); ++k) {
      share_ += facet_of(part, k).area() / count;
    }
    double area = 0;
    for (std::size_t k = 0; k < part.triangles.size(); ++k) {
      const Facet facet = facet_of(part, k);
      area += facet.area();
      while ((static_cast<double>(points_.size()) + 0.5) * share_ < area) {
        Vector3 place = spread_point(points_.size());
        place = place.x() + place.y() > 1 ? Vector3(Vector3::Ones() - place) : place;
        points_.emplace_back(facet.corners[0] + place.x() * facet.side(0) -
                             place.y() * facet.side(2) + tolerance * facet.normal);
      }
    }
  }

  /// The area that is undercut. It takes more and more of the points, until that is known to about
  /// a tenth, or is clearly more than `enough`.
  [[nodiscard]] double area(const Vector3& pull, double enough) const {
    constexpr std::size_t rounds = 149;
    double hits = 0;
    double weight = 0;  // Of a hit.
    for (std::size_t round = 0; round < rounds; ++round) {
      for (std::size_t k = 92 * round % rounds; k < points_.size(); k += rounds) {
        hits += is_trapped(points_[k], pull) ? 1 : 0;
      }
      weight = share_ * rounds / static_cast<double>(round + 1);
      if (hits > 100 || (hits - 1.5 * std::sqrt(hits)) * weight > enough) {
        break;
      }
    }
    return hits * weight;
  }

 private:
  static constexpr double count = 30000;

  /// Not if air that a half reaches is just beside it, as under an overhang that would be pared.
  [[nodiscard]] bool is_trapped(const Vector3& point, const Vector3& pull) const {
    if (!first_hit(point, pull).second || !first_hit(point, -pull).second) {
      return false;
    }
    const Vector3 u = 1.5 * tolerance_ * pull.unitOrthogonal();
    const Vector3 v = pull.cross(u);
    return std::ranges::all_of(Path{point + u, point - u, point + v, point - v},
                               [&](const Vector3& beside) {
                                 return first_hit(beside, pull).first < infinity &&
                                        first_hit(beside, -pull).first < infinity;
                               });
  }

  /// How far a ray goes until it meets the part, and whether it does so from outside.
  [[nodiscard]] std::pair<double, bool> first_hit(const Vector3& from, const Vector3& way) const {
    std::pair<double, bool> nearest(infinity, false);
    tree_.for_each_hit(from, way, infinity, [&](const Facet& facet, double distance) {
      nearest = std::min(nearest, {distance, facet.normal.dot(way) < 0});
    });
    return nearest;
  }

  TriangleTree tree_;
  double tolerance_;
  Path points_;
  double share_ = 0;  ///< The area for which each stands.
};

}  // namespace sinew::detail::mould
