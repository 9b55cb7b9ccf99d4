#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "sinew/field/enclosure.hpp"

namespace sinew::detail {

/// Three rigid motions about a ball's centre, along which a field may hardly change. The derivative
/// along one, V·∇f, is its *drift*. Every drift is 0 at a critical point.
struct Ridge {
  Matrix3 axes;                    ///< The velocities at the centre, as orthonormal columns.
  Vector3 spin = Vector3::Zero();  ///< The first motion turns at this rate; the others only slide.
  /// In the ball, the gradient of drift k is at most second[k]. Within r of the centre, it changes
  /// by at most jump[k] + third[k] r.
  Vector3 second = Vector3::Zero();
  Vector3 jump = Vector3::Zero();
  Vector3 third = Vector3::Zero();

  /// The gradient of drift k at the centre.
  [[nodiscard]] Vector3 bend(const Jet& jet, Eigen::Index k) const {
    const Vector3 sliding = jet.hessian * axes.col(k);
    return k == 0 ? Vector3(sliding + jet.gradient.cross(spin)) : sliding;
  }
};

/// The ridge in a ball with a given enclosure, if there is one and it may tell more than that does.
using RidgeFinder = std::function<std::optional<Ridge>(const Ball&, const Enclosure&)>;

/// The reflection that takes one coordinate from x to sum - x.
struct Mirror {
  Eigen::Index axis = 0;
  double sum = 0;

  [[nodiscard]] Vector3 image(Vector3 point) const {
    point[axis] = sum - point[axis];
    return point;
  }
};

/// What the finder can use of a field's symmetry. It must not outlive the field.
struct Symmetry {
  std::vector<Mirror> mirrors;          ///< Each leaves the field exactly as it is.
  std::function<RidgeFinder()> ridges;  ///< If any are known. It takes time to call.
};

}  // namespace sinew::detail
