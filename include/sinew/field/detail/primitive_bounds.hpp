#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>

#include "sinew/field/integral.hpp"
#include "sinew/skeleton/curves.hpp"
#include "sinew/skeleton/plane.hpp"

namespace sinew::detail {

struct SizedSimplex {
  Simplex corners;
  Sizing sizing;
};

/// What bounds the field of one or more primitives from afar.
struct TermCluster {
  Box bounds;
  Range widths{infinity, 0};
  double mass = 0;  ///< At least the sum of their weights times their measures.

  void extend(const TermCluster& other) {
    bounds.extend(other.bounds);
    widths = {std::min(widths.lower, other.widths.lower),
              std::max(widths.upper, other.widths.upper)};
    mass += other.mass;
  }

  /// At most the distance to any of them.
  [[nodiscard]] double distance(const Vector3& x) const {
    return (1 - 4 * epsilon) * (x - x.cwiseMax(bounds.min()).cwiseMin(bounds.max())).norm();
  }
};

inline Box all_of_space() {
  return Ball{Vector3::Zero(), 1e100}.bounds();
}

/// How closely its simplices follow a primitive that is integrated over them.
inline double cutting_tolerance(const Sizing& sizing) {
  return 1e-3 * sizing.widths().lower;
}

/// At least the integral of the weight over a primitive of this measure.
inline double most_mass(double measure, const Sizing& sizing) {
  return measure * sizing.gain / std::pow(sizing.widths().lower, sizing.dimension);
}

/// A curved sheet or solid whose own integral is over its true shape, not over its simplices.
template <class Shape>
concept Curved = requires(const Shape& shape) {
  { shape.most_measure() } -> std::convertible_to<double>;
};

/// Of a bounded primitive.
template <Primitive Shape>
double most_measure(const Shape& shape, const Sizing& sizing) {
  if constexpr (Curved<Shape>) {
    return shape.most_measure();
  } else if constexpr (std::same_as<Shape, WeightedSegment>) {
    return shape.length() * *std::max_element(shape.weights.begin(), shape.weights.end());
  } else if constexpr (Curve<Shape>) {
    return shape.length();
  } else {
    double measure = 0;
    for (const Simplex& simplex : shape.simplices(cutting_tolerance(sizing))) {
      measure += simplex.measure();
    }
    return measure;
  }
}

template <Primitive Shape>
TermCluster cluster_of(const Shape& shape, const Sizing& sizing) {
  if (is_unbounded(shape)) {
    return {all_of_space(), sizing.widths(), infinity};
  }
  const double tolerance = cutting_tolerance(sizing);
  Box bounds;
  for (const Simplex& simplex : shape.simplices(tolerance)) {
    bounds.extend(simplex.bounds());
  }
  return {padded(bounds, tolerance), sizing.widths(),
          most_mass(most_measure(shape, sizing), sizing)};
}

}  // namespace sinew::detail
