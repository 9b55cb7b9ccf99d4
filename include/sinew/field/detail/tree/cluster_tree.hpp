#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "sinew/field/detail/primitive_bounds.hpp"
#include "sinew/geometry/detail/bounding_tree.hpp"

namespace sinew::detail {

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
