#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/fairing/detail/problem.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"

namespace sinew::detail::fairing {

/// The vertices fewer than three edges from the boundary. They set its place, its tangent plane and
/// its curvature.
inline std::vector<bool> near_boundary(const quad::Facets& facets, std::size_t vertices) {
  std::vector<bool> is_near(vertices);
  for (Index vertex = 0; vertex < vertices; ++vertex) {
    is_near[vertex] = !facets.is_internal(vertex);
  }
  for (int ring = 1; ring < 3; ++ring) {
    const std::vector<bool> before = is_near;
    for (Index h = 0; h < facets.size(); ++h) {
      is_near[facets.head(h)] = is_near[facets.head(h)] || before[facets.origin(h)];
    }
  }
  return is_near;
}

/// For each vertex of a closed part, or if `holds_open` of any, its share of the area; else 0.
inline std::vector<double> held_areas(const PolygonMesh& mesh, const quad::Facets& facets,
                                      bool holds_open) {
  DisjointSets parts(mesh.vertices.size() + 1);
  std::vector<double> areas(mesh.vertices.size());
  for (Index h = 0; h < facets.size(); ++h) {
    const Index vertex = facets.origin(h);
    parts.unite(vertex + 1, facets.twin(h) == no_index ? 0 : facets.head(h) + 1);
    const Vector3 along = mesh.vertices[facets.head(h)] - mesh.vertices[vertex];
    const Vector3 across = mesh.vertices[facets.origin(facets.previous(h))] - mesh.vertices[vertex];
    areas[vertex] += along.cross(across).norm() / 4;
  }
  for (std::size_t vertex = 0; vertex < areas.size(); ++vertex) {
    areas[vertex] = parts.find(vertex + 1) == 0 && !holds_open ? 0 : areas[vertex];
  }
  return areas;
}

/// S is about ¼ ∫ ‖∇Δw‖² for a ripple w, so springs of ¼ ∫ w² / hold⁶ halve one of wavelength 2π
/// hold.
inline Restraints restraints_of(const PolygonMesh& mesh, const quad::Facets& facets,
                                const std::vector<bool>& is_fixed, double hold,
                                bool holds_open = false) {
  Restraints restraints{mesh.vertices, {}, held_areas(mesh, facets, holds_open)};
  for (double& spring : restraints.springs) {
    spring = spring > 0 ? spring / (4 * std::pow(hold, 6)) : 0;
  }
  const std::vector<bool> is_near = near_boundary(facets, mesh.vertices.size());
  Index count = 0;
  for (std::size_t vertex = 0; vertex < is_near.size(); ++vertex) {
    restraints.slots.push_back(is_near[vertex] || is_fixed[vertex] ? no_index : count++);
  }
  return restraints;
}

}  // namespace sinew::detail::fairing
