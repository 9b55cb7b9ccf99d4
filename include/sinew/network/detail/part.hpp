#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/indices.hpp"
#include "sinew/mesh/surface.hpp"

namespace sinew::detail {

/// The mesh of a run or a junction, laid out as a `Draft` is. All the parts and the whole are in
/// memory at once, so what need not be precise is kept in single precision.
struct Part {
  Path vertices;
  std::vector<std::array<float, 3>> normals;
  std::vector<Face> triangles;  ///< Without those in holes.
  std::vector<float> errors;    ///< In `unit`, and rounded up.
  double unit = 0;
  MeshStatus status = MeshStatus::unproven;
  std::optional<Vector3> trouble;
  MeshWork work;

  Part() = default;

  Part(Surface surface, Index poles)
      : vertices(std::move(surface.vertices)),
        unit(surface.error < infinity ? surface.error : 1),
        status(surface.status),
        trouble(surface.trouble),
        work(surface.work) {
    normals.reserve(surface.normals.size());
    for (const Vector3& normal : surface.normals) {
      const Eigen::Vector3f narrow = normal.cast<float>();
      normals.push_back({narrow.x(), narrow.y(), narrow.z()});
    }
    triangles.reserve(surface.triangles.size());
    errors.reserve(surface.triangles.size());
    for (std::size_t k = 0; k < surface.triangles.size(); ++k) {
      const auto [a, b, c] = surface.triangles[k];
      if (a >= poles && b >= poles && c >= poles) {
        triangles.push_back({a, b, c});
        errors.push_back(static_cast<float>(surface.errors[k] / unit * (1 + 1e-6)));
      }
    }
  }
};

}  // namespace sinew::detail
