#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/mould/detail/frame.hpp"
#include "sinew/mould/folds.hpp"
#include "sinew/spline/refine.hpp"

namespace sinew {

namespace detail::mould {

/// The Bézier coefficients of a polynomial on a rectangle.
struct Coefficients {
  std::array<std::size_t, 2> counts{};
  std::vector<double> values;
  std::array<Range, 2> domain{};

  /// By de Casteljau's rule.
  [[nodiscard]] std::array<Coefficients, 2> halves(std::size_t direction) const {
    std::array<Coefficients, 2> parts = {*this, *this};
    parts[0].domain[direction].upper = parts[1].domain[direction].lower =
        domain[direction].middle();
    const std::array<std::size_t, 2> strides = {counts[1], 1};
    for (std::size_t line = 0; line < counts[1 - direction]; ++line) {
      const auto place = [&](std::size_t k) {
        return line * strides[1 - direction] + k * strides[direction];
      };
      std::vector<double>& work = parts[1].values;
      for (std::size_t level = 0; level < counts[direction]; ++level) {
        parts[0].values[place(level)] = work[place(0)];
        for (std::size_t k = 1; k < counts[direction] - level; ++k) {
          work[place(k - 1)] = (work[place(k - 1)] + work[place(k)]) / 2;
        }
      }
    }
    return parts;
  }
};

inline std::vector<double> binomials(std::size_t n) {
  std::vector<double> row = {1};
  for (std::size_t k = 1; k <= n; ++k) {
    row.push_back(row.back() * static_cast<double>(n + 1 - k) / static_cast<double>(k));
  }
  return row;
}

/// A positive multiple of (∂u × ∂v) · pull on a Bézier patch, and a bound on the rounding in its
/// coefficients. Each is a weighted mean of products of two legs of the net.
inline std::pair<Coefficients, double> jacobian_of(const NurbsSurface& patch, const Vector3& pull) {
  const std::size_t p = patch.bases[0].degree;
  const std::size_t q = patch.bases[1].degree;
  Coefficients sum{{2 * p, 2 * q},
                   std::vector<double>(4 * p * q),
                   {patch.bases[0].domain(), patch.bases[1].domain()}};
  const std::array<std::vector<double>, 6> choose = {binomials(p - 1),     binomials(q),
                                                     binomials(p),         binomials(q - 1),
                                                     binomials(2 * p - 1), binomials(2 * q - 1)};
  double size = 0;
  double leg = 0;
  for (std::size_t a = 0; a < p * (q + 1); ++a) {
    const auto [i, j] = std::pair(a / (q + 1), a % (q + 1));
    const Vector3 along_u = pull.cross(patch.points[a + q + 1] - patch.points[a]);
    size = std::max({size, patch.points[a].norm(), patch.points[a + q + 1].norm()});
    leg =
        std::max({leg, along_u.norm(), j > 0 ? (patch.points[a] - patch.points[a - 1]).norm() : 0});
    for (std::size_t k = 0; k <= p; ++k) {
      for (std::size_t l = 0; l < q; ++l) {
        const Vector3 along_v =
            patch.points[patch.index(k, l + 1)] - patch.points[patch.index(k, l)];
        sum.values[(i + k) * 2 * q + j + l] +=
            choose[0][i] * choose[1][j] * choose[2][k] * choose[3][l] /
            (choose[4][i + k] * choose[5][j + l]) * along_u.dot(along_v);
      }
    }
  }
  return {std::move(sum), 16 * static_cast<double>(p + q + 16) * epsilon * size * leg};
}

/// Parameters at which the sign could not be shown to be positive, if any. Along v = `rim`, it is
/// enough that it is not negative beyond rounding: a curve may come to rest there.
inline std::optional<std::array<double, 2>> doubtful_place(const Coefficients& own, double noise,
                                                           double rim, int halvings) {
  bool is_positive = true;
  for (std::size_t k = 0; k < own.values.size(); ++k) {
    const auto [i, j] = std::pair(k / own.counts[1], k % own.counts[1]);
    if (own.values[k] > (j == 0 && own.domain[1].lower == rim ? -noise : noise)) {
      continue;
    }
    is_positive = false;
    if (halvings == 0 || (i % (own.counts[0] - 1) == 0 && j % (own.counts[1] - 1) == 0)) {
      return std::array{i == 0 ? own.domain[0].lower : own.domain[0].upper,
                        j == 0 ? own.domain[1].lower : own.domain[1].upper};
    }
  }
  if (is_positive) {
    return std::nullopt;
  }
  const std::array<Coefficients, 2> halves = own.halves(halvings % 2 == 0 ? 0 : 1);
  const auto place = doubtful_place(halves[0], noise, rim, halvings - 1);
  return place ? place : doubtful_place(halves[1], noise, rim, halvings - 1);
}

}  // namespace detail::mould

SINEW_INLINE std::optional<Vector3> find_fold(const std::vector<NurbsSurface>& patches,
                                              const Vector3& pull) {
  const Vector3 unit = detail::mould::pull_frame(pull, Vector3::Zero()).axes.col(2);
  for (const NurbsSurface& patch : patches) {
    patch.validate();
    if (!patch.weights.empty()) {
      throw InputError("a patch has weights; expected a polynomial spline");
    }
    const std::vector<double> us = patch.bases[0].breaks();
    const std::vector<double> vs = patch.bases[1].breaks();
    for (std::size_t i = 1; i < us.size(); ++i) {
      const NurbsSurface strip = part_of(patch, 0, {us[i - 1], us[i]});
      for (std::size_t j = 1; j < vs.size(); ++j) {
        const auto [jacobian, noise] =
            detail::mould::jacobian_of(part_of(strip, 1, {vs[j - 1], vs[j]}), unit);
        if (const auto place = detail::mould::doubtful_place(jacobian, noise, vs[0], 24)) {
          return patch.at((*place)[0], (*place)[1]);
        }
      }
    }
  }
  return std::nullopt;
}

}  // namespace sinew
