#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "sinew/core/monitor.hpp"
#include "sinew/mesh/mesh.hpp"

namespace sinew {

/// What a solver asks of triangles. `extremes_of` tells whether a mesh meets it.
struct TriangleShape {
  static constexpr double largest_min_angle = 25;

  double min_angle = 0;  ///< In degrees.
  double max_edge = infinity;

  [[nodiscard]] bool is_any() const { return min_angle == 0 && max_edge == infinity; }
};

struct MeshOptions {
  /// The largest distance between the mesh and the true surface, either way. The default is a
  /// hundredth of the field's feature size, unless there is a local tolerance.
  std::optional<double> tolerance{};

  /// If given, each triangle also keeps within the least of this at its corners. It must be
  /// positive, and is called from several threads at once.
  std::function<double(const Vector3&)> local_tolerance{};

  std::size_t cell_budget = 100'000'000;     ///< The most tetrahedra to test.
  std::size_t triangle_budget = 20'000'000;  ///< The most triangles; an estimate refuses early.
  Monitor monitor{};
  TriangleShape shape{};
};

enum class MeshStatus {
  certified,  ///< The topology, the embedding and the tolerance are proven.
  rough,      ///< Only the first two are: remeshing failed, so this is the grid's own surface.
  critical_threshold,  ///< No mesh: the surface is singular, or too nearly so to resolve.
  too_many_cells,      ///< No mesh: the threshold is too near a flat critical value for the budget.
  too_many_triangles,  ///< No mesh: the tolerance is too fine for the budget.
  stopped,             ///< No mesh: the monitor asked to stop.
  sampled,    ///< Closed, manifold and embedded, but the field has creases, so no more is proven.
  unproven,   ///< What a surface is until a mesher has said more.
  estimated,  ///< Made as a certified one is, but from a field whose errors are only estimates.
};

inline std::string_view to_string(MeshStatus status) {
  constexpr std::array<std::string_view, 9> names = {
      "certified", "rough",   "critical_threshold", "too_many_cells", "too_many_triangles",
      "stopped",   "sampled", "unproven",           "estimated"};
  return names.at(static_cast<std::size_t>(status));
}

struct MeshWork {
  std::size_t cells = 0;
  std::size_t evaluations = 0;
  std::size_t passes = 0;

  MeshWork& operator+=(const MeshWork& other) {
    cells += other.cells;
    evaluations += other.evaluations;
    passes += other.passes;
    return *this;
  }
};

/// The mesh of a level set, with what is known about it.
struct Surface : Mesh {
  MeshStatus status = MeshStatus::unproven;
  double tolerance = 0;            ///< Infinite if there was only a local one.
  double error = 0;                ///< A proven bound on the distance to the true surface.
  std::vector<double> errors;      ///< The same for each triangle.
  std::optional<Vector3> trouble;  ///< Where the mesher gave up, if at one place.
  MeshWork work;
};

}  // namespace sinew
