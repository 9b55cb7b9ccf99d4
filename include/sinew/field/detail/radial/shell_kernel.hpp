#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <utility>
#include <vector>

#include "sinew/field/detail/radial/shell_bounds.hpp"
#include "sinew/field/detail/radial/shell_fit.hpp"

namespace sinew::detail {

/// Bounds on a field that is made from a kernel's shells, throughout some region.
template <std::semiregular Number>
struct Bounds {
  std::array<Number, 5> norm{};  ///< Of the value and the first four derivatives.

  /// What the norms leave out of the value, the gradient, the Hessian and the third derivatives:
  /// the shells' errors, and for the last two, any jumps along a chord.
  std::array<Number, 4> error{};

  /// Calls `change(entry, other entry)` on each.
  template <std::semiregular Other, std::invocable<Number&, Other> Change>
  void merge(const Bounds<Other>& other, const Change& change) {
    for (std::size_t k = 0; k < norm.size(); ++k) {
      change(norm[k], other.norm[k]);
    }
    for (std::size_t k = 0; k < error.size(); ++k) {
      change(error[k], other.error[k]);
    }
  }

  template <std::semiregular Factor>
  void add(Factor factor, const Bounds& other) {
    merge(other, [factor](Number& sum, Number entry) { sum += factor * entry; });
  }

  /// Those of a field whose gradient is this one. Its value is not bounded.
  [[nodiscard]] Bounds raised() const {
    return {{Number{}, norm[0], norm[1], norm[2], norm[3]},
            {Number{}, error[0], error[1], error[2]}};
  }
};

/// Any kernel as shells of polynomials, with tables of bounds by distance. The general terms know
/// a kernel only by this, so they are compiled once, and are as fast for one kernel as for another
/// with as many shells.
class ShellKernel {
 public:
  explicit ShellKernel(const KernelTable& kernel) {
    ShellFit fit(kernel);
    shells_ = std::move(fit.shells);
    second_moment_ = fit.second_moment;
    for (const KernelShell& shell : shells_) {
      ends_.push_back(shell.upper);
    }
    reach_ = std::sqrt(end());
    tables_.fill(std::vector<Bounds<double>>(cell_at(reach_) + 2));
    tabulate_points(kernel);
    tabulate_spreads();
  }

  [[nodiscard]] const std::vector<KernelShell>& shells() const { return shells_; }

  /// The q from which it is 0.
  [[nodiscard]] double end() const { return ends_.empty() ? 0 : ends_.back(); }

  /// The distance from which it is 0.
  [[nodiscard]] double reach() const { return reach_; }

  /// The number of the shell that holds q, or of shells if none does.
  [[nodiscard]] std::size_t shell_at(double q) const {
    return static_cast<std::size_t>(std::upper_bound(ends_.begin(), ends_.end(), q) -
                                    ends_.begin());
  }

  /// At the kernel's kinks and rim. The jumps at the other seams are tiny, and count as errors.
  [[nodiscard]] const std::vector<KernelSeam>& seams() const { return seams_; }

  /// The integral of K r².
  [[nodiscard]] double second_moment() const { return second_moment_; }

  /// The bounds for a point, or for any part of a line, a plane or space, that lies at least
  /// `distance` away. A part of a line must be connected.
  [[nodiscard]] const Bounds<double>& bounds(std::size_t dimension, double distance) const {
    const std::vector<Bounds<double>>& table = tables_[dimension];
    return distance < reach_ ? table[cell_at(distance)] : table.back();
  }

 private:
  // A cell is some leading bits of 1 + distance: 64 to each doubling up to 64, and then 4.
  static constexpr std::uint64_t fine_cells = 384;
  static constexpr std::uint64_t first_bits = std::bit_cast<std::uint64_t>(1.0) >> 46U;

  static std::size_t cell_at(double distance) {
    const std::uint64_t fine =
        (std::bit_cast<std::uint64_t>(1 + std::max(distance, 0.0)) >> 46U) - first_bits;
    return fine < fine_cells ? fine : fine_cells + (fine - fine_cells) / 16;
  }

