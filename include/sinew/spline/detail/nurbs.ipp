#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/spline/nurbs.hpp"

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

/// The derivatives in homogeneous coordinates, in the order of NurbsSurface::Derivatives.
template <std::size_t Order>
std::array<Eigen::Vector4d, 6> homogeneous_sums(const NurbsSurface& surface, double u, double v) {
  constexpr std::array<std::array<std::size_t, 2>, 6> orders = {
      {{0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}}};
  const SplineBasis::Sample along_u = surface.bases[0].at(u, Order);
  const SplineBasis::Sample along_v = surface.bases[1].at(v, Order);
  std::array<Eigen::Vector4d, 6> sums;
  sums.fill(Eigen::Vector4d::Zero());
  for (std::size_t i = 0; i <= surface.bases[0].degree; ++i) {
    std::array<Eigen::Vector4d, Order + 1> row;
    row.fill(Eigen::Vector4d::Zero());
    for (std::size_t j = 0; j <= surface.bases[1].degree; ++j) {
      const std::size_t k = surface.index(along_u.first + i, along_v.first + j);
      const Vector3& point = surface.points[k];
      const Eigen::Vector4d lifted(point.x(), point.y(), point.z(), 1);
      const double weight = surface.weights.empty() ? 1 : surface.weights[k];
      for (std::size_t d = 0; d <= Order; ++d) {
        row[d] += weight * along_v.values[d][j] * lifted;
      }
    }
    for (std::size_t k = 0; k < (Order + 1) * (Order + 2) / 2; ++k) {
      sums[k] += along_u.values[orders[k][0]][i] * row[orders[k][1]];
    }
  }
  return sums;
}

}  // namespace detail

SINEW_INLINE NurbsCurve::Derivatives NurbsCurve::derivatives(double t, std::size_t order) const {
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

SINEW_INLINE void NurbsCurve::validate() const {
  basis.validate(points.size());
  detail::validate_net(points, weights);
}

SINEW_INLINE NurbsSurface::Derivatives NurbsSurface::derivatives(double u, double v,
                                                                 std::size_t order) const {
  constexpr std::array by_order = {&detail::homogeneous_sums<0>, &detail::homogeneous_sums<1>,
                                   &detail::homogeneous_sums<2>};
  const std::array<Eigen::Vector4d, 6> sums = by_order.at(order)(*this, u, v);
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

SINEW_INLINE void NurbsSurface::validate() const {
  for (const SplineBasis& basis : bases) {
    basis.validate(basis.knots.size() > basis.degree ? basis.size() : 0);
  }
  if (points.size() != bases[0].size() * bases[1].size()) {
    throw InputError("the surface has " + std::to_string(points.size()) + " points; expected " +
                     std::to_string(bases[0].size()) + " by " + std::to_string(bases[1].size()));
  }
  detail::validate_net(points, weights);
}

}  // namespace sinew
