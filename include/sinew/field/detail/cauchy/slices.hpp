#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "sinew/core/detail/gauss.hpp"
#include "sinew/field/detail/cauchy/piece.hpp"
#include "sinew/field/detail/radial/wedge_term.hpp"

namespace sinew::detail {

/// Adds the segments of a Gauss rule over a wedge's slices, each of which has one width. Returns
/// how far, in widths, they would have to move to be as wrong as that rule can be.
///
/// Along a ray from the apex, the offset in widths p has dp/dt = -(e + w' p) / w, for the ray's
/// span e. On the Bernstein ellipse with ρ = 4 about a panel, it then moves by at most 0.4 √(1 +
/// p²). So the integrand is at most 135 times its mean on the panel, and each derivative at most 45
/// times the one before it. With 14 nodes the error is 3.2e-17 times that.
inline double add_slices(std::vector<CauchyPiece>& pieces, const WedgeTerm& wedge) {
  const Vector3& apex = wedge.corners[0];
  const Vector3 left = wedge.corners[1] - apex;
  const Vector3 right = wedge.corners[2] - apex;
  const double widening = wedge.base_width - wedge.apex_width;
  const double speed = std::hypot(std::max(left.norm(), right.norm()), widening);
  const double height = 2 * wedge.corners.measure() / (right - left).norm();
  const auto width = [&](double t) { return std::lerp(wedge.apex_width, wedge.base_width, t); };
  for (double from = 0; from < 1;) {
    // The width can fall for 3.125 half-panels before the ellipse ends.
    const double half = 0.4 * width(from) / (2.125 * speed + 1.25 * std::abs(widening));
    const double to = std::min(from + std::max(2 * half, epsilon), 1.0);
    for (const GaussNode& node : gauss_rule<14>()) {
      const double t = from + (to - from) * node.position;
      const Segment slice{apex + t * left, apex + t * right};
      const double w = width(t);
      if (slice.a != slice.b) {
        pieces.push_back(
            {slice, {{w, w, w}, wedge.gain * height * (to - from) * node.weight / w, 1}});
      }
    }
    from = to;
  }
  return 3e-13 + 4 * epsilon * (apex.norm() + speed) / std::min(width(0), width(1));
}

}  // namespace sinew::detail
