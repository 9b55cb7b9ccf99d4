#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>

#include "sinew/field/detail/cauchy/point_sources.hpp"
#include "sinew/field/detail/lane_jet.hpp"

// The field of far point sources, as its Taylor polynomial about a centre. A source of width w at
// offset d has t = 1 / (w² + |d|²) and z = t d. At offset x, its field is its strength times
//
//   t² (1 - 2 z·x + t |x|²)⁻² = t² Σ (a + j + 1)! / (a! j!) (2 z·x)ᵃ (-t |x|²)ʲ.

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

class LocalSeries {
 public:
  static constexpr std::size_t degree = 11;

  LocalSeries() = default;

  /// The polynomial p(step e + scale x), with e along `axis`, plus that of more sources, whose
  /// positions are offsets from the new centre.
  LocalSeries(const LocalSeries& p, std::size_t axis, double step, double scale,
              std::span<const PointSource> sources) {
    Table old{};
    std::size_t next = 0;
    for_each_term([&](std::size_t place, std::size_t /*n*/) { old[place] = p.terms_[next++]; });
    shift(old, axis, step);
    const Table more = sources.empty() ? Table{} : polynomial_of(sources);
    std::array<double, side> scales{1};
    for (std::size_t n = 1; n < side; ++n) {
      scales[n] = scales[n - 1] * scale;
    }
    next = 0;
    for_each_term([&](std::size_t place, std::size_t n) {
      terms_[next++] = scales[n] * old[place] + more[place];
    });
  }

  [[nodiscard, gnu::flatten, gnu::noinline]] LaneJet jet(const LaneVector& at) const {
    const double* next = terms_.data();
    std::array<std::array<Taylor, 4>, 4> all{};
    for (std::size_t plane = 0; plane < side; ++plane) {
      std::array<Taylor, 4> in_plane{};
      for (std::size_t row = 0; row <= plane; ++row) {
        Taylor in_row{};
        for (std::size_t k = 0; k <= row; ++k) {
          horner(in_row, at.x, broadcast(*next++));
        }
#pragma GCC unroll 4
        for (std::size_t i = 0; i < 4; ++i) {
          horner(in_plane[i], at.y, in_row[i]);
        }
      }
      for (std::size_t i = 0; i < 4; ++i) {
        for (std::size_t j = 0; i + j < 4; ++j) {
          horner(all[i][j], at.z, in_plane[i][j]);
        }
      }
    }
    return {all[0][0][0],
            {all[1][0][0], all[0][1][0], all[0][0][1]},
            {2.0 * LaneVector{all[2][0][0], all[0][2][0], all[0][0][2]},
             {all[0][1][1], all[1][0][1], all[1][1][0]}},
            {6.0 * LaneVector{all[3][0][0], all[0][3][0], all[0][0][3]},
             2.0 * LaneVector{all[2][1][0], all[0][2][1], all[1][0][2]},
             2.0 * LaneVector{all[2][0][1], all[1][2][0], all[0][1][2]}, all[1][1][1]}};
  }

 private:
  static constexpr std::size_t side = degree + 1;
  static constexpr std::size_t term_count = side * (side + 1) * (side + 2) / 6;
  static constexpr std::array<std::size_t, 3> strides = {1, side, side* side};

  /// The coefficient of xⁱ yʲ zᵏ is at (i, j, k)·strides.
  using Table = std::array<double, side * side * side>;

  /// A polynomial's first three derivatives, each over its factorial, after its value.
  using Taylor = std::array<Lanes, 4>;

  /// By rising degree, then rising degree in y and z, then in z.
  using Monomials = std::array<Lanes, term_count>;

  static constexpr std::size_t terms_below(std::size_t n) { return n * (n + 1) * (n + 2) / 6; }

  static void horner(Taylor& sum, Lanes x, Lanes coefficient) {
    sum = {sum[0] * x + coefficient, sum[1] * x + sum[0], sum[2] * x + sum[1], sum[3] * x + sum[2]};
  }

