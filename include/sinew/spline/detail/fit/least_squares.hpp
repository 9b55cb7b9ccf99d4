#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/spline/detail/fit/pairings.hpp"

namespace sinew::detail::fit {

/// Rows w ‖Σ cₖ xₖ - goal‖², each measured fully along its normal and by a share across it, or the
/// other way round. They are solved for the control points' moves by conjugate gradients.
class LeastSquares {
 public:
  /// The weights along the normal and across it.
  struct Metric {
    Vector3 normal;
    double along = 0;
    double across = 0;

    [[nodiscard]] Vector3 times(const Vector3& v) const {
      return across * v + (along - across) * normal.dot(v) * normal;
    }
  };

  explicit LeastSquares(std::size_t unknowns)
      : pull_(unknowns, Vector3::Zero()), diagonal_(unknowns) {}

  /// `residual` is what the row lacks before any move.
  void add(std::span<const Index> unknowns, std::span<const double> shares, const Metric& metric,
           const Vector3& residual) {
    const Vector3 force = metric.times(residual);
    for (std::size_t k = 0; k < unknowns.size(); ++k) {
      terms_.push_back({unknowns[k], static_cast<float>(shares[k])});
      pull_[unknowns[k]] += shares[k] * force;
      diagonal_[unknowns[k]] += square(shares[k]) * std::max(metric.along, metric.across);
    }
    rows_.push_back({terms_.size(), metric});
  }

  [[nodiscard]] Path solve(int steps, const ExecutorView& executor) const {
    Path moves(pull_.size(), Vector3::Zero());
    Path direction = moves;
    Path residual = pull_;
    double last = infinity;
    for (int step = 0; step < steps; ++step) {
      double size = 0;
      for (std::size_t k = 0; k < moves.size(); ++k) {
        size += residual[k].squaredNorm() / diagonal_[k];
      }
      for (std::size_t k = 0; k < moves.size(); ++k) {
        direction[k] = residual[k] / diagonal_[k] + size / last * direction[k];
      }
      last = size;
      const Path image = times(direction, executor);
      double curvature = 0;
      for (std::size_t k = 0; k < moves.size(); ++k) {
        curvature += direction[k].dot(image[k]);
      }
      if (!(curvature > 0)) {
        break;
      }
      for (std::size_t k = 0; k < moves.size(); ++k) {
        moves[k] += size / curvature * direction[k];
        residual[k] -= size / curvature * image[k];
      }
    }
    return moves;
  }

 private:
  struct Term {
    Index unknown = 0;
    float share = 0;
  };
  struct Row {
    std::size_t end = 0;
    Metric metric;
  };

  /// By the matrix of the normal equations.
  [[nodiscard]] Path times(const Path& x, const ExecutorView& executor) const {
    std::array<Path, 4> parts;
    executor.for_each(parts.size(), [&](std::size_t part) {
      Path& sums = parts[part] = Path(x.size(), Vector3::Zero());
      for (std::size_t k = part * rows_.size() / parts.size();
           k < (part + 1) * rows_.size() / parts.size(); ++k) {
        const std::span<const Term> row(terms_.data() + (k > 0 ? rows_[k - 1].end : 0),
                                        terms_.data() + rows_[k].end);
        Vector3 value = Vector3::Zero();
        for (const Term& term : row) {
          value += static_cast<double>(term.share) * x[term.unknown];
        }
        value = rows_[k].metric.times(value);
        for (const Term& term : row) {
          sums[term.unknown] += static_cast<double>(term.share) * value;
        }
      }
    });
    for (std::size_t k = 0; k < x.size(); ++k) {
      parts[0][k] += parts[1][k] + parts[2][k] + parts[3][k];
    }
    return std::move(parts[0]);
  }

  std::vector<Term> terms_;
  std::vector<Row> rows_;
  Path pull_;
  std::vector<double> diagonal_;
};

}  // namespace sinew::detail::fit
