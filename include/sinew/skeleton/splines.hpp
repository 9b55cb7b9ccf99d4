#pragma once

#include <optional>
#include <vector>

#include "sinew/skeleton/chain.hpp"

namespace sinew {

/// A Bézier curve of 2 to 31 control points. A skeleton holds it as arcs and segments that share
/// their tangents wherever the curve has one.
struct Bezier {
  Path points;

  /// No point of the curve is farther than this from the links, nor any of theirs from it. The
  /// default is 1e-4 of the diagonal of the curve's box.
  std::optional<double> tolerance{};

  [[nodiscard]] std::vector<Link> links() const;
};

/// A B-spline curve, which a skeleton holds as it does a Bezier.
struct BSpline {
  int degree = 3;
  Path points;

  /// As many as the points plus the degree plus 1. By default they are evenly spaced and clamped,
  /// so that the curve runs from the first point to the last.
  std::vector<double> knots{};
  std::optional<double> tolerance{};

  [[nodiscard]] std::vector<Link> links() const;
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/skeleton/detail/splines.ipp"
#endif
