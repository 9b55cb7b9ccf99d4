#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/field/enclosure.hpp"
#include "sinew/mould/detail/parting/outline.hpp"

namespace sinew::detail::mould {

/// The height and its gradient along a straight line of the plane, as polynomials on [0, 1].
/// Patches that both take them from it have the same tangent planes there, whatever their
/// parameters.
class Profile {
 public:
  struct Value {
    Vector3 point;
    double rise = 0;  ///< The height's derivative.
    Vector3 gradient;
    Vector3 gradient_rise;
  };

  /// Between two nodes: a quintic height, and a cubic slope across.
  Profile(const Vector3& from, const Jet& start, const Vector3& to, const Jet& end)
      : from_(from), along_(to - from) {
    const auto [z0, z1, z2, g0, g1] = ends_of(start, 1, 5, 3);
    const auto [z5, z4, z3, g3, g2] = ends_of(end, -1, 5, 3);
    height_ = polynomial({z0, z1, z2, z3, z4, z5});
    slope_ = polynomial({g0, g1, g2, g3});
  }

  /// From an outline to a node: a quartic height, and a quadratic slope across. `tangent` is that
  /// of the side for which it is meant.
  Profile(const Outline::Sample& foot, const Vector3& tangent, const Vector3& to, const Jet& end)
      : from_(flat(foot.point)), along_(to - from_) {
    const auto [z4, z3, z2, g2, g1] = ends_of(end, -1, 4, 2);
    const double z0 = foot.point.z();
    const double rise = rise_at(foot, z4 - 4 * z3 + 6 * z2 - 3 * z0);  // As if it were a cubic.
    is_creased_ = std::abs(slope_at(foot.before, rise) - slope_at(foot.after, rise)) > 1e-7;
    height_ = polynomial({z0, z0 + rise / 4, z2, z3, z4});
    slope_ = polynomial({slope_at(tangent, rise), g1, g2});
  }

  [[nodiscard]] const Vector3& along() const { return along_; }

  /// Whether the two sides of a corner of the outline have different profiles.
  [[nodiscard]] bool is_creased() const { return is_creased_; }

  [[nodiscard]] Value at(double t) const {
    const NurbsCurve::Derivatives z = height_.derivatives(t);
    const NurbsCurve::Derivatives g = slope_.derivatives(t, 1);
    const Vector3 unit_rise = along_ / along_.squaredNorm();
    return {from_ + t * along_ + z.point, z.first.z(),
            z.first.z() * unit_rise + g.point.z() * across(),
            z.second.z() * unit_rise + g.first.z() * across()};
  }

 private:
  [[nodiscard]] Vector3 across() const { return left_of(along_).normalized(); }

  static NurbsCurve polynomial(const std::vector<double>& coefficients) {
    NurbsCurve curve{SplineBasis::bezier(coefficients.size() - 1), {}};
    for (const double coefficient : coefficients) {
      curve.points.emplace_back(0, 0, coefficient);
    }
    return curve;
  }

  /// The first three Bézier coefficients of the height from a node, and the first two of the slope.
  [[nodiscard]] std::array<double, 5> ends_of(const Jet& jet, double sign, double degree,
                                              double slope_degree) const {
    const Vector3 bend = jet.hessian * along_;
    const double step = sign * jet.gradient.dot(along_) / degree;
    const double slope = jet.gradient.dot(across());
    return {jet.value, jet.value + step,
            jet.value + 2 * step + bend.dot(along_) / (degree * (degree - 1)), slope,
            slope + sign * bend.dot(across()) / slope_degree};
  }

  /// That puts a tangent of the outline in the tangent plane.
  [[nodiscard]] double slope_at(const Vector3& tangent, double rise) const {
    return (tangent.z() - rise * along_.dot(tangent) / along_.squaredNorm()) /
           across().dot(tangent);
  }

  /// At a corner, one plane holds both tangents. It is taken unless it is much too steep.
  [[nodiscard]] double rise_at(const Outline::Sample& foot, double wanted) const {
    const auto jump = [&](double rise) {
      return slope_at(foot.before, rise) - slope_at(foot.after, rise);
    };
    const double reach = 2 * along_.norm();
    const double low = jump(wanted - reach);
    const double high = jump(wanted + reach);
    return low * high < 0 && std::abs(low - high) > 1e-7
               ? wanted + reach * (low + high) / (low - high)
               : wanted;
  }

  Vector3 from_;
  Vector3 along_;
  NurbsCurve height_;
  NurbsCurve slope_;
  bool is_creased_ = false;
};

}  // namespace sinew::detail::mould
