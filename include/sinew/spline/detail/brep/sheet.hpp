#pragma once

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/spline/detail/brep/analytic.hpp"

namespace sinew::detail::brep {

inline SplineBasis even_cubic(const Range& range, std::size_t spans) {
  SplineBasis basis{3, std::vector<double>(3, range.lower)};
  for (std::size_t k = 0; k < spans; ++k) {
    basis.knots.push_back(
        std::lerp(range.lower, range.upper, static_cast<double>(k) / static_cast<double>(spans)));
  }
  basis.knots.insert(basis.knots.end(), 4, range.upper);
  return basis;
}

/// The parameter that a control point stands for.
inline double greville(const SplineBasis& cubic, std::size_t k) {
  return (cubic.knots[k + 1] + cubic.knots[k + 2] + cubic.knots[k + 3]) / 3;
}

/// Weighted rows in few unknowns each, with one to three right sides.
class SparseRows {
 public:
  using Row = std::vector<std::pair<std::size_t, double>>;

  explicit SparseRows(std::size_t unknowns) : unknowns_(static_cast<Eigen::Index>(unknowns)) {}

  void add(const Row& row, const Vector3& value, double weight) {
    for (const auto& [column, share] : row) {
      entries_.emplace_back(static_cast<int>(values_.size()), static_cast<int>(column),
                            weight * share);
    }
    values_.emplace_back(weight * value);
  }

  /// The second derivative at a control point, times the square of the spacing there.
  void add_bending(const SplineBasis& basis, std::size_t k, std::size_t unknown, std::size_t stride,
                   double weight) {
    if (k > 0 && k + 1 < basis.size()) {
      const double share = (greville(basis, k) - greville(basis, k - 1)) /
                           (greville(basis, k + 1) - greville(basis, k - 1));
      add({{unknown - stride, 1 - share}, {unknown, -1}, {unknown + stride, share}},
          Vector3::Zero(), weight);
    }
  }

  [[nodiscard]] Path least_squares() const {
    Eigen::SparseMatrix<double> matrix(static_cast<Eigen::Index>(values_.size()), unknowns_);
    matrix.setFromTriplets(entries_.begin(), entries_.end());
    const Eigen::SimplicialLLT<Eigen::SparseMatrix<double>> factors(matrix.transpose() * matrix);
    Path solution(static_cast<std::size_t>(unknowns_), Vector3::Zero());
    for (Eigen::Index axis = 0; axis < 3; ++axis) {
      Eigen::VectorXd side = Eigen::VectorXd::Zero(unknowns_);
      for (const Eigen::Triplet<double>& entry : entries_) {
        side[entry.col()] += entry.value() * values_[static_cast<std::size_t>(entry.row())][axis];
      }
      const Eigen::VectorXd solved = factors.solve(side);
      for (Eigen::Index k = 0; k < unknowns_; ++k) {
        solution[static_cast<std::size_t>(k)][axis] = solved[k];
      }
    }
    return solution;
  }

 private:
  Eigen::Index unknowns_;
  std::vector<Eigen::Triplet<double>> entries_;
  Path values_;
};

/// A bicubic height over a plane, which cannot cross itself, and which its edges trim as they are
/// seen along the plane's normal. The arguments must outlive it.
class SheetFit {
 public:
  /// With the corners within `near`. Nothing if the triangles turn too far for one plane, or need
  /// too many knots.
  static std::optional<BrepSurface> of(const Part& part, const Indices& triangles, double near) {
    SheetFit self(part, triangles);
    if (!self.set_frame()) {
      return std::nullopt;
    }
    self.set_samples();
    std::optional<BrepSurface> best;
    std::array<std::size_t, 2> spans = {1, 1};
    double miss = self.solve(spans);
    for (int extra = 0; extra < 3 && spans[0] * spans[1] < 1000;) {
      if (part.all_lie_on(self.surface_, triangles, near)) {
        best = self.surface_;
        extra += miss < near / 15 ? 3 : 1;  // The nearer it is, the better its edges close.
      }
      if (extra < 3) {
        miss = self.add_spans(spans);
      }
    }
    return best;
  }

 private:
  SheetFit(const Part& part, const Indices& triangles) : part_(&part), triangles_(&triangles) {}

