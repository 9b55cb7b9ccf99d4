#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/spline/detail/quad/facets.hpp"

namespace sinew::detail::quad {

/// A mesh that came from another by doubling and averaging.
struct Refinement {
  PolygonMesh mesh;

  /// The corners of each vertex, edge and face of the first mesh.
  std::vector<std::vector<Index>> sources;

  /// Which of those each face stands for, or after an odd number of averagings, each vertex.
  std::vector<Index> labels;
};

/// Every face gets vertices of its own. Flat faces then fill the gaps at each edge and vertex; on
/// the boundary they reach out to further copies.
inline Refinement doubled(const PolygonMesh& mesh) {
  const Facets facets(mesh);
  Refinement result;
  const auto add_face = [&](std::vector<Index> corners, std::vector<Index> source) {
    result.labels.push_back(static_cast<Index>(result.sources.size()));
    result.mesh.faces.push_back(std::move(corners));
    result.sources.push_back(std::move(source));
  };
  std::vector<Vector3>& vertices = result.mesh.vertices;
  std::vector<Index> outer(
      facets.size());  // The copies beyond a boundary edge: its tail, its head.
  for (Index h = 0; h < facets.size(); ++h) {
    vertices.push_back(mesh.vertices[facets.origin(h)]);
  }
  for (Index h = 0; h < facets.size(); ++h) {
    const Index twin = facets.twin(h);
    std::vector<Index> ends = {facets.origin(h), facets.head(h)};
    if (twin == no_index) {
      outer[h] = static_cast<Index>(vertices.size());
      vertices.insert(vertices.end(), {mesh.vertices[ends[0]], mesh.vertices[ends[1]]});
      add_face({facets.next(h), h, outer[h], outer[h] + 1}, std::move(ends));
    } else if (h < twin) {
      add_face({facets.next(h), h, facets.next(twin), twin}, std::move(ends));
    }
  }
  for (std::size_t face = 0; face < mesh.faces.size(); ++face) {
    std::vector<Index> corners;
    for (Index h = facets.first(face); h < facets.first(face + 1); ++h) {
      corners.push_back(h);
    }
    add_face(std::move(corners), mesh.faces[face]);
  }
  for (Index vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
    std::vector<Index> corners = facets.fan(vertex);
    if (!corners.empty() && !facets.is_internal(vertex)) {
      corners.insert(corners.end(),
                     {outer[facets.previous(corners.back())] + 1, outer[corners[0]]});
    }
    if (!corners.empty()) {
      add_face(std::move(corners), {vertex});
    }
  }
  return result;
}

/// A vertex at the centre of each face, and a face around each internal vertex. `labels_faces` says
/// what the labels are on, before.
inline void average(Refinement& refinement, bool labels_faces) {
  const PolygonMesh old = std::exchange(refinement.mesh, {});
  const std::vector<Index> labels = std::exchange(refinement.labels, {});
  const Facets facets(old);
  std::vector<Index> centres(old.faces.size(), no_index);
  const auto centre_of = [&](Index face) {
    if (centres[face] == no_index) {
      centres[face] = static_cast<Index>(refinement.mesh.vertices.size());
      Vector3& centre = refinement.mesh.vertices.emplace_back(Vector3::Zero());
      for (const Index corner : old.faces[face]) {
        centre += old.vertices[corner] / static_cast<double>(old.faces[face].size());
      }
      if (labels_faces) {
        refinement.labels.push_back(labels[face]);
      }
    }
    return centres[face];
  };
  for (Index vertex = 0; vertex < old.vertices.size(); ++vertex) {
    if (!facets.is_internal(vertex)) {
      continue;
    }
    std::vector<Index>& corners = refinement.mesh.faces.emplace_back(facets.fan(vertex));
    for (Index& corner : corners) {
      corner = centre_of(facets.face(corner));
    }
    if (!labels_faces) {
      refinement.labels.push_back(labels[vertex]);
    }
  }
}

inline Refinement refined(const PolygonMesh& mesh, std::size_t averagings) {
  Refinement refinement = doubled(mesh);
  for (std::size_t step = 0; step < averagings; ++step) {
    average(refinement, step % 2 == 0);
  }
  return refinement;
}

}  // namespace sinew::detail::quad
