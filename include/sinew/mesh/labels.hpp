#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sinew/mesh/mesh.hpp"

namespace sinew {

/// What a triangle belongs to: that which is nearest to its centroid, counted in its own radii.
struct FaceLabel {
  /// The id of a link's second node, which in a tree is the child; or of a ball's or an atom's
  /// node, or a sheet's first; or the position of a model's primitive.
  std::int64_t node = 0;

  std::int32_t link = -1;  ///< Its position in the network, if it is a link.
  std::int32_t type = 0;   ///< Of that node.
  std::int32_t end = -1;  ///< If the triangle is in a cap, the position of that among the cut ends.
  float radius = 0;       ///< Beside the triangle.
};

struct TypeMeasures {
  int type = 0;
  double area = 0;  ///< Without caps.
  double volume = 0;
};

/// For a closed mesh with a label for each triangle, by rising type. The solid is divided by a cone
/// from each border between types to its centre, so the volumes add up to the whole. Throws
/// InputError if the number of labels is wrong.
std::vector<TypeMeasures> measure_types(const Mesh& mesh, std::span<const FaceLabel> labels);

/// Where a vertex of a split mesh comes from, and a triangle whose label it has.
struct VertexCopy {
  std::uint32_t vertex = 0;
  std::uint32_t face = 0;
};

/// For what can only show values at vertices: repeats each vertex at which nodes or caps meet. A
/// cap gets its own normal. Throws InputError if the number of labels is wrong.
std::vector<VertexCopy> split_at_labels(Mesh& mesh, std::span<const FaceLabel> labels);

namespace detail {

void require_labels_for(const Mesh& mesh, std::span<const FaceLabel> labels);

}  // namespace detail
}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/mesh/detail/labels.ipp"
#endif
