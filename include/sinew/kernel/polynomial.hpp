#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>

#include "sinew/core/detail/gauss.hpp"
#include "sinew/kernel/kernel.hpp"

namespace sinew {
namespace detail {

/// The integrals along a line of a profile that is cubic in q up to 1. Four Gauss points are exact
/// for degree 6 in t, and unlike the expanded antiderivative they do not cancel.
template <std::invocable<double> Cubic>
Profile cubic_along_line(const Cubic& profile, double c2, double from, double to) {
  const double reach = std::sqrt(std::max(1 - c2, 0.0));
  const double start = std::max(from, -reach);
  const double length = std::max(std::min(to, reach) - start, 0.0);
  Profile sum;
  for (const GaussNode& node : gauss_rule<4>()) {
    const double t = start + node.position * length;
    const Profile here = profile(c2 + t * t);
    sum.value += length * node.weight * here.value;
    sum.slope += length * node.weight * here.slope;
    sum.curvature += length * node.weight * here.curvature;
  }
  return sum;
}

}  // namespace detail

/// K = (1 - s²r²)³ inside r < 1/s. It is twice differentiable.
struct Compact {
  static constexpr double support = 1;
  static constexpr bool convex = true;

  static Profile profile(double q) {
    const double u = std::max(1 - q, 0.0);
    return {u * u * u, -3 * u * u, 6 * u};
  }

  /// The third derivative is 72 a (1 - r²) - 48 a³, where |a| ≤ r.
  static double third_bound(double r) { return r < 1 ? 48 : 0; }

  static Profile along_line(double c2, double from, double to) {
    return detail::cubic_along_line(profile, c2, from, to);
  }

  static Profile disc_bound(double q, double radius) {
    const double u = q < 1 ? 1 - q + radius : 0;
    return {u * u * u, 3 * u * u, 6 * u};
  }

  static double tail(double q) { return profile(q).value * (1 - q) / 4; }
};

/// The soft object: K = 1 - 22 q/9 + 17 q²/9 - 4 q³/9, with q = s²r², inside r < 1/s. It is only
/// once differentiable at its rim.
struct SoftObject {
  static constexpr double support = 1;
  static constexpr std::array<Kink, 1> kinks = {{{1, 40.0 / 9}}};
  static constexpr bool convex = true;

  static Profile profile(double q) {
    const double u = 1 - q;
    return u > 0 ? Profile{u * u * (5 + 4 * u) / 9, -u * (10 + 12 * u) / 9, (10 + 24 * u) / 9}
                 : Profile{};
  }

  /// The third derivative is (136/3 - 32 r²) a - 64 a³/3, where |a| ≤ r.
  static double third_bound(double r) { return r < 1 ? 16.1 : 0; }

  static Profile along_line(double c2, double from, double to) {
    return detail::cubic_along_line(profile, c2, from, to);
  }

  static Profile disc_bound(double q, double radius) {
    const Profile most = profile(q < 1 ? q - radius : q);
    return {most.value, -most.slope, most.curvature};
  }

  static double tail(double q) {
    const double u = std::max(1 - q, 0.0);
    return u * u * u * (5 + 3 * u) / 27;
  }
};

/// The metaball: K = 1 - 3 s²r² out to s r = 1/3, then 3 (1 - s r)²/2 out to 1. It is only once
/// differentiable at both.
struct Metaball {
  static constexpr double support = 1;
  static constexpr std::array<Kink, 2> kinks = {{{1.0 / 3, 9}, {1, 3}}};
  static constexpr bool convex = true;

  static Profile profile(double q) {
    if (q < 1.0 / 9) {
      return {1 - 3 * q, -3, 0};
    }
    const double r = std::sqrt(q);
    return q < 1 ? Profile{1.5 * (1 - r) * (1 - r), 1.5 - 1.5 / r, 0.75 / (q * r)} : Profile{};
  }

  /// Only the term -3 r has a third derivative, of at most 2√3 / r².
  static double third_bound(double r) { return r < 1 ? 3.4642 / std::max(r * r, 1.0 / 9) : 0; }

  static Profile along_line(double c2, double from, double to) {
    const Profile ahead = one_side(c2, std::max(from, 0.0), std::max(to, 0.0));
    const Profile behind = one_side(c2, std::max(-to, 0.0), std::max(-from, 0.0));
    return {ahead.value + behind.value, ahead.slope + behind.slope,
            ahead.curvature + behind.curvature};
  }

  static Profile disc_bound(double q, double radius) {
    if (q < 1.0 / 9) {
      return {1 + 3 * radius, 3, 0};
    }
    const double r = std::sqrt(std::max(q - radius, 0.0));
    return {3 * (1 + q + radius), 1.5 + 1.5 / r, 0.75 / (r * r * r)};
  }

  static double tail(double q) {
    const double u = std::clamp(1 - std::sqrt(q), 0.0, 2.0 / 3);
    const double core = std::min(q, 1.0 / 9);
    return u * u * u * (1 - 0.75 * u) + (1.0 / 9 - core) * (1 - 1.5 * (1.0 / 9 + core));
  }

 private:
  /// For 0 ≤ from ≤ to: a polynomial in the core, then the integrals of r, 1/r and 1/r³.
  static Profile one_side(double c2, double from, double to) {
    const double a = std::clamp(std::sqrt(std::max(1.0 / 9 - c2, 0.0)), from, to);
    const double b = std::clamp(std::sqrt(std::max(1 - c2, 0.0)), a, to);
    const auto mean_q = [c2](double u, double v) { return c2 + (u * u + u * v + v * v) / 3; };
    Profile sum{(a - from) * (1 - 3 * mean_q(from, a)), -3 * (a - from), 0};
    if (b > a) {
      const double ra = std::sqrt(c2 + a * a);
      const double rb = std::sqrt(c2 + b * b);
      const double sinh = (b - a) * (b + a) / (b * ra + a * rb);
      const double per_r = std::asinh(sinh);
      const double twice_r = (b - a) * (rb + a * (a + b) / (ra + rb)) + c2 * per_r;
      sum.value += 1.5 * std::max((b - a) * (1 + mean_q(a, b)) - twice_r, 0.0);
      sum.slope += 1.5 * std::min(b - a - per_r, 0.0);
      sum.curvature = 0.75 * sinh / (ra * rb);
    }
    return sum;
  }
};

}  // namespace sinew
