#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "sinew/kernel/detail/conformance/specimen.hpp"

// Differences are taken to each side in turn, and only a fault that both show counts. So a kink
// nearby is not mistaken for a wrong derivative.

namespace sinew::detail::conformance {

/// Checks that one member of the profile is the derivative in q of another.
inline void check_derivative(const Specimen& kernel, double Profile::*of, double Profile::*claimed,
                             std::string_view subject, Conformance& result) {
  for (const double r : std::span(kernel.distances).subspan(1)) {
    const double q = r * r;
    const Profile here = kernel.profile(q);
    double expected = 0;
    const auto agrees = [&](double h) {
      const double near = (kernel.profile(q + h).*of - here.*of) / h;
      const double far = (kernel.profile(q + 2 * h).*of - here.*of) / (2 * h);
      const double truncation = 1e-6 * std::abs(near) + 0.1 * std::abs(far - near);
      expected = 2 * near - far;
      return std::abs(here.*claimed - expected) <=
             truncation + kernel.noise(here.*of) / std::abs(h);
    };
    if (!agrees(-1e-5 * q) && !agrees(1e-5 * q)) {
      result.add(subject, at_distance(r) + " it is " + to_text(here.*claimed, 8) + "; expected " +
                              to_text(expected, 8) + ", from differences with respect to q");
      return;
    }
  }
}

/// Narrows a cell down to where a radial derivative departs most from its trend.
inline Range sharpest_change(const Specimen& kernel, int order, Range cell) {
  const double step = 1e-5 * cell.width();
  const double trend =
      (kernel.radial(order, cell.lower + step) - kernel.radial(order, cell.lower)) / step;
  const auto departure = [&](double from, double to) {
    return std::abs(kernel.radial(order, to) - kernel.radial(order, from) - trend * (to - from));
  };
  for (int halving = 0; halving < 32; ++halving) {
    const double middle = cell.middle();
    const bool before = departure(cell.lower, middle) > departure(middle, cell.upper);
    (before ? cell.upper : cell.lower) = middle;
  }
  return {cell.lower - 1e-12 * cell.lower, cell.upper + 1e-12 * cell.upper};
}

inline double declared_jump(const Specimen& kernel, const Range& place) {
  double sum = 0;
  for (const Kink& kink : kernel.kinks) {
    sum += place.contains(kink.distance) ? kink.jump : 0;
  }
  return sum;
}

/// Only the second derivative may jump, and only as `kinks` declares.
inline void check_jumps(const Specimen& kernel, int order, Conformance& result) {
  constexpr std::array<std::string_view, 3> names = {"K", "dK/dr", "d2K/dr2"};
  double largest = 0;
  for (const double r : kernel.distances) {
    largest = std::max(largest, std::abs(kernel.radial(order, r)));
  }
  for (std::size_t k = 1; k < kernel.distances.size(); ++k) {
    const Range place =
        sharpest_change(kernel, order, {kernel.distances[k - 1], kernel.distances[k]});
    const double jump =
        std::abs(kernel.radial(order, place.upper) - kernel.radial(order, place.lower));
    if (jump > (order == 2 ? declared_jump(kernel, place) : 0) + 1e-8 * largest) {
      result.add(order == 2 ? "kinks" : "continuity",
                 at_distance(place.middle()) + " " +
                     std::string(names.at(static_cast<std::size_t>(order))) + " jumps by " +
                     to_text(jump) +
                     (order == 2 ? "; expected a Kink there with at least that jump"
                                 : "; expected a kernel that is at least once differentiable"));
    }
  }
}

/// At an angle with cosine c to the radius, the third derivative is K''' c³ + 12 r k'' c (1 - c²),
/// where k'' is the profile's curvature.
inline double steepest_third(const Specimen& kernel, double r, double h) {
  const double second = kernel.radial(2, r);
  const double third = (kernel.radial(2, r + h) - second) / h;
  const double across = 12 * r * kernel.profile(r * r).curvature;
  double most = 0;
  for (int k = 1; k <= 64; ++k) {
    const double c = k / 64.0;
    most = std::max(most, std::abs(c * (third * c * c + across * (1 - c * c))));
  }
  return most - kernel.noise(second) / std::abs(h);
}

/// Works inwards, as the bound at each distance must cover all beyond it.
inline void check_third_bound(const Specimen& kernel, Conformance& result) {
  double most = 0;
  double where = 0;
  std::string innermost;
  for (std::size_t k = kernel.distances.size(); k-- > 0;) {
    const double r = kernel.distances[k];
    const double here =
        k > 0 ? std::min(steepest_third(kernel, r, 1e-6 * r), steepest_third(kernel, r, -1e-6 * r))
              : 0;
    where = here > most ? r : where;
    most = std::max(most, here);
    const double bound = kernel.third_bound(r);
    if (!std::isfinite(bound) || bound < (1 - 1e-4) * most) {
      innermost = "at r = " + to_text(r) + " it is " + to_text(bound) + "; expected at least " +
                  to_text(most) + ", the third derivative at r = " + to_text(where);
    }
  }
  if (!innermost.empty()) {
    result.add("third_bound", innermost);
  }
}

}  // namespace sinew::detail::conformance
