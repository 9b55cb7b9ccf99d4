#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <memory>
#include <type_traits>

#include "sinew/field/detail/radial/kernel_table.hpp"
#include "sinew/field/detail/radial/quadrature.hpp"

namespace sinew::detail {

/// Where the panel that starts at t ends: at the kernel's next break, or after it has grown in step
/// with its distance.
inline double panel_end(const KernelTable& kernel, double c2, double t) {
  for (const double distance : kernel.breaks()) {
    const double crossing = std::sqrt(std::max(distance * distance - c2, 0.0));
    if (crossing > t) {
      return std::min(crossing, t + std::max(2.0, 0.7 * t));
    }
  }
  return t + std::max(2.0, 0.7 * t);
}

/// Calls `visit(from, to)` on panels that cover a stretch from the foot outwards, for an integrand
/// that is even in t. It stops at the first panel for which `visit` returns false.
template <std::predicate<double, double> Visit>
void for_each_panel(const KernelTable& kernel, const Stretch& stretch, const Visit& visit) {
  const std::array<Range, 2> sides = {
      {{std::max(stretch.from, 0.0), stretch.to}, {std::max(-stretch.to, 0.0), -stretch.from}}};
  for (const Range& side : sides) {
    for (double t = side.lower; t < side.upper;) {
      const double next = std::min(side.upper, panel_end(kernel, stretch.c2, t));
      t = visit(t, next) ? next : infinity;
    }
  }
}

std::shared_ptr<const ShellKernel> make_shells(KernelTable& kernel);

/// A kernel with its tables.
template <Kernel K>
class RadialKernel final : public KernelTable {
 public:
  explicit RadialKernel(const K& kernel, Errors errors = Errors::proven)
      : KernelTable(kernel, errors), kernel_(kernel) {}

  [[nodiscard]] const K& kernel() const { return kernel_; }
  [[nodiscard]] Profile profile(double q) const override { return kernel_.profile(q); }
  [[nodiscard]] double third_bound(double r) const override { return kernel_.third_bound(r); }

  [[nodiscard]] Profile disc_bound(double q, double radius) const override {
    if constexpr (is_analytic) {
      return kernel_.disc_bound(q, radius);
    } else {
      return {infinity, infinity, infinity};
    }
  }

  [[nodiscard]] std::shared_ptr<const ShellKernel> shells() override {
    if constexpr (is_analytic && std::is_empty_v<K>) {
      if (errors() == Errors::proven) {
        static const std::shared_ptr<const ShellKernel> for_all_fields = make_shells(*this);
        return for_all_fields;
      }
    }
    return shells_ ? shells_ : shells_ = make_shells(*this);
  }

  [[nodiscard]] Profile along(const Stretch& stretch) const override {
    if constexpr (requires { kernel_.along_line(0.0, 0.0, 0.0); }) {
      return kernel_.along_line(stretch.c2, stretch.from, stretch.to);
    } else {
      return integrate_along(stretch);
    }
  }

  [[nodiscard]] double tail(double q) const override {
    if constexpr (requires { kernel_.tail(q); }) {
      return kernel_.tail(q);
    } else {
      return 2 * moments_beyond(std::sqrt(q)).first;
    }
  }

  [[nodiscard]] Moments moments_beyond(double distance) const {
    const std::size_t next = cell_of(distance) + 1;
    if (distance >= support() || next == moments().size()) {
      return {};
    }
    const Moments part = moments_between(*this, distance, start_of(next));
    return {moments()[next].first + part.first, moments()[next].second + part.second};
  }

 private:
  static constexpr bool is_analytic = requires(const K& own) { own.disc_bound(0.0, 0.0); };

  [[nodiscard]] Profile integrate_along(const Stretch& stretch) const {
    Quadrature<3> sum;
    const auto integrand = [&](const Panel& nodes, Quadrature<3>::Values& values) {
      for (std::size_t k = 0; k < panel_size; ++k) {
        const Profile here = profile(stretch.c2 + square(nodes[k]));
        values[0][k] = here.value;
        values[1][k] = here.slope;
        values[2][k] = here.curvature;
      }
    };
    for_each_panel(*this, stretch, [&](double from, double to) {
      if (is_negligible(std::sqrt(stretch.c2 + from * from), stretch.to - stretch.from,
                        sum.magnitude())) {
        return false;
      }
      sum.add(from, to, integrand);
      return true;
    });
    return {sum[0], sum[1], sum[2]};
  }

  K kernel_;
  std::shared_ptr<const ShellKernel> shells_;
};

/// With its tables filled.
template <Kernel K>
RadialKernel<K> tabulated(const K& kernel) {
  RadialKernel<K> table(kernel);
  table.tabulate();
  return table;
}

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/field/detail/radial/radial_kernel.ipp"
#endif
