#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <vector>

#include "random.hpp"
#include "sinew/spline/refine.hpp"

namespace support {

/// The periodic B-spline on a control polygon, with knot spans of uneven widths, clamped.
inline sinew::NurbsCurve closed_curve(sinew::Path points, std::size_t degree, Random& random) {
  std::vector<double> widths(points.size());
  std::ranges::generate(widths, [&] { return random.uniform(0.6, 1.6); });
  sinew::NurbsCurve curve{{degree, {0}}, points};
  curve.points.insert(curve.points.end(), points.data(), points.data() + degree);
  for (std::size_t k = 0; k < curve.points.size() + degree; ++k) {
    curve.basis.knots.push_back(curve.basis.knots.back() + widths[k % widths.size()]);
  }
  return sinew::part_of(curve, {curve.basis.knots[degree], curve.basis.knots[curve.points.size()]});
}

/// Two random star-shaped curves with deep notches, one well within the other, and both wound up by
/// a twist that turns the notches into spiral pockets. Each has a degree from 1 to 5.
inline std::vector<sinew::NurbsCurve> curve_pair(std::uint64_t seed) {
  Random random(seed);
  const double twist = seed % 3 == 0 ? 0 : random.uniform(-1.2, 1.2);
  std::vector<sinew::NurbsCurve> curves;
  for (const sinew::Range& radii : {sinew::Range{1, 5}, sinew::Range{5.3, 9}}) {
    const std::size_t corners = 5 + random.below(14);
    const double wave = random.uniform(0, 1.2);
    sinew::Path star;
    for (std::size_t k = 0; k < corners; ++k) {
      const double turns =
          (static_cast<double>(k) + random.uniform(-0.3, 0.3)) / static_cast<double>(corners);
      star.emplace_back(2 * std::numbers::pi * turns,
                        std::lerp(radii.lower, radii.upper,
                                  k % 2 == 0 ? random.uniform(0.6, 1) : random.uniform(0, 0.7)),
                        0);
    }
    sinew::Path points;
    for (std::size_t k = 0; k < corners; ++k) {
      const sinew::Vector3 step = star[(k + 1) % corners] - star[k] +
                                  sinew::Vector3(k + 1 == corners ? 2 * std::numbers::pi : 0, 0, 0);
      const int parts = 1 + static_cast<int>(4 * step.x() + 10 * std::abs(twist * step.y()));
      for (int part = 0; part < parts; ++part) {
        const sinew::Vector3 polar = star[k] + 1.0 * part / parts * step;
        const double angle = polar.x() + twist * polar.y();
        points.emplace_back(polar.y() * std::cos(angle), polar.y() * std::sin(angle),
                            wave * std::sin(2 * angle + polar.y() / 2));
      }
    }
    if (random.below(2) == 0) {
      std::ranges::reverse(points);
    }
    const std::size_t degree = 1 + random.below(5);
    curves.push_back(closed_curve(points, degree, random));
  }
  return curves;
}

}  // namespace support
