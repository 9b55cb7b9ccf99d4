#pragma once

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Curve.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <vector>

#include "sinew/geometry/detail/nearest.hpp"
#include "sinew/interop/detail/occt/surface.hpp"

namespace sinew::detail::occt {

/// The Bézier curve on [0, 1] through points at given parameters: Newton's form, by Horner's rule
/// in the Bernstein basis.
inline NurbsCurve bezier_through(Path points, const std::vector<double>& at) {
  const std::size_t degree = points.size() - 1;
  for (std::size_t order = 1; order <= degree; ++order) {
    for (std::size_t k = degree; k >= order; --k) {
      points[k] = (points[k] - points[k - 1]) / (at[k] - at[k - order]);
    }
  }
  Path net = {points.back()};
  for (std::size_t n = 1; n <= degree; ++n) {
    const double root = at[degree - n];
    Path raised(n + 1, points[degree - n]);
    for (std::size_t k = 0; k < n; ++k) {
      raised[k] -= static_cast<double>(n - k) / static_cast<double>(n) * root * net[k];
      raised[k + 1] += static_cast<double>(k + 1) / static_cast<double>(n) * (1 - root) * net[k];
    }
    net = raised;
  }
  return {SplineBasis::bezier(degree), net};
}

/// An edge as curves in the parameters of a converted face.
struct Trace {
  std::vector<NurbsCurve> curves;  ///< In the edge's direction round the face.
  double gap = 0;                  ///< How far the edge in space lies from the face, as sampled.
};

/// Makes an edge's parameter curve anew, by projecting the edge onto the face and fitting that. The
/// old curve gives only the first guess, and the side of a seam: it is for other parameters, and
/// where a file has none, Open CASCADE's stand-in is coarse.
class EdgeTracer {
 public:
  /// `sheet` is placed as `face` is.
  static Trace trace(const TopoDS_Edge& edge, const TopoDS_Face& face, const Sheet& sheet,
                     double precision) {
    EdgeTracer tracer(edge, face, sheet, precision);
    const std::vector<double> breaks = tracer.breaks();
    if (!tracer.add_line(breaks)) {
      for (std::size_t k = 1; k < breaks.size(); ++k) {
        tracer.add_curves({breaks[k - 1], breaks[k]}, max_cuts);
      }
    }
    if (edge.Orientation() == TopAbs_REVERSED) {
      std::ranges::reverse(tracer.trace_.curves);
      for (NurbsCurve& curve : tracer.trace_.curves) {
        std::ranges::reverse(curve.points);
      }
    }
    return tracer.trace_;
  }

 private:
  static constexpr int degree = 7;
  static constexpr int max_cuts = 12;

  EdgeTracer(const TopoDS_Edge& edge, const TopoDS_Face& face, const Sheet& sheet, double precision)
      : sheet_(&sheet), precision_(precision) {
    old_ = BRep_Tool::CurveOnSurface(edge, face, range_.lower, range_.upper);
    if (old_.IsNull()) {
      throw InputError("one of its edges does not lie on it");
    }
    if (!BRep_Tool::Degenerated(edge)) {
      in_space_.emplace(edge);
    }
  }

  /// The parameters between which the edge is smooth.
  [[nodiscard]] std::vector<double> breaks() const {
    std::vector<double> found = {range_.lower};
    if (in_space_) {
      NCollection_Array1<double> all(1, in_space_->NbIntervals(GeomAbs_CN) + 1);
      in_space_->Intervals(all, GeomAbs_CN);
      for (int k = 2; k < all.Upper(); ++k) {
        if (found.back() < all(k) && all(k) < range_.upper) {
          found.push_back(all(k));
        }
      }
    }
    found.push_back(range_.upper);
    return found;
  }

  [[nodiscard]] Vector3 position(const Vector3& at) const {
    return sheet_->surface.at(at.x(), at.y());
  }

  /// Gauss and Newton's step towards a point; none at a pole, where the old curve knows best.
  [[nodiscard]] Vector3 step_towards(const Vector3& target, const Vector3& at) const {
    const NurbsSurface::Derivatives d = sheet_->surface.derivatives(at.x(), at.y(), 1);
    const Vector3 normal = d.u.cross(d.v);
    const Vector3 miss = target - d.point;
    const double u = miss.cross(d.v).dot(normal) / normal.squaredNorm();
    const double v = d.u.cross(miss).dot(normal) / normal.squaredNorm();
    const double width_u = sheet_->surface.bases[0].domain().width();
    const double width_v = sheet_->surface.bases[1].domain().width();
    const double reach_u = d.u.norm() * width_u;
    const double reach_v = d.v.norm() * width_v;
    const bool is_regular = std::min(reach_u, reach_v) > 1e-7 * std::max(reach_u, reach_v);
    const bool is_short = std::abs(u) < 0.1 * width_u && std::abs(v) < 0.1 * width_v;
    return is_regular && is_short ? Vector3(u, v, 0) : Vector3(0, 0, 0);
  }

