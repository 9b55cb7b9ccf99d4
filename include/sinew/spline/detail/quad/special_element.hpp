#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <numeric>
#include <vector>

#include "sinew/spline/detail/knots.hpp"
#include "sinew/spline/detail/quad/derivative_table.hpp"
#include "sinew/spline/refine.hpp"

// The k patches of degree (9, 9) around a vertex of valence k, after section 3 of Kiciak's paper.
//
// Each has the vertex at u = v = 0. Along u = 1 and v = 1 it has the value and two derivatives of
// the bicubic ring. With p(u, v) one patch and q(v, u) the next, they meet along u = 0 with
//
//   p = q,   p_u + q_u = 2 b p_v,   p_uu - q_uu = 2 b (p_uv - q_uv),
//   b(v) = cos(2π/k) (1 - v)³ (1 + 3v).
//
// These say that both are one twice differentiable function of a common chart, so the curvature is
// continuous. b fades to third order because the ring is smooth in its own parameters, and is level
// at the vertex, which of the choices tried gave the least energy over all valences. Among such
// patches, the basis functions minimise ∫ ‖D³φ‖² over a planar domain, and so solve Δ³φ = 0.
//
// The net is the vertex, then for each sector in turn the points (1,0) (1,1) (1,2) (2,0) (2,1)
// (2,2).

namespace sinew::detail::quad {

/// The basis functions on one patch.
struct PatchShape {
  std::size_t degree = 3;
  Dense bezier;  ///< The Bézier coefficients of each function, as its column.
  Dense domain;  ///< Those of the map onto the patch's part of its element, which has area 1.
};

/// From 4 × 4 points of a uniform bicubic B-spline to the Bézier coefficients of its patch.
inline Dense bicubic_to_bezier(std::size_t degree) {
  const SplineBasis uniform{3, {-3, -2, -1, 0, 1, 2, 3, 4}};
  const SplineBasis bezier = SplineBasis::bezier(degree);
  std::vector<SplineMix> mixes;
  for (std::size_t k = 0; k <= degree; ++k) {
    mixes.push_back(blossom(uniform, 3, {&bezier.knots[k + 1], degree}));
  }
  Dense matrix(mixes.size() * mixes.size(), 16);
  Offset entry = 0;
  for (std::size_t point = 0; point < 16; ++point) {
    for (const SplineMix& along : mixes) {
      for (const SplineMix& across : mixes) {
        matrix(entry++) = along.shares[point / 4] * across.shares[point % 4];
      }
    }
  }
  return matrix;
}

inline PatchShape ordinary_shape() {
  Dense domain(16, 2);
  for (Offset i = 0; i < 4; ++i) {
    for (Offset j = 0; j < 4; ++j) {
      domain(4 * i + j, 0) = static_cast<double>(i) / 3;
      domain(4 * i + j, 1) = static_cast<double>(j) / 3;
    }
  }
  return {3, bicubic_to_bezier(3), domain};
}

/// Rotation makes the problem fall apart into one for each frequency f, in which sector j is sector
/// 0 times exp(2πi f j / k). Complex columns are kept as their real part above their imaginary
/// part.
class SpecialElement {
 public:
  explicit SpecialElement(std::size_t valence)
      : valence_(static_cast<Offset>(valence)),
        angle_(2 * std::numbers::pi / static_cast<double>(valence)),
        border_(bicubic_to_bezier(degree) * bicubic_net()) {}

  [[nodiscard]] PatchShape shape() const {
    const DerivativeTable square = bernstein_table(degree, gauss_rule<12>());
    Dense domain =
        fill(1, bending_matrix(square, 3), borders_at(1, domain_net())).reshaped(size, 2);
    const DerivativeTable table = mapped(square, domain);
    domain /= std::sqrt(std::accumulate(table.weights.begin(), table.weights.end(), 0.0));
    const Dense energy = bending_matrix(table, 0);

    Dense bezier = Dense::Zero(size, border_.cols());
    for (Offset f = 0; 2 * f <= valence_; ++f) {
      const Dense waves = fill(f, energy, borders_at(f, Dense::Identity(7, 7)));
      const double share = (f == 0 || 2 * f == valence_ ? 1 : 2) / static_cast<double>(valence_);
      for (Offset point = 1; point < bezier.cols(); ++point) {
        const auto [sector, own] = std::div(point - 1, Offset{6});
        const double phase = angle_ * static_cast<double>(f * sector);
        bezier.col(point) += share * std::cos(phase) * waves.col(1 + own).head(size);
        bezier.col(point) += share * std::sin(phase) * waves.col(1 + own).tail(size);
      }
    }
    // Constants have no energy, so the vertex's own function is the rest. Solving for it loses
    // digits.
    for (Offset k = 0; k < size; ++k) {
      bezier(k, 0) = 1 - bezier.row(k).sum();
    }
    return {degree, bezier, domain};
  }

 private:
  static constexpr std::size_t degree = 9;
  static constexpr Offset size = 100;

  /// Picks the first sector's 4 × 4 points from the net. It has no point (-1, -1), but nor do its
  /// outer borders depend on one.
  [[nodiscard]] Dense bicubic_net() const {
    Dense picks = Dense::Zero(16, 6 * valence_ + 1);
    const auto pick = [&](Offset i, Offset j, Offset sector, Offset a, Offset b) {
      picks(4 * (i + 1) + j + 1, 6 * sector + 3 * (a - 1) + b + 1) = 1;
    };
    picks(5, 0) = 1;
    pick(-1, 0, 2, 1, 0);
    pick(0, -1, valence_ - 1, 1, 0);
    for (const Offset a : {1, 2}) {
      pick(0, a, 1, a, 0);
      pick(-1, a, 1, a, 1);
      pick(a, -1, valence_ - 1, 1, a);
      for (const Offset b : {0, 1, 2}) {
        pick(a, b, 0, a, b);
      }
    }
    return picks;
  }

