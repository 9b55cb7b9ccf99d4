#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "sinew/spline/basis.hpp"

namespace sinew {
namespace detail {

inline void validate_net(const Path& points, const std::vector<double>& weights) {
  if (!weights.empty() && weights.size() != points.size()) {
    throw InputError("there are " + std::to_string(weights.size()) + " weights for " +
                     std::to_string(points.size()) + " points; expected as many, or none");
  }
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (!points[k].allFinite()) {
      throw InputError("point " + std::to_string(k) + " is not finite; expected finite numbers");
    }
    require_positive("weight " + std::to_string(k), weights.empty() ? 1 : weights[k]);
  }
}

}  // namespace detail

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

  /// Those above `order` are left 0.
  [[nodiscard]] Derivatives derivatives(double t, std::size_t order = 2) const {
    const SplineBasis::Sample sample = basis.at(t, order);
    std::array<Vector3, 3> sum = {Vector3::Zero(), Vector3::Zero(), Vector3::Zero()};
    std::array<double, 3> w{};
    for (std::size_t k = 0; k <= basis.degree; ++k) {
      const double weight = weights.empty() ? 1 : weights[sample.first + k];
      for (std::size_t d = 0; d <= order; ++d) {
        sum[d] += weight * sample.values[d][k] * points[sample.first + k];
        w[d] += weight * sample.values[d][k];
      }
    }
    if (!weights.empty()) {
      sum[0] /= w[0];
      sum[1] = (sum[1] - w[1] * sum[0]) / w[0];
      sum[2] = order < 2 ? sum[2] : (sum[2] - 2 * w[1] * sum[1] - w[2] * sum[0]) / w[0];
    }
    return {sum[0], sum[1], sum[2]};
  }

  /// Throws InputError if it cannot be evaluated.
  void validate() const {
    basis.validate(points.size());
    detail::validate_net(points, weights);
  }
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
  [[nodiscard]] Derivatives derivatives(double u, double v, std::size_t order = 2) const {
    const Sums sums = sums_at(bases[0].at(u, order), bases[1].at(v, order), order);
    const auto part = [&](std::size_t k) -> Vector3 { return sums[k].head<3>(); };
    Derivatives d{part(0), part(1), part(2), part(3), part(4), part(5)};
    if (weights.empty()) {
      return d;
    }
    const auto w = [&](std::size_t k) { return sums[k][3]; };
    d.point /= w(0);
    d.u = (d.u - w(1) * d.point) / w(0);
    d.v = (d.v - w(2) * d.point) / w(0);
    if (order > 1) {
      d.uu = (d.uu - 2 * w(1) * d.u - w(3) * d.point) / w(0);
      d.uv = (d.uv - w(1) * d.v - w(2) * d.u - w(4) * d.point) / w(0);
      d.vv = (d.vv - 2 * w(2) * d.v - w(5) * d.point) / w(0);
    }
    return d;
  }

  /// Throws InputError if it cannot be evaluated.
  void validate() const {
    for (const SplineBasis& basis : bases) {
      basis.validate(basis.knots.size() > basis.degree ? basis.size() : 0);
    }
    if (points.size() != bases[0].size() * bases[1].size()) {
      throw InputError("the surface has " + std::to_string(points.size()) + " points; expected " +
                       std::to_string(bases[0].size()) + " by " + std::to_string(bases[1].size()));
    }
    detail::validate_net(points, weights);
  }

 private:
  /// In homogeneous coordinates, in the order of Derivatives.
  using Sums = std::array<Eigen::Vector4d, 6>;

  [[nodiscard]] Sums sums_at(const SplineBasis::Sample& u, const SplineBasis::Sample& v,
                             std::size_t order) const {
    constexpr std::array<std::array<std::size_t, 2>, 6> orders = {
        {{0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}}};
    Sums sums;
    sums.fill(Eigen::Vector4d::Zero());
    for (std::size_t i = 0; i <= bases[0].degree; ++i) {
      std::array<Eigen::Vector4d, 3> row;
      row.fill(Eigen::Vector4d::Zero());
      for (std::size_t j = 0; j <= bases[1].degree; ++j) {
        const std::size_t k = index(u.first + i, v.first + j);
        const Eigen::Vector4d point(points[k].x(), points[k].y(), points[k].z(), 1);
        for (std::size_t d = 0; d <= order; ++d) {
          row[d] += (weights.empty() ? 1 : weights[k]) * v.values[d][j] * point;
        }
      }
      for (std::size_t k = 0; k < (order + 1) * (order + 2) / 2; ++k) {
        sums[k] += u.values[orders[k][0]][i] * row[orders[k][1]];
      }
    }
    return sums;
  }
};

}  // namespace sinew
