#pragma once

#include "../peers/peers.hpp"
#include "counters.hpp"
#include "mesh_error.hpp"

namespace bench {

inline sinew::Vector3 to_vector(const peers::Point& point) {
  return {point[0], point[1], point[2]};
}

inline peers::Point to_point(const sinew::Vector3& vector) {
  return {vector.x(), vector.y(), vector.z()};
}

inline sinew::Mesh to_mesh(const peers::Mesh& given) {
  sinew::Mesh mesh;
  mesh.triangles = given.triangles;
  for (const peers::Point& vertex : given.vertices) {
    mesh.vertices.push_back(to_vector(vertex));
  }
  return mesh;
}

/// What is reported of every mesh in a comparison.
inline void count_quality(benchmark::State& state, const sinew::Mesh& mesh,
                          const ErrorGauge& gauge) {
  count(state, "triangles", mesh.triangles.size());
  state.counters["error"] = gauge.largest_error(mesh);
  state.counters["euler"] = euler_characteristic(mesh);
}

}  // namespace bench