  /// The first sector of the planar net that refinement only shrinks, by the power method: the
  /// vertex and six points, as x and y.
  [[nodiscard]] Dense domain_net() const {
    constexpr std::array<std::array<double, 4>, 3> masks = {
        {{1, 6, 1, 0}, {0, 4, 4, 0}, {0, 1, 6, 1}}};
    Dense step = Dense::Zero(7, 16);
    for (std::size_t point = 0; point < 6; ++point) {
      for (std::size_t old = 0; old < 16; ++old) {
        step(static_cast<Offset>(point + 1), static_cast<Offset>(old)) =
            masks[1 + point / 3][old / 4] * masks[point % 3][old % 4];
      }
    }
    const Dense refine = step * bicubic_net();
    Dense net = Dense::Ones(7, 2);
    for (int count = 0; count < 100; ++count) {
      net = wave(refine, 1, net, true).reshaped(7, 2);
      net /= std::hypot(net(1, 0), net(1, 1));
    }
    return net;
  }

  /// `matrix` times the nets of frequency f whose first sectors are the columns of `sectors`; or,
  /// if `is_pair`, the one whose real and imaginary parts they are.
  [[nodiscard]] Dense wave(const Dense& matrix, Offset f, const Dense& sectors,
                           bool is_pair) const {
    Dense real = Dense::Zero(matrix.cols(), sectors.cols());
    Dense imaginary = real;
    real.row(0) = sectors.row(0) * (f == 0 ? 1 : 0);
    for (Offset sector = 0; sector < valence_; ++sector) {
      const double phase = angle_ * static_cast<double>(f * sector);
      real.middleRows(1 + 6 * sector, 6) = sectors.middleRows(1, 6) * std::cos(phase);
      imaginary.middleRows(1 + 6 * sector, 6) = sectors.middleRows(1, 6) * std::sin(phase);
    }
    if (is_pair) {
      const Dense own = real;
      real = own.col(0) - imaginary.col(1);
      imaginary = Dense(imaginary.col(0) + own.col(1));
    }
    Dense result(2 * matrix.rows(), real.cols());
    result << Dense(matrix * real), Dense(matrix * imaginary);
    return result;
  }

  [[nodiscard]] Dense borders_at(Offset f, const Dense& sectors) const {
    return wave(border_, f, sectors, sectors.cols() == 2);
  }

  /// The three conditions, at more points than their degree, for frequency f.
  [[nodiscard]] Dense conditions(Offset f) const {
    constexpr Offset samples = 14;
    Dense own(3 * samples, size);
    Dense next(3 * samples, size);
    for (Offset k = 0; k < samples; ++k) {
      const double v =
          (1 - std::cos(std::numbers::pi * static_cast<double>(k) / (samples - 1))) / 2;
      const double b = std::cos(angle_) * std::pow(1 - v, 3) * (1 + 3 * v);
      const auto p = [&](std::size_t du, std::size_t dv) {
        return bernstein_row(degree, 0, v, du, dv);
      };
      const auto q = [&](std::size_t du, std::size_t dv) {
        return bernstein_row(degree, v, 0, dv, du);
      };
      own.middleRows(3 * k, 3) << p(0, 0), Dense(p(1, 0) - 2 * b * p(0, 1)),
          Dense(p(2, 0) - 2 * b * p(1, 1));
      next.middleRows(3 * k, 3) << Dense(-q(0, 0)), q(1, 0), Dense(2 * b * q(1, 1) - q(2, 0));
    }
    const double phase = angle_ * static_cast<double>(f);
    const Dense real = own + std::cos(phase) * next;
    const Dense imaginary = std::sin(phase) * next;
    Dense matrix(6 * samples, 2 * size);
    matrix << real, Dense(-imaginary), imaginary, real;
    return matrix;
  }

  /// The patches of least energy that have the outer three rows of `borders`, and meet the
  /// conditions.
  [[nodiscard]] Dense fill(Offset f, const Dense& energy, Dense borders) const {
    Dense inner = Dense::Zero(2 * size, 98);
    for (Offset k = 0; k < inner.cols(); ++k) {
      const Offset coefficient = size * (k / 49) + 10 * (k % 49 / 7) + k % 7;
      inner(coefficient, k) = 1;
      borders.row(coefficient) *= 0;
    }
    const Dense all = conditions(f);
    Eigen::FullPivLU<Dense> solver(Dense(all * inner));
    solver.setThreshold(1e-10);
    const Dense patches = borders - inner * Dense(solver.solve(Dense(all * borders)));
    const Dense freedom = inner * Dense(solver.kernel());

    Dense both = Dense::Zero(2 * size, 2 * size);
    both.topLeftCorner(size, size) = both.bottomRightCorner(size, size) = energy;
    const Dense forces = Dense(freedom.transpose()) * both;
    const Eigen::FullPivLU<Dense> relaxed(Dense(forces * freedom));
    return patches - freedom * Dense(relaxed.solve(Dense(forces * patches)));
  }

  Offset valence_;
  double angle_;
  Dense border_;  ///< The first sector as if it were bicubic.
};

}  // namespace sinew::detail::quad
