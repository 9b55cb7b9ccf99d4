#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/spline/detail/brep/sheet.hpp"
#include "sinew/spline/detail/knots.hpp"

namespace sinew::detail::brep {

inline bool is_corner(const Vector3& before, const Vector3& point, const Vector3& after) {
  return (point - before).normalized().dot((after - point).normalized()) < 0.7;
}

/// The curve along which two surfaces meet: a line or a circle if that is as near to both as the
/// mesh's vertices are, else a spline.
class EdgeCurve {
 public:
  BrepEdge edge;
  Path samples;  ///< Along it.
  double gap = 0;

  /// `chain` is the vertices of the mesh along it, with its two ends in their final places.
  EdgeCurve(Path chain, const std::array<const BrepSurface*, 2>& sides, const Part& part)
      : sides_(sides), reach_(0.9 * part.tolerance), chain_(std::move(chain)) {
    for (std::size_t k = 1; k + 1 < chain_.size(); ++k) {
      chain_[k] = onto_all(sides_, chain_[k], reach_);
    }
    near_ = 2 * std::max(part.exact, gap_of(chain_));
    if (!try_line() && !try_circle()) {
      fit_spline();
    }
    gap = gap_of(samples);
  }

 private:
  [[nodiscard]] double gap_of(const Path& points) const {
    double most = 0;
    for (const Vector3& point : points) {
      for (const BrepSurface* const side : sides_) {
        most = std::max(most, std::abs(offset_from(*side, point).distance));
      }
    }
    return most;
  }

  bool try_line() {
    const Vector3& from = chain_.front();
    const Vector3& to = chain_.back();
    samples = {from, (3 * from + to) / 4, (from + to) / 2, (from + 3 * to) / 4, to};
    return from != to && gap_of(samples) <= near_ &&
           std::ranges::all_of(chain_, [&](const Vector3& point) {
             return distance_to_segment(from, to, point) <= near_;
           });
  }

  bool try_circle() {
    Path points = chain_;
    if (points.size() == 2) {
      points.insert(points.begin() + 1, onto_all(sides_, (points[0] + points[1]) / 2, reach_));
    }
    const Vector3 axis = area_normal(points).normalized();
    const auto [centre, radius] = ball_through(flattened(points, axis));
    const auto is_on_it = [&, middle = centre, size = radius](const Vector3& point) {
      return std::hypot(axis.dot(point - middle), axis.cross(point - middle).norm() - size) <=
             near_;
    };
    if (!(radius < 100 * diameter(points)) || !std::ranges::all_of(points, is_on_it)) {
      return false;
    }
    const Vector3 first = axis.cross(points.front() - centre).normalized().cross(axis);
    const Vector3 last = points.back() - centre;
    double sweep = std::atan2(axis.cross(first).dot(last), first.dot(last));
    sweep += sweep <= 0 || points.front() == points.back() ? 2 * std::numbers::pi : 0;
    samples.clear();
    for (int k = 0; k <= 32; ++k) {
      const double angle = sweep * k / 32;
      samples.emplace_back(
          centre + radius * (std::cos(angle) * first + std::sin(angle) * axis.cross(first)));
    }
    if (gap_of(samples) > near_) {
      return false;
    }
    edge.circle = {centre, axis, radius};
    return true;
  }

