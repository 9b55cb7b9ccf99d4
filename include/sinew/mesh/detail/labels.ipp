#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/geometry/detail/facet.hpp"
#include "sinew/geometry/detail/indices.hpp"
#include "sinew/mesh/labels.hpp"

namespace sinew {
namespace detail {

SINEW_INLINE void require_labels_for(const Mesh& mesh, std::span<const FaceLabel> labels) {
  if (labels.size() != mesh.triangles.size()) {
    throw InputError("there are " + std::to_string(labels.size()) + " labels for " +
                     std::to_string(mesh.triangles.size()) + " triangles; expected one for each");
  }
}

/// The vertices at which types meet, numbered from 0. The others have `no_index`.
inline std::vector<Index> border_numbers(const Mesh& mesh, std::span<const FaceLabel> labels,
                                         Path& border) {
  std::vector<std::int32_t> types(mesh.vertices.size());
  for (std::size_t k = 0; k < labels.size(); ++k) {
    const auto [a, b, c] = mesh.triangles[k];
    types[a] = types[b] = types[c] = labels[k].type;
  }
  std::vector<Index> numbers(mesh.vertices.size(), no_index);
  for (std::size_t k = 0; k < labels.size(); ++k) {
    for (const Index corner : mesh.triangles[k]) {
      if (types[corner] != labels[k].type && numbers[corner] == no_index) {
        numbers[corner] = static_cast<Index>(border.size());
        border.push_back(mesh.vertices[corner]);
      }
    }
  }
  return numbers;
}

/// For each point, the mean of its set.
inline Path centres_of_sets(const Path& points, DisjointSets& sets) {
  Path centres(points.size(), Vector3::Zero());
  std::vector<double> counts(points.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    const std::size_t set = sets.find(k);
    centres[set] += (points[k] - centres[set]) / ++counts[set];
  }
  for (std::size_t k = 0; k < points.size(); ++k) {
    centres[k] = centres[sets.find(k)];
  }
  return centres;
}

}  // namespace detail

SINEW_INLINE std::vector<VertexCopy> split_at_labels(Mesh& mesh,
                                                     std::span<const FaceLabel> labels) {
  detail::require_labels_for(mesh, labels);
  Mesh split{{}, {}, mesh.triangles};
  std::vector<VertexCopy> copies;
  std::vector<detail::Index> latest(mesh.vertices.size(), detail::no_index);
  std::vector<detail::Index> earlier;  // For each copy, the one before it of the same vertex.
  for (detail::Index face = 0; face < labels.size(); ++face) {
    const FaceLabel& label = labels[face];
    for (detail::Index& corner : split.triangles[face]) {
      detail::Index copy = latest[corner];
      while (copy != detail::no_index && (labels[copies[copy].face].node != label.node ||
                                          labels[copies[copy].face].end != label.end)) {
        copy = earlier[copy];
      }
      if (copy == detail::no_index) {
        copy = static_cast<detail::Index>(copies.size());
        copies.push_back({corner, face});
        earlier.push_back(std::exchange(latest[corner], copy));
      }
      corner = copy;
    }
  }
  for (const auto& [vertex, face] : copies) {
    split.vertices.push_back(mesh.vertices[vertex]);
    if (!mesh.normals.empty()) {
      split.normals.push_back(labels[face].end < 0 ? mesh.normals[vertex]
                                                   : detail::facet_of(mesh, face).normal);
    }
  }
  mesh = std::move(split);
  return copies;
}

// An edge between two border vertices that is no border comes twice, and its cones cancel.
SINEW_INLINE std::vector<TypeMeasures> measure_types(const Mesh& mesh,
                                                     std::span<const FaceLabel> labels) {
  struct BorderEdge {
    detail::Index from;
    detail::Index to;
    int type;
  };
  detail::require_labels_for(mesh, labels);
  std::vector<TypeMeasures> all;
  const auto of_type = [&](int type) -> TypeMeasures& {
    const auto at = std::ranges::lower_bound(all, type, {}, &TypeMeasures::type);
    return at != all.end() && at->type == type ? *at : *all.insert(at, {type});
  };
  const auto cone = [&](const Vector3& corner, const Vector3& outward) {
    return outward.dot(corner - mesh.vertices.front()) / 6;
  };
  Path border;
  const std::vector<detail::Index> numbers = detail::border_numbers(mesh, labels, border);
  detail::DisjointSets loops(border.size());
  std::vector<BorderEdge> edges;
  for (std::size_t k = 0; k < labels.size(); ++k) {
    const auto [a, b, c] = mesh.triangles[k];
    const Vector3& corner = mesh.vertices[a];
    const Vector3 outward = (mesh.vertices[b] - corner).cross(mesh.vertices[c] - corner);
    TypeMeasures& own = of_type(labels[k].type);
    own.area += labels[k].end < 0 ? outward.norm() / 2 : 0;
    own.volume += cone(corner, outward);
    for (const auto& [from, to] : {std::array{a, b}, {b, c}, {c, a}}) {
      if (numbers[from] != detail::no_index && numbers[to] != detail::no_index) {
        edges.push_back({numbers[from], numbers[to], own.type});
        loops.unite(numbers[from], numbers[to]);
      }
    }
  }
  const Path centres = detail::centres_of_sets(border, loops);
  for (const auto& [from, to, type] : edges) {
    const Vector3& centre = centres[from];
    of_type(type).volume += cone(centre, (border[to] - centre).cross(border[from] - centre));
  }
  return all;
}

}  // namespace sinew
