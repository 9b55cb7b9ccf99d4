#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "sinew/core/error.hpp"

namespace sinew {

/// The highest degree of a spline, which is also Open CASCADE's.
inline constexpr std::size_t max_degree = 25;

/// The B-splines of one degree on clamped knots: the first and last are each written degree + 1
/// times, and no other more than degree times.
struct SplineBasis {
  std::size_t degree = 3;
  std::vector<double> knots;

  /// The functions that are not zero at a parameter, from the `first`. `values[d][k]` is the
  /// derivative of order d of function `first + k`.
  struct Sample {
    std::size_t first = 0;
    std::array<std::array<double, max_degree + 1>, 4> values;
  };

  /// One polynomial piece on [0, 1].
  static SplineBasis bezier(std::size_t degree) {
    SplineBasis basis{degree, std::vector<double>(degree + 1, 0)};
    basis.knots.resize(2 * degree + 2, 1);
    return basis;
  }

  [[nodiscard]] std::size_t size() const { return knots.size() - degree - 1; }
  [[nodiscard]] Range domain() const { return {knots.front(), knots.back()}; }

  /// The distinct knots.
  [[nodiscard]] std::vector<double> breaks() const {
    std::vector<double> distinct = knots;
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    return distinct;
  }

  [[nodiscard]] std::size_t multiplicity(double knot) const {
    return std::ranges::equal_range(knots, knot).size();
  }

  /// The last knot that is at most t. Beyond the domain, the nearest piece goes on.
  [[nodiscard]] std::size_t span(double t) const {
    const double* const after = std::upper_bound(&knots[degree + 1], &knots[size()], t);
    return static_cast<std::size_t>(after - knots.data()) - 1;
  }

  /// Derivatives up to `order`, which is at most 3, by the recurrence of Cox and de Boor.
  [[nodiscard]] Sample at(double t, std::size_t order = 0) const {
    const std::size_t last = span(t);
    Sample sample;
    sample.first = last - degree;
    for (std::size_t d = 0; d <= order; ++d) {
      sample.values[d][0] = d == 0 ? 1 : 0;
    }
    for (std::size_t p = 1; p <= degree; ++p) {
      // Row d leaves row 0 at degree - d, and is differentiated from there on.
      for (std::size_t d = std::min(order, degree); d > degree - p; --d) {
        raise(sample.values[d - 1 == degree - p ? 0 : d], sample.values[d], last, p, nullptr);
      }
      raise(sample.values[0], sample.values[0], last, p, &t);
    }
    for (std::size_t d = degree + 1; d <= order; ++d) {
      std::fill_n(sample.values[d].begin(), degree + 1, 0.0);
    }
    return sample;
  }

  /// Throws InputError unless these are clamped knots for `count` control points.
  void validate(std::size_t count) const;

 private:
  using Row = std::array<double, max_degree + 1>;

  /// From the functions of degree p - 1 to those of degree p at t; without t, to their derivatives.
  void raise(const Row& from, Row& to, std::size_t last, std::size_t p, const double* t) const {
    double carried = 0;
    for (std::size_t k = 0; k < p; ++k) {
      const double low = knots[last + 1 + k - p];
      const double high = knots[last + 1 + k];
      const double share = from[k] / (high - low);
      to[k] = carried + share * (t != nullptr ? high - *t : -static_cast<double>(p));
      carried = share * (t != nullptr ? *t - low : static_cast<double>(p));
    }
    to[p] = carried;
  }
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/basis.ipp"
#endif
