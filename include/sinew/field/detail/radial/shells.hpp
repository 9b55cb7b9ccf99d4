#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/field/detail/radial/polynomial.hpp"

namespace sinew::detail {

/// A kernel between two spheres, as polynomials in ξ = scale (centre - q). Together the shells make
/// a function with a continuous slope, which the terms integrate in the kernel's place.
struct KernelShell {
  /// The functions of q that a shell holds. From `tail` on, each is the derivative of the one
  /// before it, except that the tail's is minus the value. The potential B has ΔB = 2 K and fades
  /// far away; in the first shell, its part 2 M / r is left out, where M is the integral of K r².
  enum Function : std::size_t { potential, tail, value, slope, curvature, jerk, functions };

  /// The most powers of ξ that any integral needs.
  static constexpr std::size_t most_powers = 64;

  double lower = 0;  ///< In q, as are the next three.
  double upper = 0;
  double centre = 0;  ///< The middle; or the rim, where the kernel is then accurate as it vanishes.
  double scale = 0;
  std::array<Polynomial, functions> parts;

  /// For |ξ| ≤ x, each part is at most its `size` times `whole_growth(x)`. So it is with the
  /// shorter `growth`, but for the potential.
  std::array<double, functions> size{};
  Polynomial whole_growth;
  Polynomial growth;
  double beyond = 0;  ///< The largest size, here and in every shell outside.

  /// Where |ξ| stays under this share of its value at the foot of a line, the powers of ξ are
  /// integrated from number `steps` downwards, not upwards.
  double downward_share = 0;
  std::size_t steps = 0;
  std::size_t fewer_steps = 0;  ///< Enough for all but the potential.

  /// Up to this ξ, the polynomials stay within a thousand times the kernel's own functions.
  double follows_to = 0;

  /// What the recurrences need of ξᵏ, in one place, for k up to `steps`.
  struct Power {
    std::array<double, functions> coefficients{};
    double up = 0;        ///< 2k / (2k + 1)
    double per_odd = 1;   ///< 1 / (2k + 1)
    double down = 0;      ///< (2k + 1) / 2k
    double per_even = 0;  ///< 1 / 2k
  };
  std::vector<Power> powers;

  /// At least the error of the curvature, if the kernel's `disc_bound` gives one.
  double proven_error = infinity;

  [[nodiscard]] double at(Function function, double q) const {
    return horner(parts[function], scale * (centre - q));
  }

  /// The most terms of any function from `first` on.
  [[nodiscard]] std::size_t terms(std::size_t first) const {
    return std::max(parts[first].size(), first == potential ? parts[tail].size() : 0);
  }

  [[nodiscard]] bool is_low_degree() const { return parts[tail].size() <= 6; }
};

}  // namespace sinew::detail
