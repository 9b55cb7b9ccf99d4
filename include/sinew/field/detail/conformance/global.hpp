#pragma once

#include <algorithm>
#include <cmath>

#include "sinew/field/detail/conformance/reading.hpp"

namespace sinew::detail::conformance {

/// The sizes by which every other check samples.
inline void check_sizes(const FieldView& field, Conformance& result) {
  if (!std::isfinite(field.feature_size()) || field.feature_size() <= 0) {
    result.add("feature_size",
               "it is " + to_text(field.feature_size()) + "; expected a positive length");
  }
  const auto& [centre, half, axes] = field.domain();
  if (!(centre + half).allFinite() || half.minCoeff() < 0 || !axes.isUnitary(1e-12)) {
    result.add("domain", "it is no box; expected finite sizes, none negative, on orthonormal axes");
  }
}

/// A point in the domain, or off it by anything up to ten times its size.
inline Vector3 anywhere(const FieldView& field, Dice& dice) {
  const OrientedBox& domain = field.domain();
  const double width = field.feature_size();
  const Vector3 inside = domain.to_world(domain.half.cwiseProduct(dice.in_cube()));
  const double distance = dice.scale(0.01 * width, 10 * (domain.half.norm() + width));
  return inside + distance * dice.direction();
}

/// A few steps uphill, to where a sparse field does most of its changing.
inline Vector3 uphill_from(const FieldView& field, Vector3 point, Dice& dice) {
  Jet jet = field.enclose({point, 0}).jet;
  for (int step = 0; step < 6; ++step) {
    const double length = dice.uniform(0, 1) * jet.value / jet.gradient.norm();
    if (!(std::abs(length) < 100 * (field.domain().half.norm() + field.feature_size()))) {
      break;
    }
    const Vector3 next = point + length * jet.gradient.normalized();
    if (const Jet there = field.enclose({next, 0}).jet; there.value > jet.value) {
      point = next;
      jet = there;
    }
  }
  return point;
}

inline void check_domain(const FieldView& field, const Reading& sample, Conformance& result) {
  const OrientedBox& domain = field.domain();
  const Vector3 local = domain.to_local(sample.ball.centre);
  for (Eigen::Index axis = 0; axis < 3; ++axis) {
    if (std::abs(local[axis]) > domain.half[axis]) {
      const Vector3 outward = std::copysign(1.0, local[axis]) * domain.axes.col(axis);
      const Vector3 ray = (sample.ball.centre - domain.centre).normalized();
      const Vector3& gradient = sample.jet().gradient;
      expect_within(std::min(gradient.dot(outward), gradient.dot(ray)), sample.gradient_error(),
                    "domain", sample, "the field rises away from a face, for each unit of length,",
                    result);
    }
  }
}

/// A point is in the solid of every threshold up to its value.
inline void check_extent(const FieldView& field, const Reading& sample, Conformance& result) {
  const double threshold = sample.jet().value - sample.value_error();
  if (threshold > 0 && !field.extent(threshold).contains(sample.ball.centre)) {
    result.add("extent", sample.place() + " the field is " + to_text(threshold) +
                             "; expected the point to be in the extent for that threshold");
  }
}

}  // namespace sinew::detail::conformance
