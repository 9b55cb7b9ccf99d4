#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <numbers>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/octave_table.hpp"
#include "sinew/field/detail/radial/quadrature.hpp"
#include "sinew/field/detail/radius_rule.hpp"

namespace sinew::detail {

/// By slope, for curves and for sheets.
struct RadiusRule::ConeFields : std::array<OctaveTable, 2> {};

SINEW_INLINE RadiusRule::RadiusRule(const KernelTable& kernel, double blend)
    : kernel_(&kernel), cone_fields_(std::make_shared<const ConeFields>()) {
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

SINEW_INLINE Sizing RadiusRule::sizing(const Radii& radii, int dimension, double slope,
                                       double boost) const {
  const auto width = [&](std::size_t k) { return radii[std::min(k, radii.size() - 1)] / surface_; };
  return {{width(0), width(1), width(2)}, boost / surface_field(dimension, slope), dimension};
}

/// The field at the surface, for a gain of 1.
SINEW_INLINE double RadiusRule::surface_field(int dimension, double slope) const {
  const auto index = static_cast<std::size_t>(dimension);
  if (slope <= 1e-6) {
    return flat_fields_.at(index);
  }
  return cone_fields_->at(index - 1).at(slope, [&](double x) { return cone_field(dimension, x); });
}

/// The field of a point, or of a whole line, at squared distance q.
SINEW_INLINE double RadiusRule::across(int dimension, double q) const {
  return dimension == 0 ? kernel_->profile(q).value : kernel_->along({q, -1e6, 1e6}).value;
}

/// The field at the surface of a cone or wedge, where its radius is 1. The cone runs from its
/// apex to 8 times that radius, since one without end would have no finite field.
SINEW_INLINE double RadiusRule::cone_field(int dimension, double slope) const {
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

}  // namespace sinew::detail
