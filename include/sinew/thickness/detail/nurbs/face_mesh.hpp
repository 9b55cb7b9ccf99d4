#pragma once

#include <algorithm>
#include <cmath>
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

/// How far a face rises from a triangle: at its centroid or the middle of a side, and a little
/// more.
inline double sag_of(const Face& face, const FlatMesh& flat, const FlatMesh::Triangle& triangle) {
  const auto at = [&](std::size_t k) { return flat.vertices[triangle.at(k % 3)].at; };
  const Vector3 corner = face.position(at(0));
  const Vector3 normal =
      (face.position(at(1)) - corner).cross(face.position(at(2)) - corner).normalized();
  double sag = 0;
  for (std::size_t k = 0; k < 4; ++k) {
    const Parameters place = k < 3 ? between(at(k), at(k + 1), 0.5) : flat.centroid(triangle);
    sag = std::max(sag, std::abs(normal.dot(face.position(place) - corner)));
  }
  return 1.2 * sag;
}

/// Adds the triangles of a face, with vertices of their own. Those that collapse at a pole are left
/// out. `sags`, if given, gets that of each.
inline void add_face_mesh(const Face& face, double step, BoundaryMesh& result,
                          std::vector<double>* sags = nullptr) {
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
      if (sags != nullptr) {
        sags->push_back(sag_of(face, flat, triangle));
      }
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
