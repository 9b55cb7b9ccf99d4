#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "sinew/core/detail/config.hpp"
#include "sinew/geometry/detail/shells.hpp"
#include "sinew/io/detail/network/corners.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/write_step.hpp"
#include "sinew/mould/detail/draft.hpp"
#include "sinew/spline/detail/tolerance.hpp"
#include "sinew/thickness/field_boundary.hpp"
#include "sinew/thickness/mesh_boundary.hpp"
#include "sinew/thickness/nurbs_boundary.hpp"
#include "sinew/workflow/detail/mesh_cad.hpp"
#include "sinew/workflow/detail/one_threshold.hpp"
#include "sinew/workflow/detail/temporary_folder.hpp"
#include "sinew/workflow/detail/verdict.hpp"
#include "sinew/workflow/solid.hpp"

namespace sinew {
namespace detail::workflow {

/// A mesh or a CAD model is taken as it is, so the options for a skeleton do nothing.
inline Verdict verdict_on_given_solid(const Input& input, const StudyOptions& options) {
  const InputOptions& opened = input.options;
  if (input.kind == InputKind::mesh && (options.threshold || opened.kernel || opened.radius ||
                                        opened.s || options.repair || options.move)) {
    throw InputError(input.name +
                     ": this is the mesh of a solid; expected no --threshold, --kernel, --s, "
                     "--radius, --repair or --move, which are for models");
  }
  Verdict verdict;
  verdict.done = true;
  verdict.warnings = input.warnings;
  warn_unused(verdict.warnings,
              {{"--kernel", opened.kernel.has_value()},
               {"--s", opened.s.has_value()},
               {"--radius", opened.radius.has_value()},
               {"--min-radius", opened.min_radius.has_value()},
               {"--blend", opened.blend.has_value()},
               {"--box", opened.box.has_value()},
               {"--threshold", options.threshold.has_value()},
               {"--least-radius", options.least_radius.has_value()},
               {"--volume", options.volume.has_value()},
               {"--repair", options.repair},
               {"--move", options.move},
               {"--least-share", options.least_share.has_value()},
               {"--max-harm", options.max_harm.has_value()},
               {"--proof", options.proof != Proof::automatic},
               {"--finder", options.guided},
               {"--budget", options.budget.has_value()},
               {"--tolerance-share", options.tolerance_share.has_value()},
               {"--max-triangles", options.max_triangles.has_value()}},
              "this is a solid, not a skeleton");
  return verdict;
}

inline Study study_or_stop(const Input& input, const StudyOptions& options,
                           const ExecutorView& executor) {
  Study result = study(input, {Goal::threshold, options}, executor);
  if (result.stopped) {
    throw Stopped();
  }
  return result;
}

/// About the solid's box, before there is a mesh.
inline Box bounds_of_radii(const Network& network) {
  Box box;
  const auto include = [&](std::size_t node, double radius) {
    box.extend(Ball{network.nodes[node].position, radius}.bounds());
  };
  for (std::size_t node = 0; node < network.nodes.size(); ++node) {
    include(node, network.nodes[node].ball);
  }
  for_each_corner(network, include);
  return box;
}

/// The mesh takes about a fifth of the tolerance. By default that follows from the solid's size,
/// which is told by a coarse mesh; or by the radii, if the proof itself is the mesh.
inline Solid solid_of_skeleton(const Input& input, const StudyOptions& given,
                               const ExecutorView& executor) {
  constexpr double share = 0.2;
  StudyOptions options = given;
  options.tolerance_share.reset();
  if (given.tolerance) {
    options.tolerance = share * *given.tolerance;
  } else if (const std::optional<LinkedSkeleton> linked =
                 links_to_prove(input, {.options = given})) {
    options.tolerance = share * usual_tolerance(bounds_of_radii(linked->network));
  }
  Study study = study_or_stop(input, options, executor);
  if (!options.tolerance) {
    options.tolerance = 0.05 * study.field.value().feature_size();
    add_mesh(study, options, executor);
  }
  const double tolerance = tolerance_for(study.surface, given.tolerance);
  options.tolerance = share * tolerance;
  if (study.report) {
    add_mesh(study, options, executor);
  } else if (study.surface.error > 2 * share * tolerance) {  // The solid is far within its radii.
    study = study_or_stop(input, options, executor);
  }
  warn_unused(study.warnings, {{"--tolerance-share", given.tolerance_share.has_value()}},
              "this tolerance is a length");
  const double error = study.surface.error;
  return {study, std::move(static_cast<Mesh&>(study.surface)), study.threshold, tolerance, error};
}

/// The mesh takes a fifth of the tolerance. The control points tell the size only roughly.
inline Solid solid_of_cad(const Input& input, const StudyOptions& options) {
  Box rough;
  for (const NurbsSolid& solid : input.cad.solids) {
    for (const TrimmedFace& face : solid.faces) {
      std::ranges::for_each(face.surface.points,
                            [&](const Vector3& point) { rough.extend(point); });
    }
  }
  const double first = options.tolerance.value_or(usual_tolerance(rough));
  if (first < 1e-3 * usual_tolerance(rough)) {
    throw InputError(input.name + ": the tolerance is " + to_text(first) + "; expected at least " +
                     to_text(1e-3 * usual_tolerance(rough), 2) +
                     " to mesh a CAD solid of this size");
  }
  Verdict verdict = verdict_on_given_solid(input, options);
  double error = first / 5;
  SolidMesh meshed = mesh_of_cad(input, error);
  const double tolerance = tolerance_for(meshed.mesh, options.tolerance);
  if (error > tolerance / 4) {
    error = tolerance / 5;
    meshed = mesh_of_cad(input, error);
  }
  verdict.warnings.insert(verdict.warnings.end(), meshed.warnings.begin(), meshed.warnings.end());
  return {verdict, std::move(meshed.mesh), std::nullopt, tolerance, error};
}

SINEW_INLINE Solid solid_of(const Input& input, const StudyOptions& options,
                            const ExecutorView& executor) {
  require_positive("the tolerance", options.tolerance.value_or(1));
  if (input.kind == InputKind::cad) {
    return solid_of_cad(input, options);
  }
  if (input.kind == InputKind::mesh) {
    return {verdict_on_given_solid(input, options), input.mesh, std::nullopt,
            tolerance_for(input.mesh, options.tolerance)};
  }
  return unless_stopped<Solid>([&] { return solid_of_skeleton(input, options, executor); });
}

inline std::string missed_tolerance(double error, const Solid& solid) {
  return "the patches are up to " + to_text(error, 3) +
         " from the input, more than the tolerance " + to_text(solid.tolerance, 3);
}

template <class Fit>
  requires std::derived_from<Fit, SplineFit> || std::same_as<Fit, BrepFit>
std::string trouble_with(const Fit& fit, const Solid& solid) {
  if (fit.crossing) {
    return "the surface crosses itself at " + to_text(*fit.crossing);
  }
  return fit.status == FitStatus::done
             ? ""
             : missed_tolerance(fit.error + solid.error, solid) + ", at " + to_text(fit.worst);
}

/// Returns what is wrong with the fit, if anything. Only a search for the level aims at the
/// tolerance.
inline std::string fit_icosahedron(const Solid& solid, const SplineChoice& choice,
                                   SplineStudy& result) {
  const IcosahedralFit& fit =
      result.icosahedral.emplace(fit_icosahedral(solid.mesh, {choice.level, solid.room()}));
  result.error = fit.error + solid.error;
  warn_unused(result.warnings, {{"--fair", choice.fair}}, "it is for the method quad");
  if (result.error <= solid.tolerance) {
    return "";
  }
  if (fit.level && !choice.level) {
    return missed_tolerance(result.error, solid);
  }
  result.warnings.push_back(missed_tolerance(result.error, solid) + ", as " +
                            (choice.level ? "--level" : "the mesh") + " sets their knots");
  return "";
}

/// The same. Fairing gets three tenths of the room.
inline std::string fit_quads(const Solid& solid, const SplineChoice& choice,
                             const ExecutorView& executor, SplineStudy& result) {
  const FitOptions options{.tolerance = (choice.fair ? 0.7 : 1) * solid.room(),
                           .monitor = choice.monitor};
  FairedFit& fit =
      result.quads.emplace(FairedFit{sinew::fit_splines(solid.mesh, options, executor)});
  if (fit.status == FitStatus::stopped) {
    throw Stopped();
  }
  if (choice.fair) {
    fit = sinew::fair_within(fit, solid.mesh, solid.room(), executor);
  }
  result.error = fit.error + solid.error;
  warn_unused(result.warnings, {{"--level", choice.level.has_value()}},
              "it is for the method icosahedral");
  warn_count(result.warnings, "rounded", fit.rounded.count, "sharp edge",
             "of a total length of " + to_text(fit.rounded.length, 3) + "; the sharpest is at " +
                 to_text(fit.rounded.sharpest));
  return trouble_with(fit, solid);
}

/// The same.
inline std::string fit_faces(const Solid& solid, const SplineChoice& choice,
                             const ExecutorView& executor, SplineStudy& result) {
  BrepOptions options{.tolerance = solid.room(), .monitor = choice.monitor};
  if (choice.check_step) {
    options.find_faults = [&](const Brep& brep) {
      const TemporaryFolder folder;
      write_brep(folder.path / "part.step", brep);
      return choice.check_step(folder.path / "part.step");
    };
  } else {
    result.warnings.emplace_back(
        "without Open CASCADE, the faces' borders are not checked for crossings");
  }
  const BrepFit& fit = result.brep.emplace(sinew::fit_brep(solid.mesh, options, executor));
  if (fit.status == FitStatus::stopped) {
    throw Stopped();
  }
  result.error = fit.error + solid.error;
  warn_count(result.warnings, "added", fit.added_faces, "face",
             "where Open CASCADE refused larger ones");
  return trouble_with(fit, solid);
}

SINEW_INLINE SplineStudy fit_solid(const Solid& solid, const SplineChoice& choice,
                                   const ExecutorView& executor) {
  return unless_stopped<SplineStudy>([&] {
    if (solid.stopped) {
      throw Stopped();
    }
    SplineStudy result{solid, {}, {}};
    std::string trouble;
    if (choice.keep_edges && !solid.threshold && is_machined(solid.mesh, solid.room())) {
      trouble = fit_faces(solid, choice, executor, result);
    } else {
      trouble = choice.icosahedral ? fit_icosahedron(solid, choice, result)
                                   : fit_quads(solid, choice, executor, result);
    }
    result.certified = false;  // The patches are only sampled.
    result.done = solid.done && trouble.empty();
    result.trouble += (result.trouble.empty() || trouble.empty() ? "" : "; ") + trouble;
    return result;
  });
}

/// Lists what is thinner than was asked. The thinnest wall or neck is searched for even if it is
/// not, unless it is the nominal wall itself.
inline void search_walls(std::span<const BoundaryFacets> solids, const ThicknessQuery& query,
                         const ExecutorView& executor, ThicknessStudy& result) {
  ThicknessMap& map = result.map.value();
  const auto search = [&](double limit) {
    ThinPlaces places = thin_places(solids, limit, query.options, executor);
    if (places.stopped) {
      throw Stopped();
    }
    result.tolerance = std::max(result.tolerance, places.tolerance);
    const auto wall = std::ranges::find_if(places.regions, is_structural, &ThinRegion::kind);
    result.thinnest = wall != places.regions.end() ? std::optional(wall->thinnest) : std::nullopt;
    mark_places(map, places.regions);
    return std::move(places.regions);
  };
  double searched = query.least.value_or(0);
  if (query.least) {
    result.regions = search(*query.least);
  }
  if (!result.thinnest && result.nominal && 0.98 * *result.nominal > searched) {
    search(searched = 0.98 * *result.nominal);
  }
  if (!result.thinnest) {
    for (const Thickness& sphere : map.spheres) {
      if (sphere.is_wall && sphere.thickness() >= (1 - 1e-3) * searched &&
          (!result.thinnest || sphere.radius < result.thinnest->radius)) {
        result.thinnest = sphere;
      }
    }
  }
}

inline void judge_strictly(const ThicknessQuery& query, ThicknessStudy& result) {
  warn_unused(result.warnings, {{"--strict", !query.least && !query.most}},
              "there is no --min or --max");
  std::string fault;
  if (!result.thick_regions.empty()) {
    fault = "a place is thicker than " + to_text(query.most.value_or(0)) + ", at " +
            to_text(result.thick_regions.front().thickest.centre);
  }
  if (const auto thin = std::ranges::find_if(result.regions, is_structural, &ThinRegion::kind);
      thin != result.regions.end()) {
    fault = "a " + std::string(to_string(thin->kind)) + " is thinner than " +
            to_text(query.least.value_or(0)) + ", at " + to_text(thin->thinnest.centre);
  }
  result.trouble = result.trouble.empty() ? fault : result.trouble;
  result.done = result.done && fault.empty();
}

template <FacetedBoundary B>
ThicknessStudy measure_walls(const B& boundary, const ThicknessQuery& query, const Verdict& verdict,
                             const ExecutorView& executor) {
  require_positive("the least thickness", query.least.value_or(1));
  require_positive("the largest thickness", query.most.value_or(1));
  ThicknessStudy result{verdict, {}, {}, {}, {}, {}};
  if (query.at) {
    result.at = thickness_at(boundary, *query.at, query.options);
  }
  if (query.at && !query.map && !query.least && !query.most) {
    warn_unused(result.warnings, {{"--spacing", query.options.spacing.has_value()}},
                "one point is measured, and no map is made");
  } else {
    const ThicknessMap& map =
        result.map.emplace(sinew::thickness_map(boundary, query.options, executor));
    if (map.stopped) {
      throw Stopped();
    }
    result.nominal = nominal_wall(map);
    if (query.most) {
      result.thick_regions = sinew::thick_regions(boundary, map, *query.most, executor);
    }
    search_walls(boundary.facets(map.spacing), query, executor, result);
  }
  if (query.strict) {
    judge_strictly(query, result);
  }
  return result;
}

inline ThicknessStudy walls_of_solid(const Input& input, const ThicknessQuery& query,
                                     const StudyOptions& options, const ExecutorView& executor) {
  Verdict verdict = verdict_on_given_solid(input, options);
  warn_unused(verdict.warnings, {{"--tolerance", options.tolerance.has_value()}},
              "the solid is measured as it is given");
  if (input.kind == InputKind::cad) {
    return measure_walls(NurbsBoundary(input.cad.solids), query, verdict, executor);
  }
  if (input.opening) {
    verdict.done = false;
    verdict.trouble = "the surface is open at " + to_text(*input.opening) +
                      ", so it is no solid; the figures are those of one with a lid there";
    verdict.warnings.push_back(verdict.trouble);
  }
  const double crease = query.crease.value_or(query.at ? 0 : 30);
  ThicknessStudy result =
      measure_walls(MeshBoundary(input.mesh, {crease}), query, verdict, executor);
  result.crease = crease;
  return result;
}

inline ThicknessStudy walls_of_skeleton(const Input& input, const ThicknessQuery& query,
                                        const StudyOptions& options, const ExecutorView& executor) {
  Study study = study_or_stop(input, options, executor);
  if (study.report) {
    add_mesh(study, options, executor);
  }
  const FieldBoundary boundary(study.field.value(), study.threshold.value(),
                               std::move(study.surface));
  ThicknessStudy result = measure_walls(boundary, query, study, executor);
  result.threshold = study.threshold;
  return result;
}

SINEW_INLINE ThicknessStudy thickness_of(const Input& input, const ThicknessQuery& query,
                                         const StudyOptions& options,
                                         const ExecutorView& executor) {
  ThicknessQuery watched = query;
  if (Monitor& own = watched.options.monitor; !own.progress && !own.stop.stop_possible()) {
    own = options.monitor;
  }
  return unless_stopped<ThicknessStudy>([&] {
    ThicknessStudy result = input.has_skeleton()
                                ? walls_of_skeleton(input, watched, options, executor)
                                : walls_of_solid(input, watched, options, executor);
    warn_unused(result.warnings, {{"--crease", query.crease && !result.crease}},
                "it is for the facets of a mesh");
    return result;
  });
}

}  // namespace detail::workflow

SINEW_INLINE DraftMap draft_map(Mesh mesh, const Vector3& pull) {
  detail::require_well_formed(mesh);
  DraftMap map{detail::with_normals(std::move(mesh)), {}};
  for (const Vector3& normal : map.mesh.normals) {
    map.degrees.push_back(detail::mould::draft_of(normal, pull));
  }
  return map;
}

}  // namespace sinew
