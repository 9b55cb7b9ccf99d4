#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "sinew/geometry/detail/bounding_tree.hpp"

namespace sinew::detail {

/// What bounds the field of one or more primitives from afar.
struct TermCluster {
  Box bounds;
  Range widths{infinity, 0};
  double mass = 0;  ///< At least the sum of their weights times their measures.

  void extend(const TermCluster& other) {
    bounds.extend(other.bounds);
    widths = {std::min(widths.lower, other.widths.lower),
              std::max(widths.upper, other.widths.upper)};
    mass += other.mass;
  }

  /// At most the distance to any of them.
  [[nodiscard]] double distance(const Vector3& x) const {
    return (1 - 4 * epsilon) * (x - x.cwiseMax(bounds.min()).cwiseMin(bounds.max())).norm();
  }
};

/// A tree of terms. A leaf fills whole packs of vector lanes.
class ClusterTree : public BoundingTree<TermCluster, 8> {
 public:
  ClusterTree() = default;

  explicit ClusterTree(std::span<const TermCluster> terms)
      : BoundingTree(centres_of(terms), [terms](Members members) {
          TermCluster sum;
          for (const std::size_t k : members) {
            sum.extend(terms[k]);
          }
          return sum;
        }) {}

 private:
  static Path centres_of(std::span<const TermCluster> terms) {
    Path centres(terms.size());
    for (std::size_t k = 0; k < terms.size(); ++k) {
      centres[k] = terms[k].bounds.center();
    }
    return centres;
  }
};

}  // namespace sinew::detail
