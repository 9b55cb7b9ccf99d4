#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <memory>
#include <vector>

#include "sinew/core/detail/gauss.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/kernel/kernel.hpp"

namespace sinew::detail {

/// Upper bounds on a kernel and on the norms of its derivatives.
struct Ceiling {
  double value = 0;
  double first = 0;
  double second = 0;
  double third = 0;
};

/// The integrals of K(r) r and K(r) r² from some distance on.
struct Moments {
  double first = 0;
  double second = 0;
};

/// A stretch of line, from `from` to `to` past the foot of a query point at squared distance `c2`.
struct Stretch {
  double c2 = 0;
  double from = 0;
  double to = 0;

  [[nodiscard]] double nearest() const { return std::max({from, -to, 0.0}); }
  [[nodiscard]] double distance() const { return std::sqrt(c2 + square(nearest())); }

  /// The length that lies within a distance of the query point.
  [[nodiscard]] double within(double distance) const {
    const double half = std::sqrt(std::max(square(std::max(distance, 0.0)) - c2, 0.0));
    return std::max(std::min(to, half) - std::max(from, -half), 0.0);
  }
};

/// What the errors of a kernel's shells cover, if it has no `disc_bound`.
enum class Errors {
  proven,  ///< All that its `third_bound` allows between the samples.
  sampled  ///< Only the samples. The shells then stand for themselves, not for the kernel.
};

class ShellKernel;

/// What follows from any kernel's profile and bound, in tables.
class KernelTable {
 public:
  virtual ~KernelTable() = default;

  [[nodiscard]] virtual Profile profile(double q) const = 0;
  [[nodiscard]] virtual double third_bound(double r) const = 0;

  /// The kernel's own, or infinite.
  [[nodiscard]] virtual Profile disc_bound(double q, double radius) const = 0;

  /// The kernel as the general terms integrate it. It is fitted at the first call.
  [[nodiscard]] virtual std::shared_ptr<const ShellKernel> shells() = 0;

  /// Fills the tables, unless that is done. The members from `along` on need them; a field whose
  /// primitives are all summed in bulk is made sooner without.
  void tabulate();

  [[nodiscard]] Errors errors() const { return errors_; }
  [[nodiscard]] double support() const { return support_; }
  [[nodiscard]] bool convex() const { return convex_; }
  [[nodiscard]] double fall() const { return fall_; }
  [[nodiscard]] const std::vector<Kink>& kinks() const { return kinks_; }

  /// The integrals of the profile along a stretch.
  [[nodiscard]] virtual Profile along(const Stretch& stretch) const = 0;

  /// The integral of the profile's value from q on.
  [[nodiscard]] virtual double tail(double q) const = 0;

  /// The distances at which the formula changes, rising.
  [[nodiscard]] const std::vector<double>& breaks() const { return breaks_; }

  [[nodiscard]] const Moments& whole_moments() const { return moments_.front(); }

  /// Holds at `distance`, which may be negative, and everywhere beyond.
  [[nodiscard]] Ceiling ceiling(double distance) const {
    return distance >= support_ ? Ceiling{} : ceilings_[cell_of(distance)];
  }

  /// Whether all of the kernel beyond `distance` is lost in the rounding of `magnitude`, when it is
  /// integrated over `measure`.
  [[nodiscard]] bool is_negligible(double distance, double measure, double magnitude) const {
    const Ceiling most = ceiling(distance);
    return most.value == 0 || measure * (most.value + most.second) < 1e-17 * magnitude;
  }

 protected:
  template <Kernel K>
  KernelTable(const K& kernel, Errors errors) : errors_(errors) {
    if constexpr (requires { kernel.support; }) {
      support_ = kernel.support;
      fall_ = 1 / square(support_);  // If it is convex, it lies below its chord to the rim.
    }
    if constexpr (requires { kernel.kinks; }) {
      kinks_.assign(std::begin(kernel.kinks), std::end(kernel.kinks));
    }
    if constexpr (requires { kernel.fall; }) {
      fall_ = kernel.fall;
    }
    if constexpr (requires { kernel.convex; }) {
      convex_ = kernel.convex;
    }
  }

  static double start_of(std::size_t cell) {
    const auto number = static_cast<double>(cell);
    return cell <= even_cells ? number / 32 : 32 * std::exp2((number - even_cells) / 16);
  }

  [[nodiscard]] std::size_t cell_of(double distance) const {
    const double cell =
        distance < 32 ? 32 * distance : even_cells + 15.999999 * std::log2(distance / 32);
    const auto last = static_cast<double>(ceilings_.size() - 1);
    return cell > 0 ? static_cast<std::size_t>(std::min(cell, last)) : 0;
  }

  /// From the start of each cell on.
  [[nodiscard]] const std::vector<Moments>& moments() const { return moments_; }

 private:
  // The tables have 32 cells to a width out to 32 widths, then 16 to each doubling out to 1e18.
  static constexpr std::size_t even_cells = 1024;
  static constexpr std::size_t all_cells = even_cells + 880;

  [[nodiscard]] Ceiling ceiling_within(double from, double to) const;

  Errors errors_;
  double support_ = infinity;
  bool convex_ = false;
  double fall_ = 0;
  std::vector<Kink> kinks_;
  std::vector<double> breaks_;
  std::vector<Ceiling> ceilings_;
  std::vector<Moments> moments_;
};

template <class R>
concept Radial = std::derived_from<R, KernelTable>;

template <Radial R>
Moments moments_between(const R& kernel, double from, double to) {
  const std::vector<double>& breaks = kernel.breaks();
  const auto next_break = std::upper_bound(breaks.begin(), breaks.end(), from);
  const double stop = next_break == breaks.end() ? to : std::min(to, *next_break);
  Moments sum = stop < to ? moments_between(kernel, stop, to) : Moments{};
  for (const GaussNode& node : gauss_rule<6>()) {
    const double r = from + (stop - from) * node.position;
    const double mass = (stop - from) * node.weight * kernel.profile(r * r).value;
    sum.first += mass * r;
    sum.second += mass * r * r;
  }
  return sum;
}

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/field/detail/radial/kernel_table.ipp"
#endif