  /// The axis moves towards whichever normal is furthest from it.
  bool set_frame() {
    surface_ = plane_of(*part_, *triangles_);
    Path normals;
    for (const std::size_t k : *triangles_) {
      normals.insert(normals.end(), part_->facets[k].incircle().radius > part_->exact ? 1 : 0,
                     part_->facets[k].normal);
    }
    normals.push_back(surface_.axis);
    Vector3 centre = surface_.axis;
    const auto furthest = [&] {
      return std::ranges::min(normals, {},
                              [&](const Vector3& normal) { return normal.dot(centre); });
    };
    for (int step = 2; step < 60; ++step) {
      centre += (furthest() - centre) / step;
    }
    surface_.kind = SurfaceKind::spline;
    surface_.axis = centre.normalized();
    const Path points = flattened(part_->points(*triangles_), surface_.axis);
    const Vector3 longest = spread_about(points, surface_.origin).col(2);
    surface_.across = (longest - longest.dot(surface_.axis) * surface_.axis).normalized();
    frame_.centre = surface_.origin;
    frame_.axes << surface_.across, surface_.axis.cross(surface_.across), surface_.axis;
    return furthest().dot(surface_.axis) > 0.4;
  }

  /// The corners are on the true surface. The triangles only keep it steady between them.
  void set_samples() {
    for (const Vector3& point : part_->points(*triangles_)) {
      bounds_.extend(samples_.emplace_back(frame_.to_local(point)));
    }
    corners_ = samples_.size();
    for (const std::size_t k : *triangles_) {
      const Facet& facet = part_->facets[k];
      for (std::size_t side = 0; side < (triangles_->size() < 500 ? 3U : 0U); ++side) {
        samples_.push_back(frame_.to_local(facet.corners[side] + facet.side(side) / 2));
      }
    }
    const Vector3 margin = 0.02 * bounds_.sizes() + Vector3::Constant(2 * part_->tolerance);
    bounds_ = {bounds_.min() - margin, bounds_.max() + margin};
  }

  /// In the direction in which that helps more.
  double add_spans(std::array<std::size_t, 2>& spans) {
    const std::array<std::size_t, 2> first = {spans[0] + spans[0] / 2 + 1, spans[1]};
    const std::array<std::size_t, 2> second = {spans[0], spans[1] + spans[1] / 2 + 1};
    const double other = solve(second);
    const NurbsSurface kept = surface_.spline;
    const double own = solve(first);
    spans = own <= other ? first : second;
    surface_.spline = own <= other ? surface_.spline : kept;
    return std::min(own, other);
  }

  /// Returns the root mean square distance of the corners.
  double solve(const std::array<std::size_t, 2>& spans) {
    NurbsSurface& spline = surface_.spline;
    spline.bases = {even_cubic({bounds_.min().x(), bounds_.max().x()}, spans[0]),
                    even_cubic({bounds_.min().y(), bounds_.max().y()}, spans[1])};
    const std::size_t row_size = spline.bases[1].size();
    const std::size_t count = spline.bases[0].size() * row_size;
    SparseRows rows(count);
    SparseRows::Row row(16);
    for (std::size_t k = 0; k < samples_.size(); ++k) {
      const SplineBasis::Sample u = spline.bases[0].at(samples_[k].x());
      const SplineBasis::Sample v = spline.bases[1].at(samples_[k].y());
      for (std::size_t j = 0; j < 16; ++j) {
        row[j] = {spline.index(u.first + j / 4, v.first + j % 4),
                  u.values[0][j / 4] * v.values[0][j % 4]};
      }
      rows.add(row, samples_[k], k < corners_ ? 1 : 0.1);
    }
    constexpr double stiffness = 0.01;
    for (std::size_t k = 0; k < count; ++k) {
      rows.add_bending(spline.bases[0], k / row_size, k, row_size, stiffness);
      rows.add_bending(spline.bases[1], k % row_size, k, 1, stiffness);
      rows.add({{k, 1}}, Vector3::Zero(), 1e-6);
    }
    spline.points = rows.least_squares();
    for (std::size_t k = 0; k < count; ++k) {
      spline.points[k] =
          frame_.to_world({greville(spline.bases[0], k / row_size),
                           greville(spline.bases[1], k % row_size), spline.points[k].z()});
    }
    return mean_miss(surface_, part_->points(*triangles_));
  }

  const Part* part_;
  const Indices* triangles_;
  BrepSurface surface_;
  OrientedBox frame_;
  Path samples_;  ///< In the frame. The corners come first.
  std::size_t corners_ = 0;
  Box bounds_;
};

}  // namespace sinew::detail::brep
