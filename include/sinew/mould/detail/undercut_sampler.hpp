#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/bisect.hpp"
#include "sinew/geometry/detail/box_tree.hpp"

namespace sinew::detail::mould {

/// A quick estimate of the undercuts, to compare pulls by. It looks for the part both above and
/// below a point that lies a tolerance outside the middle of each small triangle.
class UndercutSampler {
 public:
  UndercutSampler(const Mesh& part, double tolerance)
      : fine_(Bisection(part, bounds_of_triangles(part).diagonal().norm() / 70).mesh),
        tolerance_(tolerance) {
    for (std::size_t k = 0; k < part.triangles.size(); ++k) {
      facets_.push_back(facet_of(part, k));
    }
    tree_ = BoxTree(facet_boxes(part));
  }

  /// The area that is undercut, from every `stride`th triangle. It stops counting beyond `enough`.
  [[nodiscard]] double area(const Vector3& pull, std::size_t stride, double enough) const {
    constexpr std::size_t rounds = 16;
    double sum = 0;
    for (std::size_t round = 0; round < rounds && sum <= enough; ++round) {
      for (std::size_t k = round * stride; k < size(); k += rounds * stride) {
        sum += is_trapped(k, pull) ? facet_of(fine_, k).area() : 0;
      }
    }
    return sum;
  }

  [[nodiscard]] std::size_t size() const { return fine_.triangles.size(); }

 private:
  [[nodiscard]] bool is_trapped(std::size_t triangle, const Vector3& pull) const {
    const Facet own = facet_of(fine_, triangle);
    const Vector3 point = own.centroid() + tolerance_ * own.normal;
    const Vector3 rate = (pull + Vector3::Constant(1e-200)).cwiseInverse();
    const auto meets = [&](const Box& box) {
      const Vector3 a = (box.min() - point).cwiseProduct(rate);
      const Vector3 b = (box.max() - point).cwiseProduct(rate);
      return a.cwiseMin(b).maxCoeff() <= a.cwiseMax(b).minCoeff() + 1e-6 * tolerance_;
    };
    std::pair<double, bool> above(infinity, false);
    std::pair<double, bool> below(infinity, false);
    tree_.for_each_where(meets, [&](std::size_t k) {
      const double facing = facets_[k].normal.dot(pull);
      const double along = -facets_[k].height_of(point) / facing;
      if (std::abs(facing) > 1e-9 && facets_[k].covers(point + along * pull)) {
        std::pair<double, bool>& nearest = along > 0 ? above : below;
        nearest = std::min(nearest, {std::abs(along), along * facing < 0});
      }
    });
    return above.second && below.second;
  }

  Mesh fine_;
  double tolerance_;
  std::vector<Facet> facets_;
  BoxTree tree_;
};

}  // namespace sinew::detail::mould
