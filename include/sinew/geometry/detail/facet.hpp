#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "sinew/geometry/detail/nearest.hpp"
#include "sinew/geometry/mesh.hpp"

namespace sinew::detail {

/// A triangle of a mesh, by its own coordinates.
struct Facet {
  std::array<Vector3, 3> corners;
  Vector3 normal;  ///< Of unit length, or zero if it has no area.
  std::size_t number = 0;

  /// From corner k to the next.
  [[nodiscard]] Vector3 side(std::size_t k) const { return corners[(k + 1) % 3] - corners[k]; }
  [[nodiscard]] Vector3 side_lengths() const {
    return {side(0).norm(), side(1).norm(), side(2).norm()};
  }
  [[nodiscard]] double area() const { return side(0).cross(side(1)).norm() / 2; }
  [[nodiscard]] Vector3 centroid() const {
    return (corners[0] + corners[1] + corners[2]) * (1.0 / 3);
  }
  [[nodiscard]] Box bounds() const { return Box(corners[0]).extend(corners[1]).extend(corners[2]); }

  /// The largest circle within, as a ball.
  [[nodiscard]] Ball incircle() const {
    const Vector3 lengths = side_lengths();
    const Vector3 offset = lengths[2] * side(0) - lengths[0] * side(2);
    return {corners[0] + offset / lengths.sum(), 2 * area() / lengths.sum()};
  }

  [[nodiscard]] double height_of(const Vector3& point) const {
    return normal.dot(point - corners[0]);
  }

  /// Whether a point, seen along the normal, is within it or on its border.
  [[nodiscard]] bool covers(const Vector3& point) const {
    const auto& [a, b, c] = corners;
    return leftness(a, b, normal, point) >= 0 && leftness(b, c, normal, point) >= 0 &&
           leftness(c, a, normal, point) >= 0;
  }

  [[nodiscard]] Vector3 nearest(const Vector3& point) const {
    return point - offset_from_polygon(corners, normal, point);
  }
};

inline Facet facet_of(const Mesh& mesh, std::size_t triangle) {
  const auto [a, b, c] = mesh.triangles[triangle];
  Facet facet{{mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]}, Vector3::Zero(), triangle};
  facet.normal = facet.side(0).cross(facet.side(1)).normalized();
  return facet;
}

inline Path facet_normals(const Mesh& mesh) {
  Path normals(mesh.triangles.size());
  for (std::size_t k = 0; k < normals.size(); ++k) {
    normals[k] = facet_of(mesh, k).normal;
  }
  return normals;
}

inline std::vector<Box> facet_boxes(const Mesh& mesh) {
  std::vector<Box> boxes;
  boxes.reserve(mesh.triangles.size());
  for (const auto& [a, b, c] : mesh.triangles) {
    boxes.push_back(Box(mesh.vertices[a]).extend(mesh.vertices[b]).extend(mesh.vertices[c]));
  }
  return boxes;
}

/// A third of the area of the triangles at each vertex.
inline std::vector<double> vertex_areas(const Mesh& mesh) {
  std::vector<double> areas(mesh.vertices.size());
  for (std::size_t k = 0; k < mesh.triangles.size(); ++k) {
    const double area = facet_of(mesh, k).area();
    for (const std::uint32_t vertex : mesh.triangles[k]) {
      areas[vertex] += area / 3;
    }
  }
  return areas;
}

/// The mean of the triangles' normals at each vertex, by area.
inline Path vertex_normals(const Mesh& mesh) {
  Path normals(mesh.vertices.size(), Vector3::Zero());
  for (std::size_t k = 0; k < mesh.triangles.size(); ++k) {
    const Facet facet = facet_of(mesh, k);
    for (const std::uint32_t vertex : mesh.triangles[k]) {
      normals[vertex] += facet.area() * facet.normal;
    }
  }
  std::ranges::for_each(normals, [](Vector3& normal) { normal.normalize(); });
  return normals;
}

/// The box around a mesh's triangles.
inline Box bounds_of_triangles(const Mesh& mesh) {
  Box box;
  for (const auto& [a, b, c] : mesh.triangles) {
    box.extend(mesh.vertices[a]).extend(mesh.vertices[b]).extend(mesh.vertices[c]);
  }
  return box;
}

/// Two shells of a mesh with these bounds touch if they are this near each other.
inline double touching_distance(const Box& bounds) {
  return 1e-5 * bounds.diagonal().norm();
}

}  // namespace sinew::detail
