#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "context.hpp"
#include "page.hpp"
#include "paths.hpp"
#include "sinew/io/write_mesh.hpp"
#include "sinew/io/write_patches.hpp"
#include "sinew/io/write_step.hpp"
#include "sinew/spline/tessellate.hpp"

namespace cli {

using Patches = std::vector<sinew::NurbsSurface>;

inline bool is_step(const std::filesystem::path& path) {
  return has_any_extension(path, {".step", ".stp"});
}

/// Refuses, before the work, an output that has no format or no folder; and warns of flags that no
/// output uses.
inline void check_patch_outputs(const PatchArguments& arguments, Context& context) {
  bool has_step = false;
  bool has_triangles = false;
  for (const std::string& output : arguments.outputs) {
    require_output(output, {".json", ".step", ".stp", ".obj", ".ply", ".stl", ".3mf", ".glb",
                            ".vtp", ".html"});
    has_step = has_step || is_step(output);
    has_triangles = has_triangles || !(is_step(output) || has_extension(output, ".json"));
  }
  context.warn_unused(arguments.input.unit && std::ranges::none_of(arguments.outputs, has_unit),
                      "--unit", "no output is STEP, 3MF or GLB");
  context.warn_unused(arguments.name && !has_step, "--name", "no output is STEP");
  context.warn_unused(arguments.divisions && !has_triangles, "--divisions",
                      "no output is a tessellation or a report");
}

inline sinew::Tessellation tessellation(const PatchArguments& arguments, const Patches& patches) {
  return sinew::tessellate(patches, arguments.divisions.value_or(4));
}

/// A surface with its mean curvature and reflection lines.
inline Layer curvature_layer(std::string name, const Patches& patches,
                             const PatchArguments& arguments) {
  sinew::Tessellation mesh = tessellation(arguments, patches);
  ScalarMap map{"Mean curvature", std::move(mesh.mean_curvatures)};
  return {.name = std::move(name),
          .meshes = {{std::move(mesh), {std::move(map)}}},
          .reflection_lines = true};
}

/// The curve along which the parameter `across` has a value.
inline sinew::Path parameter_line(const sinew::NurbsSurface& patch, std::size_t across,
                                  double value) {
  const sinew::SplineBasis& along = patch.bases.at(1 - across);
  const std::size_t steps = 4 * (along.breaks().size() - 1);
  sinew::Path path;
  for (std::size_t k = 0; k <= steps; ++k) {
    const double share = static_cast<double>(k) / static_cast<double>(steps);
    const double t = along.domain().lower + share * along.domain().width();
    path.push_back(across == 0 ? patch.at(value, t) : patch.at(t, value));
  }
  return path;
}

inline Layer border_layer(const Patches& patches) {
  Layer layer{"Borders", Role::skeleton};
  for (const sinew::NurbsSurface& patch : patches) {
    for (std::size_t across = 0; across < 2; ++across) {
      const sinew::Range domain = patch.bases.at(across).domain();
      layer.lines.push_back({parameter_line(patch, across, domain.lower)});
      layer.lines.push_back({parameter_line(patch, across, domain.upper)});
    }
  }
  return layer;
}

inline sinew::StepOptions step_options(const PatchArguments& arguments, const Context& context) {
  const std::string stem = std::filesystem::path(arguments.model).stem().string();
  const std::string unit = context.writing().unit;
  return {arguments.name.value_or(stem), unit.empty() ? "mm" : unit};
}

/// Writes one output, but for a report.
inline void write_patch_output(const PatchArguments& arguments, const Context& context,
                               const std::filesystem::path& output, const Patches& patches) {
  if (has_extension(output, ".json")) {
    sinew::write_patches(output, patches);
  } else if (is_step(output)) {
    sinew::write_step(output, patches, step_options(arguments, context));
  } else {
    sinew::write_mesh(output, tessellation(arguments, patches), context.writing());
  }
}

/// Adds the outputs to a set, and commits it. `page` makes the report, and `for_step` other patches
/// for STEP, if those are wanted.
inline void write_patch_outputs(const PatchArguments& arguments, const Context& context,
                                const Patches& patches, const std::function<Page()>& page,
                                sinew::OutputSet outputs = {},
                                const std::function<Patches()>& for_step = {}) {
  for (const std::string& output : arguments.outputs) {
    outputs.add(output, [&](const std::filesystem::path& path) {
      if (has_extension(path, ".html")) {
        write_page(path, page());
      } else if (for_step && is_step(path)) {
        write_patch_output(arguments, context, path, for_step());
      } else {
        write_patch_output(arguments, context, path, patches);
      }
    });
  }
  outputs.commit();
}

}  // namespace cli
