#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/monitor.hpp"
#include "sinew/mesh/polygon_mesh.hpp"
#include "sinew/spline/nurbs.hpp"

namespace sinew {

/// A hard constraint: the patch corner that belongs to a vertex lies at a point.
struct Interpolation {
  std::size_t vertex = 0;
  Vector3 point = Vector3::Zero();
};

/// Vertices are those of the given mesh, counted from 0.
struct FairOptions {
  /// Steps of Catmull and Clark's scheme. More are taken if the mesh needs them.
  std::size_t refinements = 0;

  /// The most Hessians at each level of refinement. With 0, nothing moves.
  std::size_t iterations = 100;

  /// Vertices that do not move; nor, once refined, do the edges and faces between them.
  std::vector<std::size_t> fixed{};

  std::vector<Interpolation> through{};

  /// The paper's Cᵢ. Less gives a slightly fairer surface, slowly.
  double regularization = 0.01;

  /// Springs hold a closed part, or an open one that would swell, near its start, and let only
  /// ripples shorter than about five times this length go. By default it is half the start's
  /// typical radius of curvature.
  std::optional<double> hold{};

  std::size_t vertex_budget = 250'000;  ///< A refinement to more vertices is refused.
  Monitor monitor{};
};

enum class FairStatus {
  converged,
  unfinished,  ///< The iterations ran out, or none were asked for.
  crossing,    ///< See `Fairing::crossing`.
  stopped,     ///< There is no result: the monitor asked to stop.
};

inline std::string_view to_string(FairStatus status) {
  constexpr std::array<std::string_view, 4> names = {"converged", "unfinished", "crossing",
                                                     "stopped"};
  return names.at(static_cast<std::size_t>(status));
}

struct FairWork {
  std::size_t hessians = 0;
  std::size_t factorizations = 0;
  std::size_t evaluations = 0;
};

struct Fairing {
  FairStatus status = FairStatus::stopped;
  PolygonMesh start;    ///< The refined mesh, before it was optimised.
  PolygonMesh control;  ///< The same, after.
  std::vector<NurbsSurface> patches;

  double before = 0;  ///< S, the integral of the squared gradient of mean curvature.
  double after = 0;

  /// A place at which a tessellation of the surface crosses itself or folds, if any.
  std::optional<Vector3> crossing;

  std::size_t refinements = 0;
  std::size_t free_vertices = 0;
  std::vector<std::string> notes;  ///< What was done to the mesh unasked.
  FairWork work;
  bool held = false;  ///< Whether springs held a part.
};

}  // namespace sinew
