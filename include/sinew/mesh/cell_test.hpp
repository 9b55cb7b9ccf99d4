#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "sinew/field/enclosure.hpp"

// Why the grid's surface has the topology of the true one.
//
// Let f̂ interpolate the field linearly on each tetrahedron. Suppose that in each, either f stays on
// one side of the threshold, or ∇f(x)·∇f̂ > 0 throughout. Then every blend of f and f̂ rises strictly
// along ∇f wherever it meets the threshold, even across faces. So the gradient flow carries the
// level set of f̂ to that of f through embedded surfaces: the two are isotopic. This is the idea of
// Plantinga and Vegter's test on cubes, in a form that needs no table of cases.

namespace sinew::detail {

struct GridNode {
  Vector3 position;
  double excess = 0;  ///< The field less the threshold.

  [[nodiscard]] bool inside() const { return excess >= 0; }
};

using CellCorners = std::array<GridNode, 4>;

enum class CellVerdict : std::uint8_t { empty, regular, undecided };

/// Tests the tetrahedra that lie in one ball.
class CellTest {
 public:
  /// `margin` scales the room that a regular cell must have to spare. The remesher needs some.
  CellTest(const Enclosure& enclosure, const Ball& ball, double threshold, double margin)
      : enclosure_(&enclosure), ball_(ball), threshold_(threshold) {
    const Remainder remainder = enclosure.beyond_jet();
    const double noise = 4 * remainder.value;
    all_empty_ =
        enclosure.values.lower > threshold + noise || enclosure.values.upper < threshold - noise;
    value_remainder_ = remainder.in_value(ball.radius) + noise;
    gradient_remainder_ = remainder.in_gradient(ball.radius);
    has_directions_ = enclosure.flatness.kind != Flatness::Kind::none ||
                      remainder.third > enclosure.remainder.third;
    spare_slope_ =
        all_empty_ || margin == 0 ? 0 : margin * norm_bound(enclosure.jet.hessian) * ball.radius;
  }

  [[nodiscard]] bool all_empty() const { return all_empty_; }

  [[nodiscard]] CellVerdict verdict(const CellCorners& corners) const {
    Corners offsets;
    Corners gradients;
    int inside = 0;
    for (std::size_t k = 0; k < 4; ++k) {
      offsets[k] = corners[k].position - ball_.centre;
      gradients[k] = enclosure_->jet.gradient + enclosure_->jet.hessian * offsets[k];
      inside += corners[k].inside() ? 1 : 0;
    }
    if (inside % 4 == 0 && keeps_side(offsets, gradients, inside == 4 ? 1 : -1)) {
      return CellVerdict::empty;
    }
    return is_regular(corners, gradients) ? CellVerdict::regular : CellVerdict::undecided;
  }

 private:
  using Corners = std::array<Vector3, 4>;

  /// The Taylor polynomial lies between its ten Bernstein coefficients.
  [[nodiscard]] bool keeps_side(const Corners& offsets, const Corners& gradients,
                                double side) const {
    const Jet& jet = enclosure_->jet;
    for (std::size_t i = 0; i < 4; ++i) {
      const double shared = jet.value - threshold_ + jet.gradient.dot(offsets[i]) / 2;
      for (std::size_t j = i; j < 4; ++j) {
        if (!(side * (shared + gradients[i].dot(offsets[j]) / 2) > value_remainder_)) {
          return false;
        }
      }
    }
    return true;
  }

  [[nodiscard]] bool is_regular(const CellCorners& corners, const Corners& gradients) const {
    const Vector3 a = corners[1].position - corners[0].position;
    const Vector3 b = corners[2].position - corners[0].position;
    const Vector3 c = corners[3].position - corners[0].position;
    const auto rise = [&](std::size_t k) { return corners[k].excess - corners[0].excess; };
    const Vector3 scaled = rise(1) * b.cross(c) + rise(2) * c.cross(a) + rise(3) * a.cross(b);
    const Vector3 uphill = scaled * std::copysign(1 / scaled.norm(), a.dot(b.cross(c)));
    const double least = std::min({gradients[0].dot(uphill), gradients[1].dot(uphill),
                                   gradients[2].dot(uphill), gradients[3].dot(uphill)}) -
                         spare_slope_;
    return least > gradient_remainder_ ||
           (has_directions_ && least > 0 &&
            least > enclosure_->beyond_jet_along(uphill, ball_.radius).in_gradient(ball_.radius));
  }

  const Enclosure* enclosure_;
  Ball ball_;
  double threshold_;
  bool all_empty_;
  double value_remainder_;
  double gradient_remainder_;
  bool has_directions_;  ///< Whether the remainder along one direction can be less.
  double spare_slope_;
};

}  // namespace sinew::detail
