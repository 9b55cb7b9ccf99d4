#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>
#include <variant>
#include <vector>

#include "sinew/core/detail/gauss.hpp"
#include "sinew/field/detail/cauchy/piece.hpp"
#include "sinew/field/detail/tree/cluster_tree.hpp"
#include "sinew/field/integral.hpp"

namespace sinew::detail {

/// A source whose field is strength / (width² + r²)².
struct PointSource {
  Vector3 position;
  double width = 0;
  double strength = 0;
};

/// Stands point sources in for pieces. They have a piece's moments up to degree 8 in the position
/// and the width: exactly, or for an arc to rounding.
class PointSources {
 public:
  /// Appends the piece's sources, and returns where it lies.
  TermCluster add(const CauchyPiece& piece) {
    const Box bounds = std::visit(
        [&](const Primitive auto& shape) { return this->add(shape, piece.sizing); }, piece.shape);
    return {bounds, piece.sizing.widths()};
  }

  [[nodiscard]] const std::vector<PointSource>& all() const { return sources_; }

 private:
  void push(const Vector3& position, double width, double measure, const Sizing& sizing) {
    sources_.push_back(
        {position, width, sizing.gain * measure * std::pow(width, 4 - sizing.dimension)});
  }

  Box add(const Point& point, const Sizing& sizing) {
    push(point.position, sizing.width[0], 1, sizing);
    return Box(point.position);
  }

  /// The strength adds three degrees along a taper, which makes 11.
  Box add(const Segment& segment, const Sizing& sizing) {
    for (const auto& [t, weight] : gauss_rule<6>()) {
      push(segment.a + t * (segment.b - segment.a), std::lerp(sizing.width[0], sizing.width[1], t),
           weight * segment.length(), sizing);
    }
    return Box(segment.a).extend(segment.b);
  }

  /// A square's rule, with one side drawn together. That adds one degree.
  Box add(const Triangle& triangle, const Sizing& sizing) {
    const Simplex simplex{triangle.a, triangle.b, triangle.c};
    for (const auto& [u, u_weight] : gauss_rule<6>()) {
      for (const auto& [v, v_weight] : gauss_rule<6>()) {
        push(triangle.a + u * (triangle.b - triangle.a + v * (triangle.c - triangle.b)),
             sizing.width[0], 2 * u * u_weight * v_weight * simplex.measure(), sizing);
      }
    }
    return simplex.bounds();
  }

  Box add(const Arc& arc, const Sizing& sizing) { return add_turning(arc.frame(), sizing); }
  Box add(const Circle& circle, const Sizing& sizing) {
    return add_turning(circle.frame(), sizing);
  }

  /// Ten points on each panel, which turns by at most 30°.
  Box add_turning(const ArcFrame& arc, const Sizing& sizing) {
    const double panels = 1 + std::floor(arc.curvature * arc.extent / (std::numbers::pi / 6));
    const double step = arc.extent / panels;
    Box bounds;
    for (int panel = 0; panel < static_cast<int>(panels); ++panel) {
      for (const auto& [position, weight] : gauss_rule<10>()) {
        const double t = (panel + position) / panels;
        push(arc.at(t * arc.extent), std::lerp(sizing.width[0], sizing.width[1], t), weight * step,
             sizing);
      }
      bounds.extend(Ball{arc.at((panel + 0.5) * step), step / 2}.bounds());
    }
    return bounds;
  }

  std::vector<PointSource> sources_;
};

}  // namespace sinew::detail
