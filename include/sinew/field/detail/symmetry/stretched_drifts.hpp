#pragma once

#include "sinew/field/detail/symmetry/drift_bounds.hpp"

namespace sinew::detail {

/// The DriftBounds of primitives that share a stretch. A drift is the same function where their
/// kernel is round, so it is bounded there if its motion is still rigid: if it slides, or turns
/// about an axis of the stretch.
class StretchedDrifts {
 public:
  StretchedDrifts(const StretchedOutline& outline, const KernelTable& kernel)
      : map_(outline.map), round_(outline.round, kernel), clusters_(outline.clusters, kernel) {}

  /// Adds to the ridge's bounds.
  void add_to(Ridge& ridge, const Ball& ball, double negligible) const {
    Ridge image;
    Vector3 speeds;
    Matrix3 turning;
    for (Eigen::Index k = 0; k < 3; ++k) {
      const Vector3 velocity = map_.round(Vector3(ridge.axes.col(k)));
      speeds[k] = velocity.norm();
      image.axes.col(k) = velocity / speeds[k];
      turning.col(k) = map_.round(ridge.spin.cross(Vector3(map_.from_round.col(k))));
    }
    double norm = 1 / map_.factors.lower;
    if ((turning + turning.transpose()).norm() <= 64 * epsilon * turning.norm()) {
      image.spin = Vector3(turning(2, 1), turning(0, 2), turning(1, 0)) / speeds[0];
      round_.bound(image, map_.round(ball), negligible);
    } else {
      image = ridge;
      speeds.setOnes();
      norm = 1;
      clusters_.bound(image, ball, negligible);
    }
    ridge.second += norm * speeds.cwiseProduct(image.second);
    ridge.jump += norm * speeds.cwiseProduct(image.jump);
    ridge.third += square(norm) * speeds.cwiseProduct(image.third);
  }

 private:
  StretchMap map_;
  DriftBounds round_;
  DriftBounds clusters_;
};

}  // namespace sinew::detail
