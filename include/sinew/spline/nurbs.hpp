#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "sinew/spline/basis.hpp"

namespace sinew {

/// A B-spline curve, which is rational if it has weights.
struct NurbsCurve {
  SplineBasis basis;
  Path points;
  std::vector<double> weights{};

  struct Derivatives {
    Vector3 point = Vector3::Zero();
    Vector3 first = Vector3::Zero();
    Vector3 second = Vector3::Zero();
  };

  [[nodiscard]] Vector3 at(double t) const { return derivatives(t, 0).point; }

  /// Those above `order`, which is at most 2, are left 0.
  [[nodiscard]] Derivatives derivatives(double t, std::size_t order = 2) const;

  /// Throws InputError if it cannot be evaluated.
  void validate() const;
};

/// A tensor-product B-spline surface, which is rational if it has weights. Its normal is ∂u × ∂v.
struct NurbsSurface {
  std::array<SplineBasis, 2> bases;  ///< Along u and v.
  Path points;                       ///< Point (i, j), with i along u, is at `index(i, j)`.
  std::vector<double> weights{};

  struct Derivatives {
    Vector3 point, u, v, uu, uv, vv;

    [[nodiscard]] Vector3 normal() const { return u.cross(v).normalized(); }

    /// Positive where the surface bends away from its normal, as a ball does.
    [[nodiscard]] double mean_curvature() const {
      const Vector3 bend = v.squaredNorm() * uu - 2 * u.dot(v) * uv + u.squaredNorm() * vv;
      return -bend.dot(normal()) / (2 * u.cross(v).squaredNorm());
    }
  };

  [[nodiscard]] std::size_t index(std::size_t i, std::size_t j) const {
    return i * bases[1].size() + j;
  }

  [[nodiscard]] Vector3 at(double u, double v) const { return derivatives(u, v, 0).point; }

  /// Those above `order`, which is at most 2, are left 0.
  [[nodiscard]] Derivatives derivatives(double u, double v, std::size_t order = 2) const;

  /// Throws InputError if it cannot be evaluated.
  void validate() const;
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/nurbs.ipp"
#endif
