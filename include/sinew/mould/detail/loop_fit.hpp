#pragma once

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <set>
#include <utility>
#include <vector>

#include "sinew/mould/detail/frame.hpp"
#include "sinew/spline/refine.hpp"

namespace sinew::detail::mould {

/// A closed cubic B-spline near a closed polygon, by least squares. Knot spans are halved until it
/// is within half the tolerance seen along the pull, and twice that in height, where the part is
/// upright.
class LoopFit {
 public:
  LoopFit(Path polygon, double tolerance) : points_(std::move(polygon)), places_{0} {
    points_.push_back(points_.front());
    for (std::size_t k = 1; k < points_.size(); ++k) {
      const Vector3 step = points_[k] - points_[k - 1];
      places_.push_back(places_.back() + std::hypot(flat(step).norm(), 1e-3 * step.z()));
    }
    require_positive("the length of a silhouette", period());
    set_corners(std::min(4 * tolerance, period() / 16));
    for (int rounds = 0; rounds < 16; ++rounds) {
      solve();
      if (!halve_spans(tolerance)) {
        return;
      }
    }
    solve();
  }

  [[nodiscard]] NurbsCurve curve() const {
    NurbsCurve clamped = part_of(curve_, {breaks_.front(), breaks_.front() + period()});
    clamped.points.back() = clamped.points.front();
    return clamped;
  }

 private:
  [[nodiscard]] double period() const { return places_.back(); }

  [[nodiscard]] Vector3 polygon_at(double t) const {
    t -= period() * std::floor(t / period());
    const auto k = static_cast<std::size_t>(
        std::upper_bound(places_.begin() + 1, places_.end() - 1, t) - places_.begin());
    const double width = places_[k] - places_[k - 1];
    return points_[k - 1] +
           (width > 0 ? (t - places_[k - 1]) / width : 0) * (points_[k] - points_[k - 1]);
  }

  /// A corner turns by over 35 degrees, and as much from near as from `reach` away.
  void set_corners(double reach) {
    for (std::size_t k = 0; k + 1 < points_.size(); ++k) {
      const auto cosine = [&](double step) {
        return flat(points_[k] - polygon_at(places_[k] - step))
            .normalized()
            .dot(flat(polygon_at(places_[k] + step) - points_[k]).normalized());
      };
      if (cosine(reach) < 0.82 && std::abs(cosine(reach / 8) - cosine(reach)) < 0.05 &&
          (breaks_.empty() || places_[k] > breaks_.back() + reach)) {
        breaks_.push_back(places_[k]);
        corners_.insert(places_[k]);
      }
    }
    breaks_.resize(std::max<std::size_t>(breaks_.size(), 1), 0);
    while (breaks_.size() < 6) {
      halve([](const Range& /*span*/) { return true; });
    }
  }

  [[nodiscard]] Range span(std::size_t k) const {
    return {breaks_[k], k + 1 < breaks_.size() ? breaks_[k + 1] : breaks_.front() + period()};
  }

  template <std::predicate<const Range&> Test>
  bool halve(const Test& should) {
    std::vector<double> finer;
    for (std::size_t k = 0; k < breaks_.size(); ++k) {
      finer.push_back(breaks_[k]);
      finer.insert(finer.end(), should(span(k)) ? 1 : 0, span(k).middle());
    }
    return std::exchange(breaks_, std::move(finer)).size() < breaks_.size();
  }

  static double sample(const Range& range, int k) {
    return std::lerp(range.lower, range.upper, (k + 0.5) / samples);
  }

  bool halve_spans(double tolerance) {
    return halve([&](const Range& range) {
      double worst = 0;
      for (int k = 0; k < samples; ++k) {
        const Vector3 miss = curve_.at(sample(range, k)) - polygon_at(sample(range, k));
        worst = std::max({worst, 2 * flat(miss).norm(), std::abs(miss.z())});
      }
      return worst > tolerance && range.width() > tolerance / 2;
    });
  }

  /// The knots repeat with the period, and so do the control points.
  void solve() {
    std::vector<double> turn_of_knots;
    for (const double knot : breaks_) {
      turn_of_knots.insert(turn_of_knots.end(), corners_.contains(knot) ? 3 : 1, knot);
    }
    const std::size_t count = turn_of_knots.size();
    curve_ = {{3, {}}, {}};
    for (std::size_t k = count - 3; k <= 2 * count + 3; ++k) {
      const std::size_t turns = k / count;
      curve_.basis.knots.push_back(turn_of_knots[k % count] +
                                   (static_cast<double>(turns) - 1) * period());
    }
    const auto unknown = [&](std::size_t k) { return static_cast<int>(k % count); };
    std::vector<Eigen::Triplet<double>> entries;
    std::array<Eigen::VectorXd, 3> sums;
    sums.fill(Eigen::VectorXd::Zero(static_cast<Eigen::Index>(count)));
    for (std::size_t own = 0; own < breaks_.size(); ++own) {
      for (int k = 0; k < samples; ++k) {
        const SplineBasis::Sample row = curve_.basis.at(sample(span(own), k));
        const Vector3 point = polygon_at(sample(span(own), k));
        for (std::size_t i = 0; i < 4; ++i) {
          for (std::size_t j = 0; j < 4; ++j) {
            entries.emplace_back(unknown(row.first + i), unknown(row.first + j),
                                 row.values[0][i] * row.values[0][j]);
          }
          for (std::size_t axis = 0; axis < 3; ++axis) {
            sums[axis][unknown(row.first + i)] +=
                row.values[0][i] * point[static_cast<Eigen::Index>(axis)];
          }
        }
      }
    }
    Eigen::SparseMatrix<double> matrix(sums[0].size(), sums[0].size());
    matrix.setFromTriplets(entries.begin(), entries.end());
    const Eigen::SimplicialLLT<Eigen::SparseMatrix<double>> factors(matrix);
    for (Eigen::VectorXd& sum : sums) {
      sum = Eigen::VectorXd(factors.solve(sum));
    }
    for (std::size_t k = 0; k < count + 3; ++k) {
      curve_.points.emplace_back(sums[0][unknown(k)], sums[1][unknown(k)], sums[2][unknown(k)]);
    }
  }

  static constexpr int samples = 24;  ///< In each span.

  Path points_;
  std::vector<double> places_;  ///< The parameter of each point.
  std::vector<double> breaks_;
  std::set<double> corners_;
  NurbsCurve curve_;  ///< Not clamped.
};

}  // namespace sinew::detail::mould
