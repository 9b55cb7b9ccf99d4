#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/fairing/fair_within.hpp"
#include "sinew/spline/fit_brep.hpp"
#include "sinew/spline/icosahedral.hpp"
#include "sinew/thickness/thin_places.hpp"
#include "sinew/workflow/study.hpp"

// From any Input to its thickness, its splines or the mesh for its mould. A skeleton's solid is the
// one that `mesh_input` gives with the same options, and has its verdict. Each function throws
// InputError.

namespace sinew {

/// A solid as a mesh that is well within a tolerance of it.
struct Solid : Verdict {
  Mesh mesh;
  std::optional<double> threshold;  ///< If it is a skeleton's.
  double tolerance = 0;             ///< The options', else 0.1% of the diagonal of its box.
  double error = 0;                 ///< How much of that the mesh of a skeleton or of CAD has used.

  /// What is left of the tolerance for the next stage, such as `make_mould`.
  [[nodiscard]] double room() const { return tolerance - error; }
};

struct SplineChoice {
  bool icosahedral = false;            ///< Whether to use `fit_icosahedral`, not `fit_splines`.
  std::optional<std::size_t> level{};  ///< For the first.
  bool fair = false;                   ///< For the second: whether to follow it with `fair_within`.
  Monitor monitor{};

  /// Whether a mesh or CAD solid that `is_machined` gets `fit_brep`, in place of either.
  bool keep_edges = false;
  StepCheck check_step{};  ///< For that.
};

/// It is done if the solid is, and the patches keep to the tolerance and do not cross.
struct SplineStudy : Verdict {
  std::optional<FairedFit> quads;  ///< One of these two is set, or `brep`.
  std::optional<IcosahedralFit> icosahedral;
  double error = infinity;  ///< From the input, by sampling.
  std::optional<BrepFit> brep{};

  /// Not for `brep`.
  [[nodiscard]] const std::vector<NurbsSurface>& patches() const {
    return quads ? quads->patches : icosahedral.value().patches;
  }
};

struct ThicknessQuery {
  std::optional<Vector3> at{};    ///< Measure at the point of the surface that is nearest to this.
  bool map = false;               ///< Whether to make a map even so. `least` and `most` imply it.
  std::optional<double> least{};  ///< List the walls that are thinner.

  /// As in MeshBoundaryOptions; by default 30 degrees, or with `at` 0, which is exact.
  std::optional<double> crease{};

  ThicknessOptions options{};  ///< Without a monitor of their own, they take the study's.

  std::optional<double> most{};  ///< List the places that are thicker.

  /// Whether a wall or neck that is too thin, or a thick place, means not done.
  bool strict = false;
};

struct ThicknessStudy : Verdict {
  std::optional<Thickness> at;
  std::optional<ThicknessMap> map;
  std::vector<ThinRegion> regions;
  std::optional<double> threshold;  ///< For a skeleton.
  std::optional<double> crease;     ///< For a mesh.

  // With a map:
  std::optional<double> nominal{};
  std::optional<Thickness> thinnest{};  ///< Of the walls and necks.
  double tolerance = 0;                 ///< As in ThinPlaces.
  std::vector<ThickRegion> thick_regions{};
};

/// A mesh with normals, cut along its sharp edges, and its draft at each vertex.
struct DraftMap {
  Mesh mesh;
  std::vector<double> degrees;  ///< Positive where the surface faces along the pull.
};

/// `pull` is of unit length, as a Mould's is.
DraftMap draft_map(Mesh mesh, const Vector3& pull);

namespace detail::workflow {

Solid solid_of(const Input& input, const StudyOptions& options, const ExecutorView& executor);

SplineStudy fit_solid(const Solid& solid, const SplineChoice& choice, const ExecutorView& executor);

ThicknessStudy thickness_of(const Input& input, const ThicknessQuery& query,
                            const StudyOptions& options, const ExecutorView& executor);

}  // namespace detail::workflow

/// The solid that `sinew spline` and `sinew mould` start from. That of a CAD model is the mesh of
/// all its solids.
template <Executor E = ThreadExecutor>
Solid solid_of(const Input& input, const StudyOptions& options = {}, const E& executor = {}) {
  return detail::workflow::solid_of(input, options, detail::ExecutorView(executor));
}

/// As `sinew spline`.
template <Executor E = ThreadExecutor>
SplineStudy fit_solid(const Solid& solid, const SplineChoice& choice = {}, const E& executor = {}) {
  return detail::workflow::fit_solid(solid, choice, detail::ExecutorView(executor));
}

/// As `sinew thickness`.
template <Executor E = ThreadExecutor>
ThicknessStudy thickness_of(const Input& input, const ThicknessQuery& query = {},
                            const StudyOptions& options = {}, const E& executor = {}) {
  return detail::workflow::thickness_of(input, query, options, detail::ExecutorView(executor));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/workflow/detail/solid.ipp"
#endif
