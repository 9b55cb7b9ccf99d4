#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>
#include <optional>
#include <vector>

namespace sinew::detail {

/// The coefficients of 1, x, x² and so on.
using Polynomial = std::vector<double>;

/// At a number, or at one in each vector lane.
template <std::semiregular Number>
Number horner(const Polynomial& p, Number x) {
  Number sum{};
  for (std::size_t k = p.size(); k-- > 0;) {
    sum = sum * x + p[k];
  }
  return sum;
}

/// At least |p| wherever |x| ≤ radius, in the complex plane.
inline double largest_within(const Polynomial& p, double radius) {
  double sum = 0;
  for (std::size_t k = p.size(); k-- > 0;) {
    sum = sum * radius + std::abs(p[k]);
  }
  return sum;
}

/// `factor` times the derivative.
inline Polynomial derivative(const Polynomial& p, double factor) {
  Polynomial result;
  for (std::size_t k = 1; k < p.size(); ++k) {
    result.push_back(factor * static_cast<double>(k) * p[k]);
  }
  return result;
}

/// `factor` times an antiderivative, with `value` at `x`.
inline Polynomial antiderivative(const Polynomial& p, double factor, double x, double value) {
  Polynomial result = {0};
  for (std::size_t k = 0; k < p.size(); ++k) {
    result.push_back(factor * p[k] / static_cast<double>(k + 1));
  }
  result[0] = value - horner(result, x);
  return result;
}

/// p(x + origin)
inline Polynomial shifted(Polynomial p, double origin) {
  for (std::size_t done = 0; done + 1 < p.size(); ++done) {
    for (std::size_t k = p.size() - 1; k > done; --k) {
      p[k - 1] += origin * p[k];
    }
  }
  return p;
}

/// The interpolant of a function at the Chebyshev points of [-1, 1].
class ChebyshevSeries {
 public:
  static constexpr std::size_t size = 32;

  template <std::invocable<double> Function>
  explicit ChebyshevSeries(const Function& function) {
    for (const Row& row : basis()) {
      const double value = function(row[1]);
      largest_ = std::max(largest_, std::abs(value));
      for (std::size_t k = 0; k < size; ++k) {
        coefficients_[k] += value * row[k] * (2.0 / size);
      }
    }
    coefficients_[0] /= 2;
  }

  /// The largest of the samples' absolute values.
  [[nodiscard]] double largest() const { return largest_; }

  /// How many terms lie above `noise`, unless they are more than `most`. If the function is noisier
  /// than that, its terms level off, and there is no gain in more of them.
  [[nodiscard]] std::optional<std::size_t> terms_above(double noise, std::size_t most) const {
    const double last = peak(size - 8, size);
    if (last > noise && last < 1e-7 * largest_) {
      noise = 8 * last;
    }
    std::size_t terms = size;
    while (terms > 1 && std::abs(coefficients_[terms - 1]) <= noise) {
      --terms;
    }
    return terms <= most ? std::optional(terms) : std::nullopt;
  }

  /// At least what the terms beyond the first so many add.
  [[nodiscard]] double rest(std::size_t terms) const {
    double sum = 0;
    for (std::size_t k = terms; k < size; ++k) {
      sum += std::abs(coefficients_[k]);
    }
    return sum;
  }

  /// The first terms as a polynomial in y, where x = offset + slope y. This is Clenshaw's rule.
  [[nodiscard]] Polynomial powers(std::size_t terms, double offset = 0, double slope = 1) const {
    Polynomial last(terms);
    Polynomial before(terms);
    for (std::size_t k = terms; k-- > 0;) {
      const double factor = k == 0 ? 1 : 2;
      for (std::size_t j = 0; j < terms; ++j) {
        before[j] = factor * (offset * last[j] + (j > 0 ? slope * last[j - 1] : 0)) - before[j];
      }
      before[0] += coefficients_[k];
      std::swap(last, before);
    }
    return last;
  }

 private:
  using Row = std::array<double, size>;

  /// T_k at each point. The angles are reduced as whole numbers, which keeps them exact.
  static const std::array<Row, size>& basis() {
    static const std::array<Row, size> rows = [] {
      std::array<Row, size> all{};
      for (std::size_t j = 0; j < size; ++j) {
        for (std::size_t k = 0; k < size; ++k) {
          const auto steps = static_cast<long double>(k * (2 * j + 1) % (4 * size));
          all[j][k] =
              static_cast<double>(std::cos(std::numbers::pi_v<long double> * steps / (2 * size)));
        }
      }
      return all;
    }();
    return rows;
  }

  [[nodiscard]] double peak(std::size_t from, std::size_t to) const {
    double most = 0;
    for (std::size_t k = from; k < to; ++k) {
      most = std::max(most, std::abs(coefficients_[k]));
    }
    return most;
  }

  Row coefficients_{};
  double largest_ = 0;
};

}  // namespace sinew::detail