  static double start_of(std::size_t cell) {
    const std::uint64_t fine = cell < fine_cells ? cell : fine_cells + 16 * (cell - fine_cells);
    return std::bit_cast<double>((fine + first_bits) << 46U) - 1;
  }

  void tabulate_points(const KernelTable& kernel) {
    Bounds<double> most;
    std::array<double, 2> jumps{};
    for (std::size_t k = shells_.size(); k-- > 0;) {
      const KernelShell& shell = shells_[k];
      const KernelSeam small = take_seam(kernel, seam_after(shells_, k));
      // A chord can cross a sphere twice. A sheet's third derivatives count each kink in full.
      jumps = {jumps[0] + 2 * small.second,
               jumps[1] + 2 * small.third + 4 * small.second / small.distance};
      const ShellErrors errors = shell_errors(kernel, shell);
      const double from = std::sqrt(shell.lower);
      for (std::size_t cell = cell_at(small.distance) + 1; cell-- > cell_at(from);) {
        const double lower = std::clamp(square(start_of(cell)), shell.lower, shell.upper);
        const double upper = std::clamp(square(start_of(cell + 1)), lower, shell.upper);
        const Bounds<double> here{shell_norms(shell, {lower, upper}),
                                  {errors[0], errors[1], 2 * errors[2] + jumps[0], jumps[1]}};
        most.merge(here, [](double& entry, double own) {
          entry = std::max(entry, own < 1e100 ? (1 + 1e-9) * own : 1e100);
        });
        tables_[0][cell] = most;
      }
    }
  }

  /// Keeps the jumps that the kernel declares, and returns the rest.
  KernelSeam take_seam(const KernelTable& kernel, const KernelSeam& seam) {
    const auto is_here = [&](double r) { return std::abs(r - seam.distance) <= 4 * epsilon * r; };
    if (std::ranges::any_of(kernel.kinks(), is_here, &Kink::distance)) {
      seams_.push_back(seam);
      return {seam.distance};
    }
    if (kernel.support() < infinity && is_here(kernel.support())) {
      seams_.push_back({.distance = seam.distance, .third = seam.third});
      return {seam.distance, seam.curvature, seam.second};
    }
    return seam;
  }

  void tabulate_spreads() {
    constexpr double pi = std::numbers::pi;
    for (std::size_t cell = tables_[0].size() - 1; cell-- > 0;) {
      const double a = start_of(cell);
      const double b = std::clamp(reach_, a, start_of(cell + 1));
      tables_[2][cell] = tables_[2][cell + 1];
      tables_[2][cell].add(pi * (b - a) * (b + a), tables_[0][cell]);
      tables_[3][cell] = tables_[3][cell + 1];
      tables_[3][cell].add(4 * pi / 3 * (b - a) * (a * a + a * b + b * b), tables_[0][cell]);
      tables_[1][cell] = along_line(a);
    }
  }

  /// Each step counts at its nearer end. From t on, dt ≤ dq / 2t, so the plane bounds the rest.
  [[nodiscard]] Bounds<double> along_line(double distance) const {
    Bounds<double> sum;
    for (double t = 0;;) {
      const double r = std::sqrt(distance * distance + t * t);
      const Bounds<double>& rest = bounds(2, r);
      if (t > 0 && !(rest.norm[2] > 0.2 * t * sum.norm[2])) {
        sum.add(1 / (std::numbers::pi * t), rest);
        return sum;
      }
      const double step = 0.06 + 0.01 * distance + 0.12 * t;
      sum.add(2 * step, bounds(0, r));
      t += step;
    }
  }

  std::vector<KernelShell> shells_;
  std::vector<double> ends_;
  std::vector<KernelSeam> seams_;
  std::array<std::vector<Bounds<double>>, 4> tables_;  ///< By dimension. The last row is 0.
  double second_moment_ = 0;
  double reach_ = 0;
};

}  // namespace sinew::detail
