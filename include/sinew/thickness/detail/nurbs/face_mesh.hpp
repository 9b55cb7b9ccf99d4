#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "sinew/thickness/detail/nurbs/flat_mesh.hpp"

namespace sinew::detail::nurbs {

/// Where to measure for a vertex. On a border, which may be a sharp edge, it is a little way into a
/// triangle whose centroid is given.
inline BoundaryPoint measuring_point(const Face& face, const FlatMesh::Vertex& vertex,
                                     const Parameters& centroid) {
  Parameters at = vertex.at;
  if (vertex.is_on_border) {
    at = between(vertex.at, centroid, 0.1);
    at = face.contains(at) ? at : centroid;
  }
  return face.point(face.regular(at));
}

/// Adds the triangles of a face, with vertices of their own. Those that collapse at a pole are left
/// out.
inline void add_face_mesh(const Face& face, double step, BoundaryMesh& result) {
  const Grid grid(face.surface, step);
  const FlatMesh flat =
      face.region.loops().empty() ? untrimmed_mesh(grid) : TrimmedMesher::mesh(face, grid, step);

  struct Use {
    Vector3 position;
    double area = 0;  ///< Of its largest triangle, doubled.
    Parameters centroid{};
    std::uint32_t index = 0;
  };
  std::vector<Use> uses;
  uses.reserve(flat.vertices.size());
  for (const FlatMesh::Vertex& vertex : flat.vertices) {
    uses.push_back({face.position(vertex.at)});
  }

  std::vector<FlatMesh::Triangle> kept;
  for (const FlatMesh::Triangle& triangle : flat.triangles) {
    const Vector3 first = uses[triangle[1]].position - uses[triangle[0]].position;
    const Vector3 second = uses[triangle[2]].position - uses[triangle[0]].position;
    const double area = first.cross(second).norm();
    if (area > 1e-9 * (first.squaredNorm() + second.squaredNorm())) {
      kept.push_back(triangle);
      for (const std::size_t k : triangle) {
        uses[k] =
            area > uses[k].area ? Use{uses[k].position, area, flat.centroid(triangle)} : uses[k];
      }
    }
  }

  for (std::size_t k = 0; k < uses.size(); ++k) {
    if (uses[k].area > 0) {
      uses[k].index = static_cast<std::uint32_t>(result.points.size());
      result.points.push_back(measuring_point(face, flat.vertices[k], uses[k].centroid));
      result.mesh.vertices.push_back(uses[k].position);
      result.mesh.normals.push_back(result.points.back().normal);
    }
  }
  for (const auto& [a, b, c] : kept) {
    result.mesh.triangles.push_back({uses[a].index, uses[b].index, uses[c].index});
  }
}

}  // namespace sinew::detail::nurbs