  /// Visits each place in a Table, with its degree, by falling powers of z, then y, then x.
  template <std::invocable<std::size_t, std::size_t> Visit>
  static void for_each_term(const Visit& visit) {
    for (std::size_t z = side; z-- > 0;) {
      for (std::size_t y = side - z; y-- > 0;) {
        for (std::size_t x = side - z - y; x-- > 0;) {
          visit(x + side * (y + side * z), x + y + z);
        }
      }
    }
  }

  /// Repeated synthetic division, on each line along the axis.
  static void shift(Table& table, std::size_t axis, double step) {
    for (std::size_t u = 0; u < side; ++u) {
      for (std::size_t v = 0; u + v < side; ++v) {
        double* line = &table[u * strides[(axis + 1) % 3] + v * strides[(axis + 2) % 3]];
        for (std::size_t done = 0; done + u + v < degree; ++done) {
          for (std::size_t k = degree - u - v; k-- > done;) {
            line[k * strides[axis]] += step * line[(k + 1) * strides[axis]];
          }
        }
      }
    }
  }

  static void fill(Monomials& monomials, const LaneVector& z, Lanes factor) {
    monomials[0] = factor;
    for (std::size_t n = 1; n < side; ++n) {
      const Lanes* below = &monomials[terms_below(n - 1)];
      Lanes* here = &monomials[terms_below(n)];
      const std::size_t count = n * (n + 1) / 2;
      for (std::size_t k = 0; k < count; ++k) {
        here[k] = z.x * below[k];
      }
      for (std::size_t k = 0; k < n; ++k) {
        here[count + k] = z.y * below[count - n + k];
      }
      here[count + n] = z.z * below[count - 1];
    }
  }

  /// For each j, the sums of strength t^(j + 2) times the monomials of 2 z.
  using Moments = std::array<Monomials, side / 2>;

  [[gnu::flatten]] static void add_moments(Moments& moments, std::span<const PointSource> pack) {
    LaneVector offset;
    Lanes width = broadcast(1);
    Lanes strength{};
    for (std::size_t lane = 0; lane < pack.size(); ++lane) {
      offset.set(lane, pack[lane].position);
      width[lane] = pack[lane].width;
      strength[lane] = pack[lane].strength;
    }
    const Lanes t = 1.0 / (width * width + dot(offset, offset));
    Monomials monomials;
    fill(monomials, (2.0 * t) * offset, strength * t * t);
    Lanes power = broadcast(1);
    for (std::size_t j = 0; j < moments.size(); ++j) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < terms_below(side - 2 * j); ++k) {
        moments[j][k] += power * monomials[k];
      }
      power *= t;
    }
  }

  /// Horner's rule in -|x|².
  static Table polynomial_of(std::span<const PointSource> sources) {
    Moments moments{};
    for (std::size_t first = 0; first < sources.size(); first += lane_count) {
      add_moments(moments, sources.subspan(first, std::min(lane_count, sources.size() - first)));
    }
    Table table{};
    for (std::size_t j = moments.size(); j-- > 0;) {
      // The order visits a term before those that it is made from.
      for_each_term([&](std::size_t place, std::size_t /*n*/) {
        table[place] = 0;
        for (const std::size_t stride : strides) {
          table[place] -= place / stride % side >= 2 ? table[place - 2 * stride] : 0;
        }
      });
      add_terms(table, moments[j], j);
    }
    return table;
  }

  static void add_terms(Table& table, const Monomials& moments, std::size_t j) {
    std::array<double, side + 1> factorial{1};
    for (std::size_t n = 1; n < factorial.size(); ++n) {
      factorial[n] = static_cast<double>(n) * factorial[n - 1];
    }
    const Lanes* next = moments.data();
    for (std::size_t a = 0; a + 2 * j < side; ++a) {
      for (std::size_t rest = 0; rest <= a; ++rest) {
        for (std::size_t z = 0; z <= rest; ++z) {
          const std::size_t x = a - rest;
          const std::size_t y = rest - z;
          table[x + side * (y + side * z)] +=
              lane_sum(*next++) * factorial[a + j + 1] /
              (factorial[x] * factorial[y] * factorial[z] * factorial[j]);
        }
      }
    }
  }

  std::array<double, term_count> terms_{};  ///< In the order of `for_each_term`.
};

}  // namespace sinew::detail::SINEW_LANES
