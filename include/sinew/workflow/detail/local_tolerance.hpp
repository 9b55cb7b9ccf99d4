#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/mesh/surface.hpp"
#include "sinew/skeleton/detail/proximity.hpp"
#include "sinew/skeleton/detail/stretch_map.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew::detail::workflow {

/// The radius of the primitive that is nearest to a point, counted in its own radii. A tapered
/// sheet counts its least radius, and so does an oval.
class LocalRadius {
 public:
  explicit LocalRadius(const Skeleton& skeleton) {
    for (const Skeleton::Element& element : skeleton) {
      const Style& style = element.style;
      const Radii radii =
          (style.radius.empty() ? Radii(1 / style.s) : style.radius).times(thinning_of(style));
      const double least = *std::min_element(radii.begin(), radii.end());
      const auto cut = [&](const Primitive auto& shape) { return shape.simplices(0.1 * least); };
      const std::vector<Simplex> simplices = std::visit(cut, element.shape);
      const auto count = static_cast<double>(simplices.size());
      const auto radius_at = [&](std::size_t k) {
        const double along = std::lerp(radii.front(), radii.back(), static_cast<double>(k) / count);
        return simplices.front().size() == 2 ? along : least;
      };
      for (std::size_t k = 0; k < simplices.size(); ++k) {
        parts_.push_back({simplices[k], radius_at(k), radius_at(k + 1)});
        largest_ = std::max({largest_, radius_at(k), radius_at(k + 1)});
      }
    }
  }

  [[nodiscard]] double largest() const { return largest_; }

  [[nodiscard]] double at(const Vector3& point) const {
    double nearest = infinity;
    double found = largest_;
    for (const auto& [simplex, first, last] : parts_) {
      const Vector3 foot = closest_point(simplex, point);
      const double share = first == last ? 0 : (foot - simplex[0]).norm() / simplex.measure();
      const double radius = std::lerp(first, last, share);
      if (const double distance = (foot - point).norm() / radius; distance < nearest) {
        nearest = distance;
        found = radius;
      }
    }
    return found;
  }

 private:
  struct Part {
    Simplex simplex;
    double first = 0;  ///< The radii at its ends.
    double last = 0;
  };

  std::vector<Part> parts_;
  double largest_ = 0;
};

/// Holds a mesh to a share of the local radius.
inline void set_tolerance_share(MeshOptions& options, const Skeleton& skeleton, double share) {
  const LocalRadius radius(skeleton);
  options.tolerance = share * radius.largest();
  options.local_tolerance = [radius, share](const Vector3& at) { return share * radius.at(at); };
}

}  // namespace sinew::detail::workflow
