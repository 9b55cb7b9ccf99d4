#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <span>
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

/// Any kernel, with tables of what follows from its profile and its bound. The terms in this folder
/// see it only through this class, so they compile once for all kernels; they ask for a whole panel
/// of values in each indirect call.
class RadialKernel {
 public:
  template <Kernel K>
  explicit RadialKernel(const K& kernel)
      : profiles_([kernel](std::span<const double> q, std::span<Profile> profiles) {
          for (std::size_t k = 0; k < q.size(); ++k) {
            profiles[k] = kernel.profile(q[k]);
          }
        }) {
    if constexpr (requires { kernel.support; }) {
      support_ = kernel.support;
      breaks_.push_back(support_);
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
    if constexpr (requires { kernel.along_line(0.0, 0.0, 0.0); }) {
      along_line_ = [kernel](double c2, double a, double b) { return kernel.along_line(c2, a, b); };
    }
    if constexpr (requires { kernel.tail(0.0); }) {
      tail_ = [kernel](double q) { return kernel.tail(q); };
    }
    tabulate([&kernel](double r) { return kernel.third_bound(r); });
  }

  void profiles(std::span<const double> q, std::span<Profile> results) const {
    profiles_(q, results);
  }

  [[nodiscard]] Profile profile(double q) const {
    Profile result;
    profiles_({&q, 1}, {&result, 1});
    return result;
  }

  [[nodiscard]] double support() const { return support_; }
  [[nodiscard]] bool convex() const { return convex_; }
  [[nodiscard]] double fall() const { return fall_; }
  [[nodiscard]] const std::vector<Kink>& kinks() const { return kinks_; }

  /// The distances at which the formula changes, rising.
  [[nodiscard]] const std::vector<double>& breaks() const { return breaks_; }

  /// Empty unless the kernel has the closed form.
  [[nodiscard]] const std::function<Profile(double, double, double)>& along_line() const {
    return along_line_;
  }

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

  /// The integral of the profile's value from q on.
  [[nodiscard]] double tail(double q) const {
    return tail_ ? tail_(q) : 2 * moments_beyond(std::sqrt(q)).first;
  }

  [[nodiscard]] Moments moments_beyond(double distance) const {
    const std::size_t next = cell_of(distance) + 1;
    if (distance >= support_ || next == moments_.size()) {
      return {};
    }
    const Moments part = moments_between(distance, start_of(next));
    return {moments_[next].first + part.first, moments_[next].second + part.second};
  }

  /// The integral of K r² up to a distance, without cancellation near 0.
  [[nodiscard]] double second_moment_within(double distance) const {
    return distance < start_of(4) ? moments_between(0, distance).second
                                  : moments_[0].second - moments_beyond(distance).second;
  }

 private:
  // The tables have 32 cells to a width out to 32 widths, then 16 to each doubling out to 1e18.
  static constexpr std::size_t even_cells = 1024;
  static constexpr std::size_t all_cells = even_cells + 880;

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

  [[nodiscard]] Moments moments_between(double from, double to) const {
    const auto next_break = std::upper_bound(breaks_.begin(), breaks_.end(), from);
    const double stop = next_break == breaks_.end() ? to : std::min(to, *next_break);
    Moments sum = stop < to ? moments_between(stop, to) : Moments{};
    std::array<double, 6> q{};
    std::array<Profile, 6> values;
    for (std::size_t k = 0; k < q.size(); ++k) {
      q[k] = square(from + (stop - from) * gauss_rule<6>()[k].position);
    }
    profiles_(q, values);
    for (std::size_t k = 0; k < q.size(); ++k) {
      const double mass = (stop - from) * gauss_rule<6>()[k].weight * values[k].value;
      sum.first += mass * std::sqrt(q[k]);
      sum.second += mass * q[k];
    }
    return sum;
  }

  /// Within a cell, each derivative grows from its value at the start by at most the next one's
  /// bound.
  [[nodiscard]] Ceiling ceiling_within(double from, double to, double third) const {
    const Profile here = profile(from * from);
    double second = std::max(std::abs(2 * here.slope),
                             std::abs(2 * here.slope + 4 * from * from * here.curvature)) +
                    (to - from) * third;
    for (const Kink& kink : kinks_) {
      second += from <= kink.distance && kink.distance <= to ? kink.jump : 0;
    }
    return {here.value, 2 * from * std::abs(here.slope) + (to - from) * second, second, third};
  }

  void tabulate(const std::function<double(double)>& third_bound) {
    for (const Kink& kink : kinks_) {
      breaks_.push_back(kink.distance);
    }
    std::sort(breaks_.begin(), breaks_.end());
    breaks_.erase(std::unique(breaks_.begin(), breaks_.end()), breaks_.end());
    std::size_t count = 1;
    while (count < all_cells && profile(square(start_of(count - 1))).value > 0) {
      ++count;
    }
    ceilings_.resize(count);
    moments_.resize(count);
    Ceiling beyond;
    for (std::size_t cell = count; cell-- > 0;) {
      const double from = start_of(cell);
      const double to = start_of(cell + 1);
      const Ceiling here =
          from < support_ ? ceiling_within(from, to, third_bound(from)) : Ceiling{};
      beyond = {std::max(beyond.value, here.value), std::max(beyond.first, here.first),
                std::max(beyond.second, here.second), std::max(beyond.third, here.third)};
      ceilings_[cell] = beyond;
      if (cell + 1 < count) {
        const Moments part = moments_between(from, to);
        moments_[cell] = {moments_[cell + 1].first + part.first,
                          moments_[cell + 1].second + part.second};
      }
    }
  }

  std::function<void(std::span<const double>, std::span<Profile>)> profiles_;
  std::function<Profile(double, double, double)> along_line_;
  std::function<double(double)> tail_;
  double support_ = infinity;
  bool convex_ = false;
  double fall_ = 0;
  std::vector<Kink> kinks_;
  std::vector<double> breaks_;
  std::vector<Ceiling> ceilings_;
  std::vector<Moments> moments_;
};

}  // namespace sinew::detail
