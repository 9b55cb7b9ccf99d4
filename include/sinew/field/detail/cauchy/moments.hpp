#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>

#include "sinew/field/detail/cauchy/point_sources.hpp"
#include "sinew/field/detail/lane_jet.hpp"

// The far field of a cluster, as a series.
//
// Take a centre, and the cluster's least width w₀. A source of width w at offset d from the centre
// has e = |d|² + w² - w₀². At offset r, with t = 1 / (w₀² + |r|²) and z = t r, its field is its
// strength times
//
//   t² (1 - 2 z·d + e t)⁻² = t² Σ (a + j + 1)! / (a! j!) (2 z·d)ᵃ (-e t)ʲ.
//
// The terms with a + 2j = n are the n-th of Gegenbauer's series in q = √(e t). Those up to the
// `series_degree` are kept. Summed over the sources, they make t² Σ tʲ P_j(z).

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// It is odd, so that the first term left out is bounded by a polynomial in e.
inline constexpr std::size_t series_degree = 7;

/// One term of the series: a factor times d_x^x d_y^y d_z^z e^j.
struct SeriesTerm {
  std::size_t x = 0;
  std::size_t y = 0;
  std::size_t z = 0;
  std::size_t j = 0;

  [[nodiscard]] constexpr double factor() const {
    const double sign = j % 2 == 0 ? 1 : -1;
    return sign * (1U << (x + y + z)) * factorial(x + y + z + j + 1) /
           (factorial(x) * factorial(y) * factorial(z) * factorial(j));
  }

 private:
  static constexpr double factorial(std::size_t n) {
    return n < 2 ? 1 : static_cast<double>(n) * factorial(n - 1);
  }
};

inline constexpr std::size_t series_size = 120 + 56 + 20 + 4;

/// By rising j, then in the order that `polynomial_jet` reads.
inline constexpr std::array<SeriesTerm, series_size> series_terms = [] {
  std::array<SeriesTerm, series_size> terms{};
  std::size_t count = 0;
  for (std::size_t j = 0; 2 * j <= series_degree; ++j) {
    const std::size_t degree = series_degree - 2 * j;
    for (std::size_t plane = 0; plane <= degree; ++plane) {
      for (std::size_t row = 0; row <= plane; ++row) {
        for (std::size_t k = 0; k <= row; ++k) {
          terms.at(count++) = {row - k, plane - row, degree - plane, j};
        }
      }
    }
  }
  return terms;
}();

/// The sums over a cluster's sources that its series needs.
class MomentSums {
 public:
  /// Lengths are measured in `unit`s.
  MomentSums(std::span<const PointSource> sources, const TermCluster& cluster, double unit) {
    const Vector3 centre = cluster.bounds.center();
    for (std::size_t first = 0; first < sources.size(); first += lane_count) {
      LaneVector offset;
      Lanes widening{};
      Lanes strength{};
      for (std::size_t lane = 0; lane < std::min(lane_count, sources.size() - first); ++lane) {
        const PointSource& source = sources[first + lane];
        offset.set(lane, source.position - centre);
        widening[lane] = std::max(square(source.width) - square(cluster.widths.lower), 0.0);
        strength[lane] = source.strength;
      }
      add((1 / unit) * offset, widening / square(unit), strength / square(square(unit)));
    }
  }

  [[nodiscard]] std::array<double, series_size> coefficients() const {
    std::array<double, series_size> result{};
    for (std::size_t k = 0; k < series_size; ++k) {
      result[k] = series_terms[k].factor() * lane_sum(sums_[k]);
    }
    return result;
  }

  [[nodiscard]] double strength() const { return lane_sum(strength_); }

  /// Σ strength √e^(series_degree + 1)
  [[nodiscard]] double next_moment() const { return lane_sum(next_moment_); }

 private:
  using Powers = std::array<Lanes, series_degree + 1>;

  static Powers powers(Lanes base, Lanes factor = broadcast(1)) {
    Powers result{factor};
    for (std::size_t k = 1; k < result.size(); ++k) {
      result[k] = result[k - 1] * base;
    }
    return result;
  }

  void add(const LaneVector& offset, Lanes widening, Lanes strength) {
    const Powers x = powers(offset.x);
    const Powers y = powers(offset.y);
    const Powers z = powers(offset.z);
    const Powers e = powers(dot(offset, offset) + widening, strength);
    for (std::size_t k = 0; k < series_size; ++k) {
      const SeriesTerm& term = series_terms[k];
      sums_[k] += x[term.x] * y[term.y] * (z[term.z] * e[term.j]);
    }
    strength_ += strength;
    next_moment_ += e[(series_degree + 1) / 2];
  }

  std::array<Lanes, series_size> sums_{};
  Lanes strength_{};
  Lanes next_moment_{};
};

}  // namespace sinew::detail::SINEW_LANES
