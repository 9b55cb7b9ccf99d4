#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sinew/mesh/detail/site.hpp"

// Why the finished mesh is embedded and within the tolerance, with no search for crossings.
//
// Call a triangle sound if the gradient flow crosses all of it inwards, and reaches the true
// surface from each of its points within a known distance. If every triangle is sound, the flow
// maps the mesh to the surface as a branched cover that preserves orientation. The mesh has as many
// shells as the surface (cell_test.hpp), and each has a point that is covered once
// (single_cover.hpp). So the map is one to one and onto: the mesh never crosses itself, is isotopic
// to the surface, and that distance bounds both the way from the mesh to the surface and the way
// back.

namespace sinew::detail {

/// The largest |λ1 λ2 a + λ2 λ0 b + λ0 λ1 c| over barycentric coordinates λ. With the squared sides
/// of a triangle, it is the squared radius of the smallest ball around it.
inline double largest_bulge(double a, double b, double c) {
  const double on_sides = std::max({std::abs(a), std::abs(b), std::abs(c)}) / 4;
  const double weight_a = a * (b + c - a);
  const double weight_b = b * (c + a - b);
  const double weight_c = c * (a + b - c);
  const bool peaks_inside = weight_a > 0 && weight_b > 0 && weight_c > 0;
  return peaks_inside ? std::max(on_sides, std::abs(a * b * c) / (weight_a + weight_b + weight_c))
                      : on_sides;
}

/// The shape of a triangle as seen along the surface's normal: 1 if equilateral, 0 if flat, and
/// negative if it is turned over.
inline double quality(const Site& a, const Site& b, const Site& c) {
  const Vector3 ab = b.position - a.position;
  const Vector3 ac = c.position - a.position;
  const double squares = ab.squaredNorm() + ac.squaredNorm() + (ac - ab).squaredNorm();
  const double seen = ab.cross(ac).dot(a.normal + b.normal + c.normal);
  return squares > 0 ? 2 / std::numbers::sqrt3 * seen / squares : 0;
}

/// How far the flow can take to work off an excess, if after a way w its slope is still at least
/// slope - bend w. Infinite if it might never.
inline double way_to_surface(double excess, double slope, double bend) {
  const double discriminant = slope * slope - 2 * bend * excess;
  if (slope > 0 && discriminant > 0) {
    return 2 * excess / (slope + std::sqrt(discriminant));
  }
  return infinity;
}

/// A proven bound on the way along the flow from any point of a triangle to the true surface, or
/// infinity if the triangle is not proven sound.
///
/// With r the radius of the smallest ball around it and M a bound on the third derivatives, the
/// gradient is within M r²/2 of the linear blend of the corners' gradients. The value is within
/// (8/81) M r³ of the blend of f_i + g_i·(x - x_i)/2, which is exact for a quadratic.
inline double triangle_error(const Site& a, const Site& b, const Site& c) {
  const Vector3 bc = c.position - b.position;
  const Vector3 ca = a.position - c.position;
  const Vector3 ab = b.position - a.position;
  const auto most = [&](double Remainder::*member) {
    return std::max({a.remainder.*member, b.remainder.*member, c.remainder.*member});
  };
  const Remainder bound{0, most(&Remainder::gradient), most(&Remainder::hessian),
                        most(&Remainder::third), most(&Remainder::fourth)};
  const double r2 = largest_bulge(bc.squaredNorm(), ca.squaredNorm(), ab.squaredNorm());
  const double r = std::sqrt(r2);
  const Vector3 outward = ca.cross(ab);
  const double twice_area = outward.norm();
  const double third = bound.third_within(r);
  const double rough = bound.gradient + bound.hessian * r;

  const double across =
      -std::max({a.gradient().dot(outward), b.gradient().dot(outward), c.gradient().dot(outward)});
  const double slope = 0.999 * across / twice_area - third * r2 / 2 - rough;
  const bool crosses = slope > 0 && twice_area > 1e-9 * r2;
  if (!crosses) {
    return infinity;
  }
  const double sag =
      largest_bulge((b.gradient() - c.gradient()).dot(bc), (c.gradient() - a.gradient()).dot(ca),
                    (a.gradient() - b.gradient()).dot(ab)) /
      2;
  const double excess =
      std::max({a.excess, b.excess, c.excess}) + sag + 8.0 / 81 * third * r2 * r + rough * r;

  const double room = std::min({a.reach, b.reach, c.reach, r + 2 * excess / slope});
  const double bend = std::max({a.bend, b.bend, c.bend}) + bound.in_hessian(room);
  const double way = way_to_surface(excess, slope, bend);
  if (r + way <= room) {
    return way;
  }
  return infinity;
}

inline double tolerance_of(const Site& a, const Site& b, const Site& c) {
  return std::min({a.tolerance, b.tolerance, c.tolerance});
}

/// The error as a share of the tolerance.
inline double relative_error(const Site& a, const Site& b, const Site& c) {
  return triangle_error(a, b, c) / tolerance_of(a, b, c);
}

}  // namespace sinew::detail
