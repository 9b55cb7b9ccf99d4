#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/skeleton/detail/proximity.hpp"
#include "sinew/skeleton/detail/stretch_map.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew::detail {

/// Finds the simplex that a point belongs to: the nearest, counted in its own radii.
class SimplexOwners {
 public:
  struct Part {
    Simplex simplex;
    double first = 0;  ///< The radii at its ends.
    double last = 0;
    std::size_t name = 0;
  };

  struct Owner {
    std::size_t name = 0;
    double radius = 0;
    double distance = infinity;  ///< In radii.
  };

  explicit SimplexOwners(std::vector<Part> parts)
      : parts_(std::move(parts)),
        tree_(parts_, [](const Part& part) { return part.simplex.bounds(); }) {
    for (const Part& part : parts_) {
      largest_ = std::max({largest_, part.first, part.last});
    }
  }

  /// Parts are named by their primitives. A tapered sheet counts its least radius, and so does an
  /// oval. A primitive without a radius counts 1 / s.
  explicit SimplexOwners(const Skeleton& skeleton) : SimplexOwners(parts_of(skeleton)) {}

  [[nodiscard]] double largest_radius() const { return largest_; }

  [[nodiscard]] Owner of(const Vector3& point) const {
    Owner best{.radius = largest_};
    Ball reach{point, infinity};
    tree_.for_each_in_ball(reach, [&](std::size_t k) {
      const auto& [simplex, first, last, name] = parts_[k];
      const Vector3 foot = closest_point(simplex, point);
      const double share = first == last ? 0 : (foot - simplex[0]).norm() / simplex.measure();
      const double radius = std::lerp(first, last, share);
      if (const double distance = (foot - point).norm() / radius; distance < best.distance) {
        best = {name, radius, distance};
        reach.radius = distance * largest_;
      }
    });
    return best;
  }

 private:
  static std::vector<Part> parts_of(const Skeleton& skeleton) {
    std::vector<Part> parts;
    for (std::size_t name = 0; name < skeleton.size(); ++name) {
      const Style& style = skeleton[name].style;
      const Radii radii =
          (style.radius.empty() ? Radii(1 / style.s) : style.radius).times(thinning_of(style));
      const double least = *std::min_element(radii.begin(), radii.end());
      const auto cut = [&](const Primitive auto& shape) { return shape.simplices(0.1 * least); };
      const std::vector<Simplex> simplices = std::visit(cut, skeleton[name].shape);
      const auto count = static_cast<double>(simplices.size());
      const auto radius_at = [&](std::size_t k) {
        const double along = std::lerp(radii.front(), radii.back(), static_cast<double>(k) / count);
        return simplices.front().size() == 2 ? along : least;
      };
      for (std::size_t k = 0; k < simplices.size(); ++k) {
        parts.push_back({simplices[k], radius_at(k), radius_at(k + 1), name});
      }
    }
    return parts;
  }

  std::vector<Part> parts_;
  BoxTree tree_;
  double largest_ = 0;
};

}  // namespace sinew::detail
