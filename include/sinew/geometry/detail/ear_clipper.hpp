#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/polygon.hpp"

namespace sinew::detail {

/// Cuts a polygon of three or more corners into triangles, as seen along its mean normal. It need
/// not be convex, and may touch itself, as where a slit leads to a hole.
class EarClipper {
 public:
  using Corners = std::array<std::size_t, 3>;

  explicit EarClipper(std::vector<Vector3> points)
      : points_(std::move(points)), before_(points_.size()), after_(points_.size()) {
    const std::size_t size = points_.size();
    for (std::size_t k = 0; k < size; ++k) {
      before_[k] = (k + size - 1) % size;
      after_[k] = (k + 1) % size;
    }
    normal_ = area_normal(points_).normalized();
    for (std::size_t k = 0; k < size; ++k) {
      if (!is_convex(k)) {
        dents_.push_back(k);
      }
    }
    clip_all();
  }

  /// Positions in the list of points. There are two fewer triangles than points.
  [[nodiscard]] const std::vector<Corners>& triangles() const { return triangles_; }

 private:
  /// The sine of an angle that counts as straight.
  static constexpr double straight = 1e-9;

  /// 1 if the path a, b, c turns left, -1 if right, 0 if neither.
  [[nodiscard]] int turn(std::size_t a, std::size_t b, std::size_t c) const {
    const Vector3 first = points_[b] - points_[a];
    const Vector3 second = points_[c] - points_[b];
    const double area = first.cross(second).dot(normal_);
    if (square(area) <= square(straight) * first.squaredNorm() * second.squaredNorm()) {
      return 0;
    }
    return area > 0 ? 1 : -1;
  }

  [[nodiscard]] bool is_convex(std::size_t k) const { return turn(before_[k], k, after_[k]) > 0; }

  [[nodiscard]] bool is_ear(std::size_t b) const {
    const std::size_t a = before_[b];
    const std::size_t c = after_[b];
    if (points_[a] == points_[b] || points_[b] == points_[c]) {
      return true;
    }
    const auto intrudes = [&](std::size_t dent) {
      const Vector3& point = points_[dent];
      const bool is_corner = point == points_[a] || point == points_[b] || point == points_[c];
      return !is_corner && turn(a, b, dent) >= 0 && turn(b, c, dent) >= 0 && turn(c, a, dent) >= 0;
    };
    return is_convex(b) && std::none_of(dents_.begin(), dents_.end(), intrudes);
  }

  void clip(std::size_t k) {
    triangles_.push_back({before_[k], k, after_[k]});
    after_[before_[k]] = after_[k];
    before_[after_[k]] = before_[k];
    std::erase(dents_, k);
  }

  void clip_all() {
    std::size_t at = 1;
    std::size_t misses = 0;
    // Only a polygon that is flat or crosses itself runs out of ears; the rest of it becomes a fan.
    bool has_ears = true;
    for (std::size_t left = points_.size(); left > 2; at = after_[at]) {
      has_ears = has_ears && misses < left;
      if (left == 3 || !has_ears || is_ear(at)) {
        clip(at);
        --left;
        misses = 0;
      } else {
        ++misses;
      }
    }
  }

  std::vector<Vector3> points_;
  std::vector<std::size_t> before_;
  std::vector<std::size_t> after_;
  std::vector<std::size_t> dents_;  ///< Only a corner that is not convex can spoil an ear.
  std::vector<Corners> triangles_;
  Vector3 normal_ = Vector3::Zero();
};

}  // namespace sinew::detail
