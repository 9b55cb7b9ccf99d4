#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/geometry/detail/polygon.hpp"
#include "sinew/geometry/detail/sides.hpp"
#include "sinew/mesh/measure.hpp"

namespace sinew {

namespace detail {

SINEW_INLINE Shells shells_of(const Mesh& mesh) {
  DisjointSets sets = vertex_components(mesh);
  Shells shells;
  std::vector<std::uint32_t> numbers(mesh.vertices.size());
  for (std::uint32_t vertex = 0; vertex < numbers.size(); ++vertex) {
    if (sets.find(vertex) == vertex) {
      numbers[vertex] = static_cast<std::uint32_t>(shells.size());
      shells.push_back({vertex});
    }
  }
  for (const auto& [a, b, c] : mesh.triangles) {
    Shell& shell = shells[numbers[sets.find(a)]];
    const Vector3& corner = mesh.vertices[a];
    const Vector3 twice_area = (mesh.vertices[b] - corner).cross(mesh.vertices[c] - corner);
    shell.area += twice_area.norm() / 2;
    shell.volume += twice_area.dot(corner - mesh.vertices[shell.vertex]) / 6;
  }
  return shells;
}

SINEW_INLINE Measures measures_of(const Mesh& mesh, const Shells& shells) {
  Measures measures;
  for (const Shell& shell : shells) {
    measures.area += shell.area;
    measures.volume += shell.volume;
    ++measures.betti[shell.volume > 0 ? 0 : 2];
  }
  const int euler =
      static_cast<int>(mesh.vertices.size()) - static_cast<int>(mesh.triangles.size() / 2);
  measures.betti[1] = measures.betti[0] + measures.betti[2] - euler / 2;
  return measures;
}

}  // namespace detail

SINEW_INLINE Measures measure(const Mesh& mesh) {
  return detail::measures_of(mesh, detail::shells_of(mesh));
}

SINEW_INLINE TriangleExtremes extremes_of(const Mesh& mesh) {
  TriangleExtremes extremes;
  double least = 0.75;
  for (const auto& [a, b, c] : mesh.triangles) {
    const detail::TriangleForm form(mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]);
    if (form.squared_sine < least) {
      least = form.squared_sine;
      extremes.sharpest = mesh.vertices[a];
    }
    if (form.squared_longest > detail::square(extremes.longest_edge)) {
      extremes.longest_edge = std::sqrt(form.squared_longest);
      extremes.longest = mesh.vertices[a];
    }
  }
  extremes.least_angle = std::asin(std::sqrt(least)) * 180 / std::numbers::pi;
  return extremes;
}

}  // namespace sinew
