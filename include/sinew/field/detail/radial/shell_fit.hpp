#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/core/detail/gauss.hpp"
#include "sinew/field/detail/radial/kernel_table.hpp"
#include "sinew/field/detail/radial/shells.hpp"

namespace sinew::detail {

/// Cuts a kernel into shells, each as thick as a polynomial allows.
class ShellFit {
 public:
  explicit ShellFit(const KernelTable& kernel) : kernel_(&kernel) {
    std::vector<double> ends = kernel.breaks();
    ends.push_back(farthest);
    for (const double end : ends) {
      while (reached() < square(end) && kernel.profile(reached()).value > faintest) {
        add_shell(square(end));
      }
    }
    integrate_inwards();
    for (std::size_t k = 0; k < shells.size(); ++k) {
      shells[k].follows_to = followed(k);
    }
  }

  std::vector<KernelShell> shells;
  double second_moment = 0;  ///< The integral of K r².

 private:
  /// The shells end here, in widths, or where the kernel is about to underflow.
  static constexpr double farthest = 1e18;
  static constexpr double faintest = 1e-280;

  /// A kernel that no polynomial follows gets poor shells, and says so in its errors.
  static constexpr std::size_t most_shells = 1000;

  [[nodiscard]] double reached() const { return shells.empty() ? 0 : shells.back().upper; }

  /// No shell but the first reaches beyond twice its start, so that the potential, which has a
  /// branch at 0, has a short series.
  void add_shell(double end) {
    const double lower = reached();
    const double most = shells.empty() ? 4 : lower;
    const double last = shells.empty() ? most : lower - shells.back().lower;
    const bool give_up = shells.size() >= most_shells;
    double width = give_up ? most : std::min(most, 2.25 * last);
    for (;; width *= 0.8) {
      const double left = end - lower;
      const double upper = left <= width ? end : lower + std::min(width, left / 2);
      width = upper - lower;
      if (std::optional<KernelShell> shell =
              fitted(lower, upper, give_up || width < 1e-6 * lower + 1e-8)) {
        shells.push_back(std::move(*shell));
        return;
      }
    }
  }

  /// Only the curvature is fitted: integrating keeps its accuracy, and differentiating would not.
  [[nodiscard]] std::optional<KernelShell> fitted(double lower, double upper, bool anyhow) const {
    const double half = (upper - lower) / 2;
    const bool at_rim = upper >= square(kernel_->support());
    const Profile first = kernel_->profile(lower + 1e-9 * half);
    const bool near_rim = 2 * upper > square(kernel_->support());
    if (!anyhow && !near_rim && first.value > 100 * kernel_->profile(upper).value) {
      return std::nullopt;
    }
    const ChebyshevSeries series(
        [&](double x) { return kernel_->profile(lower + half * (1 - x)).curvature; });
    const double rate = near_rim ? 0 : lower * std::abs(first.slope) / first.value;
    const double noise = epsilon * (4 + rate / 2) * series.largest();
    const std::size_t most = at_rim ? 14 : 20;
    const std::optional<std::size_t> terms = series.terms_above(noise, most);
    if (!terms && !anyhow) {
      return std::nullopt;
    }
    KernelShell shell;
    shell.lower = lower;
    shell.upper = upper;
    shell.centre = at_rim ? upper : lower + half;
    shell.scale = 1 / (at_rim ? 2 * half : half);
    shell.parts[KernelShell::curvature] =
        series.powers(terms.value_or(most), at_rim ? -1 : 0, at_rim ? 2 : 1);
    shell.proven_error = series.rest(terms.value_or(most)) + 2 * noise + aliasing(lower, half);
    return shell;
  }

  /// The interpolation error, 4 M ρ⁻³¹ / (ρ - 1), where M bounds the curvature on the Bernstein
  /// ellipse with ρ = 4. Its long half-axis is 2.125 half-widths.
  [[nodiscard]] double aliasing(double lower, double half) const {
    return 4 * kernel_->disc_bound(lower + half, 2.125 * half).curvature * 0x1p-62 / 3;
  }

  void integrate_inwards() {
    const bool vanishes = kernel_->support() < infinity;
    Profile outer = vanishes ? Profile{} : kernel_->profile(reached());
    double tail = 0;
    double beyond = 0;
    for (std::size_t k = shells.size(); k-- > 0;) {
      KernelShell& shell = shells[k];
      auto& parts = shell.parts;
      const double step = -1 / shell.scale;
      const double end = shell.scale * (shell.centre - shell.upper);
      parts[KernelShell::jerk] = derivative(parts[KernelShell::curvature], -shell.scale);
      parts[KernelShell::slope] =
          antiderivative(parts[KernelShell::curvature], step, end, outer.slope);
      parts[KernelShell::value] = antiderivative(parts[KernelShell::slope], step, end, outer.value);
      parts[KernelShell::tail] = antiderivative(parts[KernelShell::value], -step, end, tail);
      parts[KernelShell::potential] = k == 0 ? inner_potential(shell) : outer_potential(shell);
      measure(shell);
      list_powers(shell);
      shell.beyond = beyond = std::max(beyond, std::ranges::max(shell.size));
      outer = {shell.at(KernelShell::value, shell.lower),
               shell.at(KernelShell::slope, shell.lower)};
      tail = shell.at(KernelShell::tail, shell.lower);
      second_moment += moment_from(shell, shell.lower);
    }
  }

