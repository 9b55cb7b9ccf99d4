#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <memory>

#include "sinew/field/detail/radial/kernel_table.hpp"
#include "sinew/field/integral.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew::detail {

/// Turns radii into widths and gains, for one tabulated kernel, which must outlive it, and one
/// blend.
class RadiusRule {
 public:
  /// The surface goes where the kernel has fallen to `blend` times its peak.
  explicit RadiusRule(const KernelTable& kernel, double blend = default_blend);

  /// `slope` is the rate at which the radius changes along the primitive.
  [[nodiscard]] Sizing sizing(const Radii& radii, int dimension, double slope,
                              double boost = 1) const;

  /// The boost that gives a tapered primitive the gain of one that is not tapered.
  [[nodiscard]] double flat_boost(int dimension, double slope) const {
    return surface_field(dimension, slope) / surface_field(dimension, 0);
  }

 private:
  struct ConeFields;

  [[nodiscard]] double surface_field(int dimension, double slope) const;
  [[nodiscard]] double across(int dimension, double q) const;
  [[nodiscard]] double cone_field(int dimension, double slope) const;

  const KernelTable* kernel_;
  double surface_ = 0;  ///< The radius, in kernel widths.
  std::array<double, 3> flat_fields_{};
  std::shared_ptr<const ConeFields> cone_fields_;
};

template <Primitive Shape>
double taper_slope(const Shape& shape, const Radii& radii) {
  if (!radii.tapered()) {
    return 0;
  }
  if constexpr (std::same_as<Shape, Triangle>) {
    const Vector3 turned =
        (radii[1] - radii[0]) * (shape.c - shape.a) - (radii[2] - radii[0]) * (shape.b - shape.a);
    return turned.norm() / (shape.b - shape.a).cross(shape.c - shape.a).norm();
  } else if constexpr (Curve<Shape>) {
    return std::abs(radii[1] - radii[0]) / shape.length();
  }
  return 0;
}

/// A Style gives a taper the gain that keeps a long cone to its radius. A network's links are often
/// short and steep, and its radii those of balls at the nodes, so they keep a cylinder's gain.
template <Primitive Shape>
double flat_boost(const RadiusRule& rule, const Shape& shape, const Radii& radii) {
  return radii.tapered() ? rule.flat_boost(dimension_of(shape), taper_slope(shape, radii)) : 1;
}

inline Sizing plain_sizing(const Style& style, int dimension) {
  return {{1 / style.s, 1 / style.s, 1 / style.s},
          style.weight / std::pow(style.s, dimension),
          dimension,
          style.s,
          style.weight};
}

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/field/detail/radius_rule.ipp"
#endif
