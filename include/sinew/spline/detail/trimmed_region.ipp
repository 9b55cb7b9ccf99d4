#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/spline/refine.hpp"
#include "sinew/spline/trimmed_region.hpp"

namespace sinew {

namespace detail::trimming {

/// Counts how often a closed chain of curves winds round a point.
///
/// Only directions from the point matter. So a rational curve c counts as the polynomial
/// w (c - point), and an arc whose control points lie to one side counts as its chord.
class Outline {
 public:
  explicit Outline(Vector3 point) : point_(std::move(point)) {}

  void add(const NurbsCurve& bezier, const Box& bounds) {
    if (bezier.basis.degree == 1 || !bounds.contains(point_)) {
      add_corner(bezier.points.front() - point_);
      add_corner(bezier.points.back() - point_);
      return;
    }
    Net net;
    for (std::size_t k = 0; k < bezier.points.size(); ++k) {
      net[k] = (bezier.weights.empty() ? 1 : bezier.weights[k]) * (bezier.points[k] - point_);
    }
    add_arc({net.data(), bezier.points.size()}, max_halvings);
  }

  /// Closes the chain. One that passes through the point surrounds it.
  bool surrounds() {
    add_corner(first_.value_or(last_));
    return winding_ != 0 || touches_;
  }

 private:
  using Net = std::array<Vector3, max_degree + 1>;

  static constexpr int max_halvings = 52;

  void add_corner(const Vector3& offset) {
    if (first_) {
      const double turn = last_.x() * offset.y() - last_.y() * offset.x();
      winding_ += last_.y() <= 0 && offset.y() > 0 && turn > 0 ? 1 : 0;
      winding_ -= last_.y() > 0 && offset.y() <= 0 && turn < 0 ? 1 : 0;
      touches_ = touches_ || (turn == 0 && last_.dot(offset) <= 0);
    } else {
      first_ = offset;
    }
    last_ = offset;
  }

  /// Halves by de Casteljau's rule, which leaves the second half in `net`.
  void add_arc(std::span<Vector3> net, int halvings) {
    Box bounds;
    for (const Vector3& point : net) {
      bounds.extend(point);
    }
    if (halvings == 0 || !bounds.contains(Vector3::Zero()) || bounds.min() == bounds.max()) {
      add_corner(net.front());
      add_corner(net.back());
      return;
    }
    Net first;
    for (std::size_t level = 0; level < net.size(); ++level) {
      first[level] = net.front();
      for (std::size_t k = 1; k < net.size() - level; ++k) {
        net[k - 1] = (net[k - 1] + net[k]) / 2;
      }
    }
    add_arc({first.data(), net.size()}, halvings - 1);
    add_arc(net, halvings - 1);
  }

  Vector3 point_;
  std::optional<Vector3> first_;
  Vector3 last_ = Vector3::Zero();
  int winding_ = 0;
  bool touches_ = false;
};

}  // namespace detail::trimming

SINEW_INLINE TrimmedRegion::TrimmedRegion(const TrimmedFace& face) {
  face.validate();
  const Range u = face.surface.bases[0].domain();
  const Range v = face.surface.bases[1].domain();
  domain_ = Box(Vector3(u.lower, v.lower, 0), Vector3(u.upper, v.upper, 0));
  for (const TrimLoop& loop : face.loops) {
    add_loop(loop);
  }
}

SINEW_INLINE bool TrimmedRegion::contains(double u, double v) const {
  const Vector3 point(u, v, 0);
  if (loops_.empty()) {
    return domain_.contains(point);
  }
  bool is_inside = false;
  for (const Loop& loop : loops_) {
    if (loop.bounds.contains(point)) {
      detail::trimming::Outline outline(point);
      for (std::size_t k = loop.begin; k < loop.end; ++k) {
        outline.add(curves_[k], bounds_[k]);
      }
      is_inside = is_inside != outline.surrounds();
    }
  }
  return is_inside;
}

SINEW_INLINE bool TrimmedRegion::may_cut(const Range& u, const Range& v) const {
  const Box rectangle(Vector3(u.lower, v.lower, 0), Vector3(u.upper, v.upper, 0));
  return std::ranges::any_of(bounds_, [&](const Box& box) { return box.intersects(rectangle); });
}

SINEW_INLINE void TrimmedRegion::add_loop(const TrimLoop& loop) {
  loops_.push_back({.begin = curves_.size()});
  Vector3 reached = loop.back().points.back();
  for (const NurbsCurve& curve : loop) {
    const Vector3 gap = (curve.points.front() - reached).cwiseAbs() - 1e-12 * domain_.sizes();
    if (gap.x() > 0 || gap.y() > 0) {
      add_curve({SplineBasis::bezier(1), {reached, curve.points.front()}});
    }
    const std::vector<double> breaks = curve.basis.breaks();
    for (std::size_t k = 1; k < breaks.size(); ++k) {
      add_curve(breaks.size() == 2 ? curve : part_of(curve, {breaks[k - 1], breaks[k]}));
    }
    reached = curve.points.back();
  }
  loops_.back().end = curves_.size();
}

SINEW_INLINE void TrimmedRegion::add_curve(NurbsCurve bezier) {
  Box bounds;
  for (Vector3& point : bezier.points) {
    point.z() = 0;
    bounds.extend(point);
  }
  bezier.basis = SplineBasis::bezier(bezier.basis.degree);
  loops_.back().bounds.extend(bounds);
  bounds_.push_back(bounds);
  curves_.push_back(std::move(bezier));
}

}  // namespace sinew
