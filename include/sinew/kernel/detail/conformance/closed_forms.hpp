#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <string>
#include <vector>

#include "sinew/core/detail/gauss.hpp"
#include "sinew/kernel/detail/conformance/specimen.hpp"

namespace sinew::detail::conformance {

/// Short panels from t = `from` to `to` along a line at squared distance c2, cut at every kink.
inline std::vector<double> panel_ends(const Specimen& kernel, double c2, double from, double to) {
  std::vector<double> ends = {from};
  while (ends.back() < to) {
    ends.push_back(std::min(to, ends.back() + 0.02 * (1 + std::abs(ends.back()))));
  }
  std::vector<Kink> breaks = kernel.kinks;
  breaks.push_back({kernel.support, 0});
  for (const Kink& kink : breaks) {
    const double t = std::sqrt(std::max(square(kink.distance) - c2, 0.0));
    ends.insert(ends.end(), {std::clamp(-t, from, to), std::clamp(t, from, to)});
  }
  std::ranges::sort(ends);
  return ends;
}

template <std::invocable<double> Integrand>
double integral_over(const std::vector<double>& ends, const Integrand& integrand) {
  double sum = 0;
  for (std::size_t k = 1; k < ends.size(); ++k) {
    const double length = ends[k] - ends[k - 1];
    for (const GaussNode& node : gauss_rule<8>()) {
      sum += length * node.weight * integrand(ends[k - 1] + node.position * length);
    }
  }
  return sum;
}

inline bool is_close(const Specimen& kernel, double claimed, double expected) {
  return std::abs(claimed - expected) <=
         1e-8 * std::abs(expected) + 1e-12 * kernel.profile(0).value;
}

/// `claimed` is what `along_line` gave for these arguments.
inline void check_along_line(const Specimen& kernel, double c2, const Range& line,
                             const Profile& claimed, Conformance& result) {
  const std::vector<double> ends = panel_ends(kernel, c2, line.lower, line.upper);
  const auto check = [&](const std::string& name, double Profile::*member) {
    const double expected =
        integral_over(ends, [&](double t) { return kernel.profile(c2 + t * t).*member; });
    if (!is_close(kernel, claimed.*member, expected)) {
      result.add("along_line", "at (" + to_text(c2) + ", " + to_text(line.lower) + ", " +
                                   to_text(line.upper) + ") its " + name + " is " +
                                   to_text(claimed.*member, 10) + "; expected " +
                                   to_text(expected, 10) + ", from quadrature");
    }
  };
  check("value", &Profile::value);
  check("slope", &Profile::slope);
  check("curvature", &Profile::curvature);
}

/// `claimed` is what `tail` gave for r².
inline void check_tail(const Specimen& kernel, double r, double claimed, Conformance& result) {
  const double end = std::clamp(kernel.support, r, 1e12);
  const double expected = integral_over(panel_ends(kernel, 0, r, end),
                                        [&](double t) { return 2 * t * kernel.radial(0, t); });
  if (!is_close(kernel, claimed, expected)) {
    result.add("tail", at_distance(r) + " it is " + to_text(claimed, 10) + "; expected " +
                           to_text(expected, 10) + ", from quadrature");
  }
}

/// Only the real numbers of a disc can be tried, and only where no formula gives way to another.
inline void check_disc_bound(const Specimen& kernel, double q, double radius, Conformance& result) {
  const auto is_inside = [&](double r) { return std::abs(r * r - q) <= radius; };
  if (is_inside(kernel.support) || std::ranges::any_of(kernel.kinks, is_inside, &Kink::distance)) {
    return;
  }
  const Profile most = kernel.disc_bound(q, radius);
  for (const double place : {std::max(q - radius, 0.0), q, q + radius}) {
    const Profile here = kernel.profile(place);
    for (const auto member : {&Profile::value, &Profile::slope, &Profile::curvature}) {
      if (!(std::abs(here.*member) <= most.*member + kernel.noise(here.*member))) {
        result.add("disc_bound", "within " + to_text(radius) + " of q = " + to_text(q) + " it is " +
                                     to_text(most.*member) + "; expected at least " +
                                     to_text(std::abs(here.*member)));
      }
    }
  }
}

inline void check_closed_forms(const Specimen& kernel, std::size_t samples, Dice& dice,
                               Conformance& result) {
  const double core = kernel.core();
  for (std::size_t k = 0; k <= samples / 10; ++k) {
    const double r = core * square(dice.uniform(0, 1));
    if (kernel.along_line) {
      const double from = dice.uniform(-core, core);
      const double to = from + core * dice.scale(1e-3, 4);
      check_along_line(kernel, r * r, {from, to}, kernel.along_line(r * r, from, to), result);
    }
    if (kernel.disc_bound) {
      check_disc_bound(kernel, r * r, r * r / 4, result);
    }
    if (kernel.tail) {
      check_tail(kernel, r, kernel.tail(r * r), result);
    }
  }
}

}  // namespace sinew::detail::conformance
