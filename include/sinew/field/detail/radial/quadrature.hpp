#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>

#include "sinew/core/detail/gauss.hpp"
#include "sinew/core/geometry.hpp"

namespace sinew::detail {

inline constexpr std::size_t panel_size = 16;

/// One number at each node of a panel.
using Panel = std::array<double, panel_size>;

/// Weights that give, from a panel's values, its mean and its Legendre coefficients of degree 10,
/// 11, 14 and 15.
inline const std::array<Panel, 5>& panel_weights() {
  static const std::array<Panel, 5> weights = [] {
    std::array<Panel, 5> rows{};
    for (std::size_t k = 0; k < panel_size; ++k) {
      const auto [position, weight] = gauss_rule<panel_size>()[k];
      Panel legendre = {1, 2 * position - 1};
      for (std::size_t degree = 2; degree < panel_size; ++degree) {
        const auto n = static_cast<double>(degree);
        legendre[degree] =
            ((2 * n - 1) * legendre[1] * legendre[degree - 1] - (n - 1) * legendre[degree - 2]) / n;
      }
      constexpr std::array<std::size_t, 5> degrees = {0, 10, 11, 14, 15};
      for (std::size_t row = 0; row < rows.size(); ++row) {
        rows[row][k] = static_cast<double>(2 * degrees[row] + 1) * weight * legendre[degrees[row]];
      }
    }
    return rows;
  }();
  return weights;
}

/// Adaptive Gauss quadrature of several functions at once, to about 1e-13 of their joint magnitude.
/// A panel's error is estimated from how fast its Legendre coefficients fall. That is an estimate,
/// not a bound, but it is cautious: a hundredfold margin, and no credit where they fall slowly.
template <std::size_t count>
  requires(count > 0)
class Quadrature {
 public:
  using Values = std::array<Panel, count>;

  /// `noise` is a magnitude whose rounding the integrands already carry. `wary` is for
  /// integrands with singularities just off the path, whose coefficients fall fast only at first.
  explicit Quadrature(double noise = 0, bool wary = false) : magnitude_(noise), wary_(wary) {}

  /// Adds the integrals from `from` to `to`. `integrand(nodes, values)` fills in the values.
  template <std::invocable<const Panel&, Values&> Integrand>
  void add(double from, double to, const Integrand& integrand, int depth = 0) {
    splits_ = depth == 0 ? 0 : splits_;
    Panel nodes;
    for (std::size_t k = 0; k < panel_size; ++k) {
      nodes[k] = from + (to - from) * gauss_rule<panel_size>()[k].position;
    }
    Values values;
    integrand(nodes, values);
    const Estimate estimate = estimate_of(values);
    const double length = to - from;
    if (length * estimate.error > 1e-13 * (magnitude_ + length * estimate.magnitude) &&
        depth < 40 && ++splits_ < most_splits) {
      add(from, (from + to) / 2, integrand, depth + 1);
      add((from + to) / 2, to, integrand, depth + 1);
      return;
    }
    for (std::size_t j = 0; j < count; ++j) {
      sums_[j] += length * estimate.means[j];
    }
    magnitude_ += length * estimate.magnitude;
    error_ += length * estimate.error;
  }

  [[nodiscard]] double operator[](std::size_t j) const { return sums_[j]; }

  /// The integral of the largest of the functions' absolute values.
  [[nodiscard]] double magnitude() const { return magnitude_; }
  [[nodiscard]] double error() const { return error_; }

 private:
  /// An integrand that is all noise would otherwise be split for ever. Its error is still reported.
  static constexpr int most_splits = 100;

  struct Estimate {
    std::array<double, count> means{};
    double magnitude = 0;
    double error = 0;
  };

  [[nodiscard]] Estimate estimate_of(const Values& values) const {
    using Column = Eigen::Map<const Eigen::Array<double, panel_size, 1>>;
    const std::array<Panel, 5>& weights = panel_weights();
    Estimate estimate;
    double middle = 0;
    double top = 0;
    for (std::size_t j = 0; j < count; ++j) {
      const Column column(values[j].data());
      const auto against = [&](std::size_t row) {
        return (column * Column(weights[row].data())).sum();
      };
      estimate.means[j] = against(0);
      estimate.magnitude =
          std::max(estimate.magnitude, (column.abs() * Column(weights[0].data())).sum());
      middle = std::max(middle, std::abs(against(1)) + std::abs(against(2)));
      top = std::max(top, std::abs(against(3)) + std::abs(against(4)));
    }
    // The rule is exact to degree 31: four more steps of four degrees.
    const double decay = top < middle ? square(wary_ ? top / middle : square(top / middle)) : 1;
    estimate.error = top * std::min(100 * decay, 1.0) / 8;
    return estimate;
  }

  std::array<double, count> sums_{};
  double magnitude_;
  double error_ = 0;
  int splits_ = 0;
  bool wary_;
};

}  // namespace sinew::detail
