#pragma once

#include <utility>
#include <vector>

#include "sinew/critical/detail/box_grid.hpp"
#include "sinew/geometry/detail/box_tree.hpp"

namespace sinew::detail {

/// What a finished search has proven on the way: in its domain, but for some boxes, |∇f| > rate f
/// wherever f > 0. A slight tilt puts no critical point there, so it need only be searched in those
/// boxes, which are mostly along the ridges.
class GentlePlaces {
 public:
  GentlePlaces(OrientedBox domain, double rate, std::vector<Box> boxes)
      : domain_(std::move(domain)), rate_(rate), tree_(std::move(boxes)) {}

  /// Whether the field may be multiplied by a factor with this slope, which stays above 0.8.
  [[nodiscard]] bool allow(const Vector3& slope) const { return slope.norm() < 0.8 * rate_; }

  /// Whether they meet a box of a grid. All that lies outside the domain counts as gentle.
  [[nodiscard]] bool meet(const BoxGrid& grid, const Vector3& centre) const {
    const Matrix3 edges = domain_.axes.transpose() * grid.edges();
    const Vector3 farthest = domain_.to_local(centre).cwiseAbs() + edges.cwiseAbs().rowwise().sum();
    return (farthest - domain_.half).maxCoeff() > grid.slack() ||
           tree_.overlaps(grid.bounds(centre));
  }

 private:
  OrientedBox domain_;
  double rate_;
  BoxTree tree_;
};

}  // namespace sinew::detail