  Vector3 project(double t) {
    const gp_Pnt2d guess = old_->Value(t);
    Vector3 at = sheet_->from_old(guess.X(), guess.Y());
    if (!in_space_) {
      return at;
    }
    const Vector3 target = to_vector(in_space_->Value(t));
    double distance = (position(at) - target).norm();
    for (int steps = 0; steps < 8 && distance > 1e-3 * precision_; ++steps) {
      const Vector3 next = at + step_towards(target, at);
      const double nearer = (position(next) - target).norm();
      if (!(nearer < distance)) {
        break;
      }
      at = next;
      distance = nearer;
    }
    trace_.gap = std::max(trace_.gap, distance);
    return at;
  }

  /// Adds the edge as one straight line, if it is that.
  bool add_line(const std::vector<double>& breaks) {
    constexpr int samples = 7;
    const Vector3 start = project(range_.lower);
    const Vector3 end = project(range_.upper);
    const Vector3 chord = end - start;
    for (std::size_t span = 1; span < breaks.size(); ++span) {
      for (int k = 0; k < samples; ++k) {
        const Vector3 at = project(std::lerp(breaks[span - 1], breaks[span], (k + 0.5) / samples));
        const double share = nearest_share(start, end, at);
        if (!((position(start + share * chord) - position(at)).norm() <= precision_)) {
          return false;
        }
      }
    }
    trace_.curves.push_back({SplineBasis::bezier(1), {start, end}});
    return true;
  }

  /// The knot spans of the surface in which a point of the edge lies.
  std::array<std::size_t, 2> spans_at(double t) {
    const Vector3 at = project(t);
    return {sheet_->surface.bases[0].span(at.x()), sheet_->surface.bases[1].span(at.y())};
  }

  /// Where the edge crosses a knot of the surface, and so is not smooth; else the middle.
  double best_cut(const Range& range) {
    Range around{std::lerp(range.lower, range.upper, 1e-3),
                 std::lerp(range.upper, range.lower, 1e-3)};
    const std::array<std::size_t, 2> first = spans_at(around.lower);
    const std::array<std::size_t, 2> last = spans_at(around.upper);
    const std::array<std::size_t, 2> middle = spans_at(range.middle());
    if (first == last || (middle != first && middle != last)) {
      return range.middle();
    }
    const bool is_in_first_half = middle != first;
    (is_in_first_half ? around.upper : around.lower) = range.middle();
    for (int halvings = 0; halvings < 24; ++halvings) {
      const bool is_beside_middle = spans_at(around.middle()) == middle;
      (is_beside_middle == is_in_first_half ? around.upper : around.lower) = around.middle();
    }
    return around.middle();
  }

  /// Interpolates at Chebyshev's points, and cuts in two while it misses between them.
  void add_curves(const Range& range, int cuts) {
    const auto node = [](double k) { return (1 - std::cos(std::numbers::pi * k / degree)) / 2; };
    const auto exact = [&](double s) { return project(std::lerp(range.lower, range.upper, s)); };
    std::vector<double> nodes;
    Path points;
    for (int k = 0; k <= degree; ++k) {
      nodes.push_back(node(k));
      points.push_back(exact(nodes.back()));
    }
    NurbsCurve curve = bezier_through(points, nodes);
    curve.points.back() = points.back();
    double error = 0;
    for (int k = 0; k < degree; ++k) {
      const double s = node(k + 0.5);
      error = std::max(error, (position(curve.at(s)) - position(exact(s))).norm());
    }
    // An edge that misses the face says nothing about it much finer than that.
    if (cuts > 0 && error > std::max(precision_, 0.01 * trace_.gap)) {
      const double cut = best_cut(range);
      add_curves({range.lower, cut}, cuts - 1);
      add_curves({cut, range.upper}, cuts - 1);
      return;
    }
    trace_.gap = std::max(trace_.gap, error);
    trace_.curves.push_back(curve);
  }

  const Sheet* sheet_;
  double precision_;
  Range range_;
  handle<Geom2d_Curve> old_;
  std::optional<BRepAdaptor_Curve> in_space_;
  Trace trace_;
};

}  // namespace sinew::detail::occt
