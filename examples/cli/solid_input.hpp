#pragma once

#include <iostream>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "paths.hpp"
#include "sinew/geometry/detail/facet.hpp"
#include "sinew/io/read_mesh.hpp"
#include "study.hpp"
#include "words.hpp"

// The later stages take a model or the closed mesh of a solid.

namespace cli {

/// None if the input is a model. An OBJ or PLY file is one if it has no faces, or if a flag gives
/// it a width.
inline std::optional<sinew::SolidMesh> load_solid_mesh(const Arguments& arguments) {
  const bool may_be_links = has_any_extension(arguments.model, {".obj", ".ply"});
  if (!sinew::mesh_file_format(arguments.model) ||
      (may_be_links && (arguments.radius || arguments.s))) {
    return std::nullopt;
  }
  const sinew::detail::PolygonFile file = sinew::detail::read_polygon_file(arguments.model);
  if (may_be_links && file.mesh.faces.empty()) {
    return std::nullopt;
  }
  if (arguments.threshold || arguments.kernel || arguments.radius || arguments.s ||
      arguments.repair) {
    throw sinew::InputError(
        arguments.model +
        ": this is the mesh of a solid; expected no "
        "--threshold, --kernel, --s, --radius or --repair, which are for models");
  }
  sinew::SolidMesh solid = sinew::detail::solid_of(file, arguments.model, {.weld = arguments.weld});
  print_warnings(arguments.model, solid.warnings);
  return solid;
}

/// Says so if a model's solid is not known to have its skeleton's topology. That is exit 3, unless
/// the user chose the threshold.
inline Exit verdict_on(const Study& study, const Arguments& arguments) {
  if (study.defects.empty()) {
    return Exit::done;
  }
  std::cerr << "sinew: " << arguments.model
            << ": the solid differs from its skeleton: " << describe(study.defects.front()) << '\n';
  return arguments.threshold && !arguments.repair ? Exit::done : Exit::mismatch;
}

/// A solid as a mesh that is well within a tolerance of it.
struct FineSolid {
  sinew::Mesh mesh;
  double tolerance = 0;  ///< The user's, else 0.1% of the diagonal.
  double error = 0;      ///< How much of that the mesh of a model has used.
  std::optional<double> threshold{};
  Exit exit = Exit::done;
};

/// A model is meshed to `share` of the tolerance.
inline FineSolid load_fine_solid(Arguments arguments, double share) {
  const std::optional<double> given = arguments.tolerance;
  sinew::detail::require_positive("the tolerance", given.value_or(1));
  const auto tolerance_of = [&](const sinew::Mesh& mesh) {
    return given.value_or(1e-3 * sinew::detail::bounds_of_triangles(mesh).diagonal().norm());
  };
  if (std::optional<sinew::SolidMesh> solid = load_solid_mesh(arguments)) {
    const double tolerance = tolerance_of(solid->mesh);
    return {std::move(solid->mesh), tolerance};
  }
  arguments.tolerance = given ? std::optional(share * *given) : std::nullopt;
  Study model = study(arguments);
  const double rough = 0.05 * model.field.feature_size();
  const double tolerance = given ? *given : tolerance_of(surface_of(model, arguments, rough));
  if (model.skin && model.skin->surface.error > share * tolerance) {
    arguments.tolerance = share * tolerance;
    arguments.has_warned = true;
    model = study(arguments);
  }
  sinew::Surface surface = surface_of(model, arguments, share * tolerance);
  const double error = surface.error;
  return {std::move(static_cast<sinew::Mesh&>(surface)), tolerance, error, model.threshold,
          verdict_on(model, arguments)};
}

}  // namespace cli
