#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <span>

#include "sinew/field/detail/radial/kernel_table.hpp"
#include "sinew/field/detail/radial/shells.hpp"

// Bounds on a shell's polynomials, and on how far they are from the kernel. All are of derivatives
// in space, along any unit vector. With a for the offset's part along it, those are
//
//   2 a K',   2 K' + 4 a² K'',   12 a K'' + 8 a³ K''',   12 K'' + 48 a² K''' + 16 a⁴ K''''.

namespace sinew::detail {

/// At least the value and the first four derivatives of a shell, for q in a part of it.
inline std::array<double, 5> shell_norms(const KernelShell& shell, const Range& part) {
  Polynomial series =
      shifted(shell.parts[KernelShell::value], shell.scale * (shell.centre - part.middle()));
  const double radius = shell.scale * part.width() / 2;
  std::array<double, 5> k{};
  std::array<double, 5> spread{};
  for (std::size_t order = 0; order < k.size() && !series.empty(); ++order) {
    k[order] = series[0];
    spread[order] = largest_within(series, radius) - std::abs(series[0]);
    series = derivative(series, -shell.scale);
  }
  const double q = part.upper;
  const double r = std::sqrt(q);
  const auto third = [&](double a2) { return std::sqrt(a2) * std::abs(12 * k[2] + 8 * a2 * k[3]); };
  const auto fourth = [&](double a2) {
    return std::abs(12 * k[2] + a2 * (48 * k[3] + 16 * a2 * k[4]));
  };
  const auto inside = [q](double a2) { return a2 > 0 ? std::min(a2, q) : 0; };
  return {std::abs(k[0]) + spread[0], 2 * r * (std::abs(k[1]) + spread[1]),
          std::max(std::abs(2 * k[1]), std::abs(2 * k[1] + 4 * q * k[2])) + 2 * spread[1] +
              4 * q * spread[2],
          std::max(third(q), third(inside(-k[2] / (2 * k[3])))) +
              r * (12 * spread[2] + 8 * q * spread[3]),
          std::max({fourth(0), fourth(q), fourth(inside(-1.5 * k[3] / k[4]))}) + 12 * spread[2] +
              q * (48 * spread[3] + 16 * q * spread[4])};
}

/// Bounds on the value, the gradient and the Hessian of a kernel less its shell.
using ShellErrors = std::array<double, 3>;

/// From the proven error of the curvature, and the errors at the middle.
inline ShellErrors proven_errors(const KernelTable& kernel, const KernelShell& shell) {
  const double half = (shell.upper - shell.lower) / 2;
  const double q = shell.lower + half;
  const Profile truth = kernel.profile(q);
  const double slope = std::abs(truth.slope - shell.at(KernelShell::slope, q));
  const double value = std::abs(truth.value - shell.at(KernelShell::value, q));
  const double in_slope = slope + half * shell.proven_error;
  return {value + half * (slope + half * shell.proven_error / 2),
          2 * std::sqrt(shell.upper) * in_slope,
          2 * in_slope + 4 * shell.upper * shell.proven_error};
}

/// From samples a step h apart. The kernel's third bound and the shell's own limit what the error
/// can do between them: its second derivative strays by M h / 2, and its first by M h² / 8. The
/// value's error always allows for that.
inline ShellErrors sampled_errors(const KernelTable& kernel, const KernelShell& shell) {
  const double from = std::sqrt(shell.lower);
  const double length = std::sqrt(shell.upper) - from;
  const bool counts = shell.size[KernelShell::value] > 1e-16 * kernel.profile(0).value;
  constexpr std::size_t stretches = 8;
  const double each = length / stretches;
  ShellErrors errors{};
  for (std::size_t stretch = 0; stretch < stretches; ++stretch) {
    const double start = from + each * static_cast<double>(stretch);
    const auto count = static_cast<std::size_t>(
        std::clamp(each / (2e-5 * square(square(1 + start / 2))), counts ? 64.0 : 2.0, 8192.0));
    const double step = each / static_cast<double>(count);
    ShellErrors seen{};
    for (std::size_t k = 0; k <= count; ++k) {
      // Just inside the shell, since the kernel's formula may change at either end.
      const double r = std::clamp(start + step * static_cast<double>(k), from + 1e-12 * length,
                                  from + (1 - 1e-12) * length);
      const double q = r * r;
      const Profile truth = kernel.profile(q);
      const double slope = truth.slope - shell.at(KernelShell::slope, q);
      const double curvature = truth.curvature - shell.at(KernelShell::curvature, q);
      seen = {std::max(seen[0], std::abs(truth.value - shell.at(KernelShell::value, q))),
              std::max(seen[1], std::abs(2 * r * slope)),
              std::max(seen[2], std::abs(2 * slope + 4 * q * curvature))};
    }
    const double third =
        kernel.third_bound(start) + shell_norms(shell, {square(start), square(start + each)})[3];
    const double in_value = seen[0] + (seen[1] + third * step * step / 8) * step / 2;
    const double between = kernel.errors() == Errors::proven ? third : 0;
    const double second = seen[2] + between * step / 2;
    const double first = seen[1] + between * step * step / 8;
    // Across the radius the Hessian is the slope over r, and the slope is 0 at the centre.
    errors = {std::max(errors[0], in_value), std::max(errors[1], first),
              std::max({errors[2], second, start > 0 ? first / start : 0})};
  }
  return errors;
}

inline ShellErrors shell_errors(const KernelTable& kernel, const KernelShell& shell) {
  return shell.proven_error < infinity ? proven_errors(kernel, shell)
                                       : sampled_errors(kernel, shell);
}

/// The sphere between two shells, with bounds on the jumps there.
struct KernelSeam {
  double distance = 0;
  double curvature = 0;  ///< The rise of K'', outwards.
  double second = 0;     ///< The jump of the second derivatives in space.
  double third = 0;
};

/// The seam at the outer end of shell k.
inline KernelSeam seam_after(std::span<const KernelShell> shells, std::size_t k) {
  const double q = shells[k].upper;
  const auto rise = [&](KernelShell::Function function) {
    return (k + 1 < shells.size() ? shells[k + 1].at(function, q) : 0) - shells[k].at(function, q);
  };
  const double r = std::sqrt(q);
  const double curvature = rise(KernelShell::curvature);
  return {r, curvature, 4 * q * std::abs(curvature),
          r * (12 * std::abs(curvature) + 8 * q * std::abs(rise(KernelShell::jerk)))};
}

}  // namespace sinew::detail