  /// Puts a point between each two, on the surfaces. On a smooth chain it starts from an arc.
  void subdivide(bool is_smooth) {
    const auto tangent = [&](std::size_t k) -> Vector3 {
      const Vector3 a = chain_[k] - chain_[k - 1];
      const Vector3 b = chain_[k + 1] - chain_[k];
      return (b.norm() * a.normalized() + a.norm() * b.normalized()).normalized();
    };
    Path finer = {chain_[0]};
    for (std::size_t k = 1; k < chain_.size(); ++k) {
      const Vector3 side = chain_[k] - chain_[k - 1];
      const Vector3 leaving = k > 1 ? Vector3(tangent(k - 1) - side.normalized()) : Vector3::Zero();
      const Vector3 arriving =
          k + 1 < chain_.size() ? Vector3(side.normalized() - tangent(k)) : Vector3::Zero();
      Vector3 bulge = side.norm() / (k > 1 && k + 1 < chain_.size() ? 8 : 4) * (leaving + arriving);
      bulge *= is_smooth ? std::min(1.0, reach_ / 2 / bulge.norm()) : 0;
      finer.insert(finer.end(),
                   {onto_all(sides_, chain_[k] - side / 2 + bulge, reach_), chain_[k]});
    }
    chain_ = std::move(finer);
  }

  /// A cubic by least squares. A border that zigzags along the triangles stays a polygon.
  void fit_spline() {
    bool is_smooth = true;
    for (std::size_t k = 2; k < chain_.size(); ++k) {
      is_smooth = is_smooth && !is_corner(chain_[k - 2], chain_[k - 1], chain_[k]);
    }
    subdivide(is_smooth);
    if (is_smooth) {
      subdivide(true);
    }
    std::vector<double> places = {0};
    for (std::size_t k = 1; k < chain_.size(); ++k) {
      places.push_back(places.back() + (chain_[k] - chain_[k - 1]).norm() + 1e-3 * near_);
    }
    NurbsCurve curve{{1, places}, chain_};
    curve.basis.knots.insert(curve.basis.knots.begin(), 0);
    curve.basis.knots.push_back(places.back());
    samples = samples_of(curve);
    const double allowed = std::max(near_, gap_of(samples));
    for (std::size_t spans = 1; is_smooth && spans < chain_.size(); spans += spans / 2 + 1) {
      NurbsCurve smooth = cubic(places, spans);
      double miss = 0;
      for (std::size_t k = 0; k < chain_.size(); ++k) {
        miss = std::max(miss, (smooth.at(places[k]) - chain_[k]).norm());
      }
      if (miss <= allowed && gap_of(samples_of(smooth)) <= 1.5 * allowed) {
        curve = std::move(smooth);
        samples = samples_of(curve);
        break;
      }
    }
    edge.spline = std::move(curve);
  }

  static Path samples_of(const NurbsCurve& curve) {
    Path points;
    for (const double t : divided(curve.basis, 2 * curve.basis.degree)) {
      points.push_back(curve.at(t));
    }
    return points;
  }

  /// Each span has about as many points of the chain.
  [[nodiscard]] NurbsCurve cubic(const std::vector<double>& places, std::size_t spans) const {
    NurbsCurve curve{even_cubic({0, places.back()}, spans), {}};
    for (std::size_t k = 1; k < spans; ++k) {
      curve.basis.knots[3 + k] = places[k * (places.size() - 1) / spans];
    }
    SparseRows rows(curve.basis.size());
    for (std::size_t k = 0; k < places.size(); ++k) {
      const SplineBasis::Sample at = curve.basis.at(places[k]);
      const auto& shares = at.values[0];
      rows.add({{at.first, shares[0]},
                {at.first + 1, shares[1]},
                {at.first + 2, shares[2]},
                {at.first + 3, shares[3]}},
               chain_[k] - chain_[0], k % (places.size() - 1) == 0 ? 1e3 : 1);
    }
    for (std::size_t k = 0; k < curve.basis.size(); ++k) {
      rows.add_bending(curve.basis, k, k, 1, 1e-3);
    }
    curve.points = rows.least_squares();
    std::ranges::for_each(curve.points, [&](Vector3& point) { point += chain_[0]; });
    curve.points.front() = chain_.front();
    curve.points.back() = chain_.back();
    return curve;
  }

  std::array<const BrepSurface*, 2> sides_;
  double reach_;
  Path chain_;
  double near_ = 0;
};

}  // namespace sinew::detail::brep
