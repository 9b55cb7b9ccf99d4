#pragma once

#include <iostream>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "paths.hpp"
#include "sinew/io/read_mesh.hpp"
#include "study.hpp"

// The later stages take a model or the closed mesh of a solid.

namespace cli {

inline void print_warnings(const std::string& path, const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    std::cerr << "sinew: warning: " << path << ": " << warning << '\n';
  }
}

/// None if the input is a model. An OBJ or PLY file is one if it has no faces, or if a flag gives
/// it a width.
inline std::optional<sinew::SolidMesh> load_solid_mesh(const Arguments& arguments) {
  const bool may_be_links = has_any_extension(arguments.model, {".obj", ".ply"});
  if (!sinew::mesh_file_format(arguments.model) || (may_be_links && (arguments.radius || arguments.s))) {
    return std::nullopt;
  }
  const sinew::detail::PolygonFile file = sinew::detail::read_polygon_file(arguments.model);
  if (may_be_links && file.mesh.faces.empty()) {
    return std::nullopt;
  }
  if (arguments.threshold || arguments.kernel || arguments.radius || arguments.s || arguments.repair) {
    throw sinew::InputError(arguments.model + ": this is the mesh of a solid; expected no "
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
  std::cerr << "sinew: " << arguments.model << ": the solid differs from its skeleton: "
            << describe(study.defects.front()) << '\n';
  return arguments.threshold && !arguments.repair ? Exit::done : Exit::mismatch;
}

}  // namespace cli
