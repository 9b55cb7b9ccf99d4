#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// The function slope · x + (bend[0] x₀² + 2 twist x₀ x₁ + bend[1] x₁²) / 2.
struct Quadratic {
  using Point = std::array<double, 2>;

  Point slope{};
  Point bend{};
  double twist = 0;

  [[nodiscard]] double at(const Point& x) const {
    return x[0] * (slope[0] + bend[0] * x[0] / 2 + twist * x[1]) +
           x[1] * (slope[1] + bend[1] * x[1] / 2);
  }

  [[nodiscard]] double determinant() const { return bend[0] * bend[1] - square(twist); }
  [[nodiscard]] bool is_convex() const { return bend[0] > 0 && determinant() > 0; }

  /// Its lowest point in a rectangle round the origin, whether or not it is convex.
  [[nodiscard]] Point lowest_in(const std::array<Range, 2>& box) const {
    if (is_convex()) {
      const Point newton = {(twist * slope[1] - bend[1] * slope[0]) / determinant(),
                            (twist * slope[0] - bend[0] * slope[1]) / determinant()};
      if (box[0].contains(newton[0]) && box[1].contains(newton[1])) {
        return newton;
      }
    }
    Point best{};
    for (std::size_t fixed = 0; fixed < 2; ++fixed) {
      for (const double side : {box[fixed].lower, box[fixed].upper}) {
        const std::size_t free = 1 - fixed;
        Point x{};
        x[fixed] = side;
        x[free] = lowest_along(slope[free] + twist * side, bend[free], box[free]);
        best = at(x) < at(best) ? x : best;
      }
    }
    return best;
  }

 private:
  static double lowest_along(double first, double second, const Range& range) {
    if (second > 0) {
      return std::clamp(-first / second, range.lower, range.upper);
    }
    return first + second * range.middle() > 0 ? range.lower : range.upper;
  }
};

}  // namespace sinew::detail
