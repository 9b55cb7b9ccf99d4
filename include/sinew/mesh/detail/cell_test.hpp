#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include "sinew/field/detail/norm_bound.hpp"
#include "sinew/field/enclosure.hpp"

// Why the grid's surface has the topology of the true one.
//
// Let e be the field less the threshold, and let ê be linear on each tetrahedron, with the sign of
// e at the nodes. A blend of the two can vanish only where their signs differ. Suppose that in each
// tetrahedron, either e keeps its sign, or ∇e·∇ê > 0 wherever the signs differ. Then every blend
// rises strictly along ∇e wherever it vanishes, even across faces. So the gradient flow carries the
// zero set of ê to that of e through embedded surfaces: the two are isotopic. This is the idea of
// Plantinga and Vegter's test on cubes, in a form that needs no table of cases.
//
// With G the derivative of e along ∇ê, it is enough that G > μ e and G > ν ê throughout, for some μ
// and ν of at least 0. A field that fades fast has little slope left at a cell's outer corner, so
// these allow cells over twice as large in area as G > 0 would.

namespace sinew::detail {

struct GridNode {
  Vector3 position;
  double level = 0;  ///< ê

  [[nodiscard]] bool inside() const { return level >= 0; }
};

/// The fourth root of value / threshold, less 1. It is more nearly linear than the field, and has
/// exactly the sign of value - threshold.
inline double level_of(double value, double threshold) {
  const double root = std::sqrt(std::max(value, 0.0) / threshold);
  return (value - threshold) / (threshold * (1 + root) * (1 + std::sqrt(root)));
}

using CellCorners = std::array<GridNode, 4>;

enum class CellVerdict : std::uint8_t { empty, regular, undecided };

/// Tests the tetrahedra that lie in one ball.
class CellTest {
 public:
  /// A positive `margin` asks for G > 0 throughout, with that much room to spare.
  CellTest(const Enclosure& enclosure, const Ball& ball, double threshold, double margin)
      : enclosure_(&enclosure), ball_(ball), threshold_(threshold) {
    const double noise = 4 * enclosure.remainder.value;
    all_empty_ =
        enclosure.values.lower > threshold + noise || enclosure.values.upper < threshold - noise;
    if (all_empty_) {
      return;
    }
    const Remainder remainder = enclosure.beyond_jet();
    value_remainder_ = remainder.in_value(ball.radius) + noise;
    gradient_remainder_ = remainder.in_gradient(ball.radius);
    has_directions_ = enclosure.flatness.kind != Flatness::Kind::none ||
                      remainder.third > enclosure.remainder.third;
    spare_slope_ = margin > 0 ? margin * norm_bound(enclosure.jet.hessian) * ball.radius : 0;
  }

  [[nodiscard]] bool all_empty() const { return all_empty_; }

  [[nodiscard]] CellVerdict verdict(const CellCorners& corners) const {
    const Jet& jet = enclosure_->jet;
    Corners offsets;
    Corners gradients;
    int inside = 0;
    for (std::size_t k = 0; k < 4; ++k) {
      offsets[k] = corners[k].position - ball_.centre;
      gradients[k] = jet.gradient + jet.hessian * offsets[k];
      inside += corners[k].inside() ? 1 : 0;
    }
    if (inside % 4 == 0 &&
        all_coefficients(offsets, gradients, [&](std::size_t, std::size_t, double e) {
          return (inside == 4 ? e : -e) > value_remainder_;
        })) {
      return CellVerdict::empty;
    }
    return is_regular(corners, offsets, gradients) ? CellVerdict::regular : CellVerdict::undecided;
  }

 private:
  using Corners = std::array<Vector3, 4>;
  using Slopes = std::array<double, 4>;

  /// The Taylor polynomial of e lies between its ten Bernstein coefficients, one for each two
  /// corners.
  template <std::predicate<std::size_t, std::size_t, double> Test>
  [[nodiscard]] bool all_coefficients(const Corners& offsets, const Corners& gradients,
                                      const Test& test) const {
    const Jet& jet = enclosure_->jet;
    for (std::size_t i = 0; i < 4; ++i) {
      const double shared = jet.value - threshold_ + jet.gradient.dot(offsets[i]) / 2;
      for (std::size_t j = i; j < 4; ++j) {
        if (!test(i, j, shared + gradients[i].dot(offsets[j]) / 2)) {
          return false;
        }
      }
    }
    return true;
  }

  static Vector3 uphill_of(const CellCorners& corners) {
    const Vector3 a = corners[1].position - corners[0].position;
    const Vector3 b = corners[2].position - corners[0].position;
    const Vector3 c = corners[3].position - corners[0].position;
    const auto rise = [&](std::size_t k) { return corners[k].level - corners[0].level; };
    const Vector3 scaled = rise(1) * b.cross(c) + rise(2) * c.cross(a) + rise(3) * a.cross(b);
    return scaled * std::copysign(1 / scaled.norm(), a.dot(b.cross(c)));
  }

  [[nodiscard]] bool is_regular(const CellCorners& corners, const Corners& offsets,
                                const Corners& gradients) const {
    const Vector3 uphill = uphill_of(corners);
    Slopes slopes;  // G is at least their linear blend, once the remainder is taken off.
    for (std::size_t k = 0; k < 4; ++k) {
      slopes[k] = gradients[k].dot(uphill) - spare_slope_;
    }
    const auto [least, most] = std::minmax({slopes[0], slopes[1], slopes[2], slopes[3]});
    if (least > gradient_remainder_ || !(most > 0)) {
      return least > gradient_remainder_;
    }
    const double remainder =
        has_directions_
            ? enclosure_->beyond_jet_along(uphill, ball_.radius).in_gradient(ball_.radius)
            : gradient_remainder_;
    if (least > remainder || spare_slope_ > 0) {
      return least > remainder;
    }
    for (double& slope : slopes) {
      slope -= remainder;
    }
    Range nu{0, infinity};
    Range mu{0, infinity};
    const auto admits = [&](std::size_t i, std::size_t j, double e) {
      return narrow(mu, (slopes[i] + slopes[j]) / 2, e + value_remainder_);
    };
    return narrow(nu, slopes[0], corners[0].level) && narrow(nu, slopes[1], corners[1].level) &&
           narrow(nu, slopes[2], corners[2].level) && narrow(nu, slopes[3], corners[3].level) &&
           all_coefficients(offsets, gradients, admits);
  }

  /// Keeps the factors for which slope > factor × height, and returns whether any are left.
  static bool narrow(Range& factors, double slope, double height) {
    if (height > 0) {
      factors.upper = std::min(factors.upper, slope / height);
    } else if (!(slope > 0)) {
      factors.lower = std::max(factors.lower, slope / height);
    }
    return (slope > 0 || height < 0) && 1.001 * factors.lower < factors.upper;
  }

  const Enclosure* enclosure_;
  Ball ball_;
  double threshold_;
  bool all_empty_;
  double value_remainder_ = 0;
  double gradient_remainder_ = 0;
  bool has_directions_ = false;  ///< Whether the remainder along one direction can be less.
  double spare_slope_ = 0;
};

}  // namespace sinew::detail
