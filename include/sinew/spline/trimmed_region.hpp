#pragma once

// Boost.Geometry 1.74 would print a note about a header that it includes itself.
#ifndef BOOST_ALLOW_DEPRECATED_HEADERS
#define BOOST_ALLOW_DEPRECATED_HEADERS
#endif

#include <algorithm>
#include <array>
#include <boost/geometry/algorithms/covered_by.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/geometries/ring.hpp>
#include <boost/geometry/strategies/cartesian/point_in_poly_winding.hpp>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/spline/refine.hpp"
#include "sinew/spline/trimmed.hpp"

namespace sinew {
namespace detail::trimming {

/// A polygon that winds round the origin as often as some curves wind round a point.
///
/// Only directions from the point matter. So a rational curve c counts as the polynomial
/// w (c - point), an arc whose control points lie to one side counts as its chord, and every corner
/// is moved onto the unit square, where the polygon test has all its precision.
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

  /// Closes the polygon, and starts a new one.
  bool surrounds() {
    ring_.push_back(ring_.front());
    const boost::geometry::strategy::within::cartesian_winding<> winding;
    const bool is_covered = boost::geometry::covered_by(Corner(0, 0), ring_, winding);
    ring_.clear();
    return is_covered;
  }

 private:
  using Corner = boost::geometry::model::d2::point_xy<double>;
  using Net = std::array<Vector3, max_degree + 1>;

  static constexpr int max_halvings = 52;

  void add_corner(const Vector3& offset) {
    const double size = std::max(std::abs(offset.x()), std::abs(offset.y()));
    ring_.emplace_back(size > 0 ? offset.x() / size : 0, size > 0 ? offset.y() / size : 0);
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
  boost::geometry::model::ring<Corner> ring_;
};

}  // namespace detail::trimming

/// The parameters that belong to a trimmed face. Its test follows the curves themselves, to
/// rounding, and not a polygon near them.
class TrimmedRegion {
 public:
  /// The curves from `begin` up to `end`.
  struct Loop {
    std::size_t begin = 0;
    std::size_t end = 0;
    Box bounds{};
  };

  /// Throws InputError if the face is not valid.
  explicit TrimmedRegion(const TrimmedFace& face) {
    face.validate();
    const Range u = face.surface.bases[0].domain();
    const Range v = face.surface.bases[1].domain();
    domain_ = Box(Vector3(u.lower, v.lower, 0), Vector3(u.upper, v.upper, 0));
    for (const TrimLoop& loop : face.loops) {
      add_loop(loop);
    }
  }

  /// On a trimming curve, either answer may be given.
  [[nodiscard]] bool contains(double u, double v) const {
    const Vector3 point(u, v, 0);
    if (loops_.empty()) {
      return domain_.contains(point);
    }
    detail::trimming::Outline outline(point);
    bool is_inside = false;
    for (const Loop& loop : loops_) {
      if (loop.bounds.contains(point)) {
        for (std::size_t k = loop.begin; k < loop.end; ++k) {
          outline.add(curves_[k], bounds_[k]);
        }
        is_inside = is_inside != outline.surrounds();
      }
    }
    return is_inside;
  }

  /// False only if the rectangle is all inside or all outside.
  [[nodiscard]] bool may_cut(const Range& u, const Range& v) const {
    const Box rectangle(Vector3(u.lower, v.lower, 0), Vector3(u.upper, v.upper, 0));
    return std::ranges::any_of(bounds_, [&](const Box& box) { return box.intersects(rectangle); });
  }

  /// The trimming curves as Bézier curves, with lines across their gaps.
  [[nodiscard]] const std::vector<NurbsCurve>& curves() const { return curves_; }
  [[nodiscard]] const std::vector<Loop>& loops() const { return loops_; }

 private:
  void add_loop(const TrimLoop& loop) {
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

  void add_curve(NurbsCurve bezier) {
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

  Box domain_;
  std::vector<Loop> loops_;
  std::vector<NurbsCurve> curves_;
  std::vector<Box> bounds_;
};

}  // namespace sinew
