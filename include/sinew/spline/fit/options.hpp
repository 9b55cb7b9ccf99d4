#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "sinew/core/monitor.hpp"
#include "sinew/mesh/polygon_mesh.hpp"
#include "sinew/spline/nurbs.hpp"

namespace sinew {

struct FitOptions {
  /// The largest distance from the mesh, either way; by default 0.1% of the diagonal of its box.
  std::optional<double> tolerance{};

  std::size_t vertex_budget = 150'000;  ///< The most control points.
  Monitor monitor{};
};

/// The edges at which a mesh bends by more than 40 degrees. The patches round them.
struct SharpEdges {
  std::size_t count = 0;
  double length = 0;
  Vector3 sharpest = Vector3::Zero();
};

enum class FitStatus {
  done,
  coarse,    ///< The tolerance was not met within the budget. This is the best fit that was found.
  crossing,  ///< See `SplineFit::crossing`.
  stopped,   ///< There is no result: the monitor asked to stop.
};

inline std::string_view to_string(FitStatus status) {
  constexpr std::array<std::string_view, 4> names = {"done", "coarse", "crossing", "stopped"};
  return names.at(static_cast<std::size_t>(status));
}

struct FitWork {
  std::size_t layouts = 0;
  std::size_t steps = 0;  ///< Of least squares.
};

struct SplineFit {
  FitStatus status = FitStatus::stopped;
  PolygonMesh control;
  std::vector<NurbsSurface> patches;  ///< Its `quad_surface`, merged.

  double tolerance = 0;
  double error = infinity;  ///< The largest distance at the samples, either way. It is not a proof.
  Vector3 worst = Vector3::Zero();  ///< Where that is.

  /// A place at which a tessellation of the surface crosses itself or folds, if any.
  std::optional<Vector3> crossing;

  SharpEdges rounded;
  std::size_t quads = 0;  ///< Of the layout.
  std::size_t cells = 0;  ///< Along each side of those.
  FitWork work;
};

}  // namespace sinew
