#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/polygon.hpp"

namespace sinew::detail {

/// Cuts a polygon of three or more corners into triangles, as seen along its mean normal. It need
/// not be convex, and may touch itself, as where a slit leads to a hole.
///
/// A corner is tried again only when a neighbour has gone, and then last of all. So each round
/// takes every other corner, and few triangles are long.
class EarClipper {
 public:
  using Corners = std::array<std::size_t, 3>;

  explicit EarClipper(std::vector<Vector3> points)
      : points_(std::move(points)),
        before_(points_.size()),
        after_(points_.size()),
        turns_(points_.size()) {
    const std::size_t size = points_.size();
    const Vector3 origin = points_.front();
    const Vector3 normal = area_normal(points_).normalized();
    const Vector3 first = normal.isZero(0) ? normal : normal.unitOrthogonal();
    for (std::size_t k = 0; k < size; ++k) {
      before_[k] = (k + size - 1) % size;
      after_[k] = (k + 1) % size;
      const Vector3 offset = points_[k] - origin;
      points_[k] = {offset.dot(first), offset.dot(normal.cross(first)), 0};
    }
    for (std::size_t k = 0; k < size; ++k) {
      dents_.insert(dents_.end(), is_convex(k) ? 0 : 1, k);
    }
    tree_ = BoxTree(dents_, [&](std::size_t dent) { return points_[dent]; });
    clip_all();
  }

  /// Positions in the list of points. There are two fewer triangles than points.
  [[nodiscard]] const std::vector<Corners>& triangles() const { return triangles_; }

 private:
  /// The sine of an angle that counts as straight.
  static constexpr double straight = 1e-9;

  /// 1 if the path a, b, c turns left, -1 if right, 0 if neither.
  [[nodiscard]] static int turn(const Vector3& a, const Vector3& b, const Vector3& c) {
    const Vector3 first = b - a;
    const Vector3 second = c - b;
    const double area = first.x() * second.y() - first.y() * second.x();
    if (square(area) <= square(straight) * first.squaredNorm() * second.squaredNorm()) {
      return 0;
    }
    return area > 0 ? 1 : -1;
  }

  /// Whether some of a box is not to the right of the way from a to b.
  [[nodiscard]] static bool reaches_left(const Vector3& a, const Vector3& b, const Box& box) {
    const Vector3 corner((b.y() < a.y() ? box.max() : box.min()).x(),
                         (b.x() > a.x() ? box.max() : box.min()).y(), 0);
    return turn(a, b, corner) >= 0;
  }

  [[nodiscard]] bool is_convex(std::size_t k) const {
    return turn(points_[before_[k]], points_[k], points_[after_[k]]) > 0;
  }

  [[nodiscard]] bool is_ear(std::size_t k) const {
    const Vector3& a = points_[before_[k]];
    const Vector3& b = points_[k];
    const Vector3& c = points_[after_[k]];
    if (a == b || b == c) {
      return true;
    }
    bool is_clear = is_convex(k);
    const Box bounds = padded(Box(a).extend(b).extend(c), straight * (c - a).norm());
    const auto meets = [&](const Box& box) {
      return is_clear && box.intersects(bounds) && reaches_left(a, b, box) &&
             reaches_left(b, c, box) && reaches_left(c, a, box);
    };
    tree_.for_each_where(meets, [&](std::size_t number) {
      const Vector3& dent = points_[dents_[number]];
      is_clear = turns_[dents_[number]] == gone || dent == a || dent == b || dent == c;
    });
    return is_clear;
  }

  void enqueue(std::size_t k) {
    turns_[k] = queue_.size();
    queue_.push_back(k);
  }

  void clip(std::size_t k) {
    triangles_.push_back({before_[k], k, after_[k]});
    after_[before_[k]] = after_[k];
    before_[after_[k]] = before_[k];
    turns_[k] = gone;
    enqueue(after_[k]);
    enqueue(before_[k]);
  }

  /// Returns whether it clipped any.
  bool clip_round(std::size_t start, bool takes_any) {
    const std::size_t count = triangles_.size();
    queue_.clear();
    for (std::size_t k = start; queue_.empty() || k != start; k = after_[k]) {
      enqueue(k);
    }
    for (std::size_t next = 0; next < queue_.size() && !is_done(); ++next) {
      const std::size_t k = queue_[next];
      if (turns_[k] == next &&
          (takes_any || triangles_.size() + 3 == points_.size() || is_ear(k))) {
        clip(k);
      }
    }
    return triangles_.size() > count;
  }

  [[nodiscard]] bool is_done() const { return triangles_.size() + 2 >= points_.size(); }

  /// Only a polygon that is flat, or touches or crosses itself, needs more than one round. One that
  /// runs out of ears has the rest of its corners clipped as they come.
  void clip_all() {
    constexpr int most_rounds = 64;
    bool has_ears = true;
    for (int round = 0; !is_done(); ++round) {
      has_ears = clip_round(triangles_.empty() ? 1 : triangles_.back()[2],
                            !has_ears || round > most_rounds);
    }
  }

  static constexpr std::size_t gone = ~std::size_t{0};

  std::vector<Vector3> points_;  ///< In their plane.
  std::vector<std::size_t> before_;
  std::vector<std::size_t> after_;
  std::vector<std::size_t> turns_;  ///< Each corner's latest place in the queue, or `gone`.
  std::vector<std::size_t> queue_;
  std::vector<std::size_t> dents_;  ///< Only a corner that is not convex can spoil an ear.
  BoxTree tree_;
  std::vector<Corners> triangles_;
};

}  // namespace sinew::detail
