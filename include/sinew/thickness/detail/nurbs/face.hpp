#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>

#include "sinew/spline/trimmed_region.hpp"
#include "sinew/thickness/boundary.hpp"

namespace sinew::detail::nurbs {

using Parameters = std::array<double, 2>;

inline Parameters between(const Parameters& from, const Parameters& to, double share) {
  return {std::lerp(from[0], to[0], share), std::lerp(from[1], to[1], share)};
}

/// A trimmed face, ready for queries.
struct Face {
  TrimmedRegion region;
  NurbsSurface surface;
  std::size_t number;

  Face(TrimmedFace face, std::size_t its_number)
      : region(face), surface(std::move(face.surface)), number(its_number) {}

  [[nodiscard]] bool contains(const Parameters& at) const { return region.contains(at[0], at[1]); }
  [[nodiscard]] Vector3 position(const Parameters& at) const { return surface.at(at[0], at[1]); }

  [[nodiscard]] Parameters on_curve(std::size_t curve, double t) const {
    const Vector3 point = region.curves()[curve].at(t);
    return {point.x(), point.y()};
  }

  /// The knots on either side of a parameter.
  [[nodiscard]] Range span(std::size_t direction, double t) const {
    const SplineBasis& basis = surface.bases[direction];
    const std::size_t last = basis.span(t);
    return {basis.knots[last], basis.knots[last + 1]};
  }

  /// At a pole or a degenerate corner the normal is lost in rounding. There, gives a place about
  /// 1e-4 of the knot span away; elsewhere, the same place.
  [[nodiscard]] Parameters regular(const Parameters& at) const {
    constexpr double least = 1e-4;
    const Parameters middle = {span(0, at[0]).middle(), span(1, at[1]).middle()};
    const double enough = least * area_element(middle);
    Parameters moved = at;
    for (int doublings = 0; doublings < 13 && area_element(moved) < enough; ++doublings) {
      moved = between(at, middle, std::ldexp(least, doublings));
    }
    return moved;
  }

  /// `at` must be regular.
  [[nodiscard]] BoundaryPoint point(const Parameters& at) const {
    const NurbsSurface::Derivatives d = surface.derivatives(at[0], at[1], 1);
    return {d.point, d.normal(), number};
  }

  /// The greater principal curvature, positive on a ball, less what rounding may have added.
  [[nodiscard]] double greatest_curvature(const Parameters& at) const {
    const NurbsSurface::Derivatives d = surface.derivatives(at[0], at[1]);
    const Vector3 inward = -d.normal();
    const double uu = d.uu.dot(inward);
    const double uv = d.uv.dot(inward);
    const double vv = d.vv.dot(inward);

    // The shape operator in an orthonormal frame: H + sqrt(H² - K) cancels badly on a sphere.
    const double along = d.u.squaredNorm();
    const double shear = d.u.dot(d.v) / along;
    const double across = (d.v - shear * d.u).squaredNorm();
    const double a = uu / along;
    const double b = (uv - shear * uu) / std::sqrt(along * across);
    const double c = (vv - 2 * shear * uv + square(shear) * uu) / across;

    const double legs_u = static_cast<double>(surface.bases[0].degree) / span(0, at[0]).width();
    const double legs_v = static_cast<double>(surface.bases[1].degree) / span(1, at[1]).width();
    const double size = d.point.norm() + d.u.norm() / legs_u + d.v.norm() / legs_v;
    const double gain = square(legs_u) / along + square(legs_v + std::abs(shear) * legs_u) / across;
    return (a + c) / 2 + std::hypot((a - c) / 2, b) - 16 * epsilon * size * gain;
  }

 private:
  [[nodiscard]] double area_element(const Parameters& at) const {
    const NurbsSurface::Derivatives d = surface.derivatives(at[0], at[1], 1);
    return d.u.cross(d.v).norm();
  }
};

}  // namespace sinew::detail::nurbs
