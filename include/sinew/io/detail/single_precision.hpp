#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/detail/text.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/mesh/mesh.hpp"

namespace sinew::detail {

/// A mesh with its vertices rounded to `float`, and what the rounding does to it. The mesh must
/// outlive this.
class SinglePrecisionMesh {
 public:
  using Position = std::array<float, 3>;
  using Corners = std::array<std::uint32_t, 3>;

  explicit SinglePrecisionMesh(const Mesh& mesh) : mesh_(mesh), positions_(mesh.vertices.size()) {
    std::ranges::transform(mesh.vertices, positions_.begin(), rounded);
  }

  [[nodiscard]] const Position& position(std::uint32_t vertex) const { return positions_[vertex]; }

  /// The normal of the rounded triangle, with twice its area as length.
  [[nodiscard]] Vector3 area_vector(const Corners& triangle) const {
    const Vector3 a = widened(triangle[0]);
    return (widened(triangle[1]) - a).cross(widened(triangle[2]) - a);
  }

  /// What would be wrong, and where, if the rounded triangles were welded by exact position.
  [[nodiscard]] std::optional<std::string> damage() const {
    const std::vector<Placed> used = used_vertices();
    if (const std::optional<Vector3> place = find_overflow(used)) {
      return "overflow at " + to_text(*place);
    }
    if (const std::optional<Vector3> place = find_merge(used)) {
      return "merge two vertices at " + to_text(*place);
    }
    if (const std::optional<Vector3> place = find_flip()) {
      return "turn a triangle over, or flatten it, at " + to_text(*place);
    }
    return std::nullopt;
  }

 private:
  using Placed = std::pair<Position, std::uint32_t>;

  static constexpr double largest = std::numeric_limits<float>::max();

  /// Adding zero turns -0 into +0, so that equal positions are also equal as bytes.
  static Position rounded(const Vector3& point) {
    const Eigen::Vector3f narrow = point.cwiseMax(-largest).cwiseMin(largest).cast<float>();
    return {narrow.x() + 0.0F, narrow.y() + 0.0F, narrow.z() + 0.0F};
  }

  [[nodiscard]] Vector3 widened(std::uint32_t vertex) const {
    return Eigen::Vector3f::Map(positions_[vertex].data()).cast<double>();
  }

  /// The vertices of the triangles, sorted by rounded position.
  [[nodiscard]] std::vector<Placed> used_vertices() const {
    std::vector<bool> is_listed(positions_.size());
    std::vector<Placed> used;
    used.reserve(positions_.size());
    for (const Corners& triangle : mesh_.triangles) {
      for (const std::uint32_t vertex : triangle) {
        if (!is_listed[vertex]) {
          is_listed[vertex] = true;
          used.emplace_back(positions_[vertex], vertex);
        }
      }
    }
    std::ranges::sort(used);
    return used;
  }

  [[nodiscard]] std::optional<Vector3> find_overflow(const std::vector<Placed>& used) const {
    for (const Placed& placed : used) {
      const Vector3& vertex = mesh_.vertices[placed.second];
      if (vertex.cwiseAbs().maxCoeff() > largest) {
        return vertex;
      }
    }
    return std::nullopt;
  }

  /// Vertices that coincided before the rounding are the mesh's own affair.
  [[nodiscard]] std::optional<Vector3> find_merge(const std::vector<Placed>& used) const {
    for (std::size_t k = 1; k < used.size(); ++k) {
      const Vector3& vertex = mesh_.vertices[used[k].second];
      if (used[k].first == used[k - 1].first && vertex != mesh_.vertices[used[k - 1].second]) {
        return vertex;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Vector3> find_flip() const {
    for (const Corners& triangle : mesh_.triangles) {
      const Vector3& a = mesh_.vertices[triangle[0]];
      const Vector3& b = mesh_.vertices[triangle[1]];
      const Vector3& c = mesh_.vertices[triangle[2]];
      const Vector3 exact = (b - a).cross(c - a);
      if (exact.dot(area_vector(triangle)) < exact.squaredNorm() / 4) {
        return a;
      }
    }
    return std::nullopt;
  }

  const Mesh& mesh_;
  std::vector<Position> positions_;
};

}  // namespace sinew::detail
