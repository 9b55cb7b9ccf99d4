#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/mesh/mesh.hpp"
#include "sinew/spline/brep.hpp"
#include "sinew/spline/fit/options.hpp"

namespace sinew {

struct BrepOptions {
  /// The largest distance from the mesh, either way; by default 0.1% of the diagonal of its box.
  std::optional<double> tolerance{};

  /// Lists the faces that a CAD system refuses, or a number beyond them for a fault elsewhere. Such
  /// faces are replaced by smaller ones, down to the mesh's own triangles.
  std::function<std::vector<std::size_t>(const Brep&)> find_faults{};

  Monitor monitor{};
};

struct BrepFit {
  FitStatus status = FitStatus::stopped;
  Brep brep;

  Mesh mesh;                       ///< The given triangles, with their corners on the faces.
  std::vector<std::size_t> faces;  ///< That of each triangle.
  std::vector<Path> edges;         ///< Points along each edge.

  double tolerance = 0;
  double error =
      infinity;  ///< The largest distance from the mesh at the samples. It is not a proof.
  Vector3 worst = Vector3::Zero();  ///< Where that is.
  std::optional<Vector3>
      crossing;  ///< Where `mesh` crosses itself, or a fault is left, if anywhere.
  double volume = 0;
  std::size_t added_faces = 0;  ///< By replacing faulty ones.
};

namespace detail {

BrepFit fit_brep(const Mesh& mesh, const BrepOptions& options, const ExecutorView& executor);

}  // namespace detail

/// Faces with sharp edges, within a tolerance of a closed, outward mesh: planes, cylinders, cones,
/// spheres and tori where the vertices lie on such, and trimmed B-splines elsewhere.
///
/// Throws InputError, with the place, if the mesh is not closed and manifold.
template <Executor E = ThreadExecutor>
BrepFit fit_brep(const Mesh& mesh, const BrepOptions& options = {}, const E& executor = {}) {
  return detail::fit_brep(mesh, options, detail::ExecutorView(executor, options.monitor.stop));
}

/// Whether such a mesh suits `fit_brep` better than `fit_splines`: it has sharp edges around faces
/// that are wider than the tolerance, or much of it is flat. Throws InputError as they do.
bool is_machined(const Mesh& mesh, std::optional<double> tolerance = {});

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/fit_brep.ipp"
#endif