  /// The integral of K r² from q to the end of a shell. The rule is exact for its degree in r.
  static double moment_from(const KernelShell& shell, double q) {
    const double from = std::sqrt(q);
    const double length = (shell.upper - q) / (std::sqrt(shell.upper) + from);
    double sum = 0;
    for (const GaussNode& node : gauss_rule<24>()) {
      const double here = square(from + node.position * length);
      sum += length * node.weight * here * shell.at(KernelShell::value, here);
    }
    return sum;
  }

  // With b for the potential's coefficients, ΔB = 2 K says that
  // (k + 1) scale (4 centre scale (k + 2) b[k + 2] - (4 k + 6) b[k + 1]) = 2 K[k].

  /// The power series that starts from B = 2 m / r - tail, where m is the moment from r on. Its
  /// terms shrink at least twofold, so those left out are lost in rounding.
  [[nodiscard]] Polynomial outer_potential(const KernelShell& shell) const {
    const Polynomial& kernel = shell.parts[KernelShell::value];
    const double moment = second_moment + moment_from(shell, shell.centre);
    const double r = std::sqrt(shell.centre);
    Polynomial b = {2 * moment / r - shell.parts[KernelShell::tail][0],
                    moment / (r * shell.centre * shell.scale)};
    for (std::size_t k = 0; b.size() < KernelShell::most_powers; ++k) {
      if (k >= kernel.size() && std::abs(b.back()) <= epsilon * largest_within(b, 1)) {
        break;
      }
      const auto n = static_cast<double>(k);
      const double source = k < kernel.size() ? 2 * kernel[k] / ((n + 1) * shell.scale) : 0;
      b.push_back((source + (4 * n + 6) * b[k + 1]) / (4 * shell.centre * shell.scale * (n + 2)));
    }
    return b;
  }

  /// The solution that is a polynomial, and so is smooth at 0.
  static Polynomial inner_potential(const KernelShell& shell) {
    const Polynomial& kernel = shell.parts[KernelShell::value];
    Polynomial b(kernel.size() + 2);
    for (std::size_t k = kernel.size(); k-- > 0;) {
      const auto n = static_cast<double>(k);
      b[k + 1] = (4 * shell.centre * shell.scale * (n + 2) * b[k + 2] -
                  2 * kernel[k] / ((n + 1) * shell.scale)) /
                 (4 * n + 6);
    }
    b.pop_back();
    const double end = shell.scale * (shell.centre - shell.upper);
    b[0] = -2 * moment_from(shell, 0) / std::sqrt(shell.upper) -
           shell.at(KernelShell::tail, shell.upper) - horner(b, end);
    return b;
  }

  static void measure(KernelShell& shell) {
    shell.downward_share = shell.is_low_degree() ? 1.0 / 12 : 1.0 / 4;
    Polynomial& growth = shell.whole_growth;
    for (std::size_t function = KernelShell::functions; function-- > 0;) {
      shell.growth = growth;
      shell.fewer_steps = shell.steps;
      growth.resize(shell.terms(function));
      const Polynomial& part = shell.parts[function];
      const double size = shell.size[function] = largest_within(part, 1);
      double lost = 0;  // What starting downwards at this step loses.
      std::size_t step = 0;
      for (; step < KernelShell::most_powers && (step < part.size() || lost > epsilon * size);
           ++step) {
        lost = shell.downward_share * (lost + (step < part.size() ? std::abs(part[step]) : 0));
      }
      shell.steps = std::max(shell.steps, step);
      for (std::size_t k = 0; k < part.size() && size > 0; ++k) {
        growth[k] = std::max(growth[k], std::abs(part[k]) / size);
      }
    }
  }

  /// Tries the ends of the shells further in, as far as a query can need them.
  [[nodiscard]] double followed(std::size_t outer) const {
    const KernelShell& shell = shells[outer];
    double xi = 0;
    for (std::size_t k = outer; k-- > outer - std::min<std::size_t>(outer, 15);) {
      const double next = shell.scale * (shell.centre - shells[k].lower);
      const double growth = horner(shell.whole_growth, next);
      for (std::size_t function = 0; function < KernelShell::jerk; ++function) {
        if (!(growth * shell.size[function] <= 1e3 * shells[k].size[function])) {
          return xi;
        }
      }
      xi = next;
    }
    return xi;
  }

  static void list_powers(KernelShell& shell) {
    shell.powers.resize(shell.steps);
    for (std::size_t k = 1; k < shell.steps; ++k) {
      const auto even = static_cast<double>(2 * k);
      shell.powers[k] = {{}, even / (even + 1), 1 / (even + 1), (even + 1) / even, 1 / even};
    }
    for (std::size_t function = 0; function < KernelShell::functions; ++function) {
      for (std::size_t k = 0; k < shell.parts[function].size(); ++k) {
        shell.powers[k].coefficients[function] = shell.parts[function][k];
      }
    }
  }

  const KernelTable* kernel_;
};

}  // namespace sinew::detail
