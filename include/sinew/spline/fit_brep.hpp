#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/mesh/mesh.hpp"
#include "sinew/spline/brep.hpp"
#include "sinew/spline/fit/options.hpp"

namespace sinew {

struct BrepFit {
  FitStatus status = FitStatus::stopped;
  Brep brep;

  Mesh mesh;                       ///< The given triangles, with their corners on the faces.
  std::vector<std::size_t> faces;  ///< That of each triangle.
  std::vector<Path> edges;         ///< Points along each edge.

  double tolerance = 0;
  double error = infinity;  ///< The largest distance from the mesh at the samples. It is not a proof.
  Vector3 worst = Vector3::Zero();  ///< Where that is.
  std::optional<Vector3> crossing;  ///< A place at which `mesh` crosses itself, if any.
  double volume = 0;
};

namespace detail {

BrepFit fit_brep(const Mesh& mesh, const FitOptions& options, const ExecutorView& executor);

}  // namespace detail

/// Faces with sharp edges, within a tolerance of a closed, outward mesh: planes, cylinders, cones,
/// spheres and tori where the vertices lie on such, and trimmed B-splines elsewhere.
///
/// Throws InputError, with the place, if the mesh is not closed and manifold.
template <Executor E = ThreadExecutor>
BrepFit fit_brep(const Mesh& mesh, const FitOptions& options = {}, const E& executor = {}) {
  return detail::fit_brep(mesh, options, detail::ExecutorView(executor, options.monitor.stop));
}

/// Whether such a mesh suits `fit_brep` better than `fit_splines`: it has sharp edges around faces
/// that are wider than the tolerance, or much of it is flat. Throws InputError as they do.
bool is_machined(const Mesh& mesh, std::optional<double> tolerance = {});

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/fit_brep.ipp"
#endif
