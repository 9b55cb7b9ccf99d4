#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <memory>
#include <numbers>

#include "sinew/field/detail/octave_table.hpp"
#include "sinew/field/detail/radial/quadrature.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew::detail {

/// A style in one form, with or without radii. A primitive of dimension n adds gain ∫ K(r / w) /
/// wⁿ, where the kernel width w is linear between its ends or corners. That is Zanni's
/// scale-invariant integral: scaling a primitive with its widths scales its surface.
struct Sizing {
  std::array<double, 3> width{};
  double gain = 0;
  int dimension = 0;

  [[nodiscard]] Range widths() const {
    return {std::min({width[0], width[1], width[2]}), std::max({width[0], width[1], width[2]})};
  }
  [[nodiscard]] bool tapered() const { return widths().width() > 0; }

  /// If it is not tapered, these are the style's.
  [[nodiscard]] double s() const { return 1 / width[0]; }
  [[nodiscard]] double weight() const { return gain / std::pow(width[0], dimension); }

  /// At least the integral of the weight over a primitive of this measure.
  [[nodiscard]] double most_mass(double measure) const {
    return measure * gain / std::pow(widths().lower, dimension);
  }
};

/// Turns radii into widths and gains, for one kernel, which must outlive it, and one blend.
class RadiusRule {
 public:
  /// The surface goes where the kernel has fallen to `blend` times its peak.
  explicit RadiusRule(const RadialKernel& kernel, double blend = default_blend) : kernel_(&kernel) {
    const double wanted = blend * kernel.profile(0).value;
    Range bracket{0, 1};
    while (kernel.profile(square(bracket.upper)).value > wanted && bracket.upper < 1e15) {
      bracket.upper *= 2;
    }
    for (int step = 0; step < 60; ++step) {
      const double middle = bracket.middle();
      (kernel.profile(middle * middle).value > wanted ? bracket.lower : bracket.upper) = middle;
    }
    surface_ = bracket.middle();
    flat_fields_ = {across(0, square(surface_)), across(1, square(surface_)),
                    kernel.tail(square(surface_)) * std::numbers::pi};
  }

  /// `slope` is the rate at which the radius changes along the primitive.
  [[nodiscard]] Sizing sizing(const Radii& radii, int dimension, double slope) const {
    Sizing result{.dimension = dimension};
    for (std::size_t k = 0; k < result.width.size(); ++k) {
      result.width[k] = radii[std::min(k, radii.size() - 1)] / surface_;
    }
    result.gain = 1 / surface_field(dimension, slope);
    return result;
  }

  /// The boost that gives a tapered primitive the gain of one that is not tapered.
  [[nodiscard]] double flat_boost(int dimension, double slope) const {
    return surface_field(dimension, slope) / surface_field(dimension, 0);
  }

 private:
  using ConeFields = std::array<OctaveTable, 2>;  ///< By slope, for curves and for sheets.

  /// The field at the surface, for a gain of 1.
  [[nodiscard]] double surface_field(int dimension, double slope) const {
    const auto index = static_cast<std::size_t>(dimension);
    if (slope <= 1e-6) {
      return flat_fields_.at(index);
    }
    return cone_fields_->at(index - 1).at(slope,
                                          [&](double x) { return cone_field(dimension, x); });
  }

  /// The field of a point, or of a whole line, at squared distance q.
  [[nodiscard]] double across(int dimension, double q) const {
    return dimension == 0 ? kernel_->profile(q).value
                          : integrate_line(*kernel_, {q, -1e6, 1e6}).integrals.value;
  }

  /// The field at the surface of a cone or wedge, where its radius is 1. The cone runs from its
  /// apex to 8 times that radius, since one without end would have no finite field.
  [[nodiscard]] double cone_field(int dimension, double slope) const {
    const auto integrand = [&](const Panel& nodes, Quadrature<1>::Values& values) {
      for (std::size_t k = 0; k < panel_size; ++k) {
        const double s = surface_ / (1 + slope * nodes[k]);
        values[0][k] = s * across(dimension - 1, s * s * (1 + square(nodes[k])));
      }
    };
    Quadrature<1> sum;
    double t = 0;
    double step = 0.25 / (1 + slope);
    while (t < 7 / slope) {
      sum.add(t, std::min(t + step, 7 / slope), integrand);
      if (t < 1 / slope) {
        sum.add(-std::min(t + step, 1 / slope), -t, integrand);
      }
      t += step;
      step *= 1.2;
    }
    return sum[0];
  }

  const RadialKernel* kernel_;
  double surface_ = 0;  ///< The radius, in kernel widths.
  std::array<double, 3> flat_fields_{};
  std::shared_ptr<const ConeFields> cone_fields_ = std::make_shared<const ConeFields>();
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

inline Sizing plain_sizing(const Style& style, int dimension) {
  return {{1 / style.s, 1 / style.s, 1 / style.s},
          style.weight / std::pow(style.s, dimension),
          dimension};
}

}  // namespace sinew::detail
