#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>

namespace sinew::detail {

struct GaussNode {
  double position = 0;
  double weight = 0;
};

/// The Gauss-Legendre rule on [0, 1], exact up to degree 2 count - 1.
template <std::size_t count>
  requires(count > 0)
const std::array<GaussNode, count>& gauss_rule() {
  static const std::array<GaussNode, count> rule = [] {
    constexpr double n = count;
    std::array<GaussNode, count> nodes;
    for (std::size_t k = 0; k < count; ++k) {
      double x = -std::cos(std::numbers::pi * (static_cast<double>(k) + 0.75) / (n + 0.5));
      double slope = 1;
      for (int newton_step = 0; newton_step < 8; ++newton_step) {
        double below = 1;
        double legendre = x;
        for (std::size_t degree = 2; degree <= count; ++degree) {
          const auto d = static_cast<double>(degree);
          const double above = ((2 * d - 1) * x * legendre - (d - 1) * below) / d;
          below = legendre;
          legendre = above;
        }
        slope = n * (x * legendre - below) / (x * x - 1);
        x -= legendre / slope;
      }
      nodes[k] = {(x + 1) / 2, 1 / ((1 - x * x) * slope * slope)};
    }
    return nodes;
  }();
  return rule;
}

}  // namespace sinew::detail
