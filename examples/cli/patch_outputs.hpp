#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "output_set.hpp"
#include "page.hpp"
#include "paths.hpp"
#include "sinew/io/write_mesh.hpp"
#include "sinew/io/write_patches.hpp"
#include "sinew/io/write_step.hpp"
#include "sinew/spline/detail/sewing.hpp"
#include "sinew/spline/seams.hpp"
#include "surface_arguments.hpp"

namespace cli {

inline bool is_step(const std::string& path) {
  return has_any_extension(path, {".step", ".stp"});
}

/// Refuses, before the work, an output that has no format or no folder.
inline void require_patch_outputs(const PatchArguments& arguments) {
  for (const std::string& output : arguments.outputs) {
    require_output(output, {".json", ".step", ".stp", ".obj", ".ply", ".stl", ".html"});
  }
}

/// A surface with its mean curvature and reflection lines.
inline Layer curvature_layer(std::string name, const std::vector<sinew::NurbsSurface>& patches,
                             std::size_t divisions) {
  sinew::Tessellation mesh = sinew::tessellate(patches, divisions);
  ScalarMap map{"Mean curvature", std::move(mesh.mean_curvatures)};
  return {.name = std::move(name),
          .meshes = {{std::move(mesh), {std::move(map)}}},
          .reflection_lines = true};
}

inline Layer border_layer(const std::vector<sinew::NurbsSurface>& patches) {
  Layer layer{"Borders", Role::skeleton};
  for (const sinew::NurbsSurface& patch : patches) {
    sinew::Path& path = layer.lines.emplace_back().path;
    for (std::size_t side = 0; side < 4; ++side) {
      const std::size_t steps = 4 * (patch.bases[side % 2].breaks().size() - 1);
      for (std::size_t k = path.empty() ? 0 : 1; k <= steps; ++k) {
        path.push_back(sinew::detail::along_side(
                           patch, side, static_cast<double>(k) / static_cast<double>(steps))
                           .point);
      }
    }
  }
  return layer;
}

/// Writes one output. `page` makes the report, if that is what it is.
inline void write_patch_output(const PatchArguments& arguments, const std::string& output,
                               const std::vector<sinew::NurbsSurface>& patches,
                               const std::function<Page()>& page) {
  if (has_extension(output, ".json")) {
    sinew::write_patches(output, patches);
  } else if (is_step(output)) {
    const std::string stem = std::filesystem::path(arguments.model).stem().string();
    sinew::write_step(output, patches, {arguments.name.value_or(stem), arguments.unit});
  } else if (has_extension(output, ".html")) {
    write_page(output, page());
  } else {
    sinew::write_mesh(output, sinew::tessellate(patches, arguments.divisions));
  }
}

inline void write_patch_outputs(const PatchArguments& arguments,
                                const std::vector<sinew::NurbsSurface>& patches,
                                const std::function<Page()>& page) {
  OutputSet outputs;
  for (const std::string& output : arguments.outputs) {
    outputs.add(output, [&](const std::string& path) {
      write_patch_output(arguments, path, patches, page);
    });
  }
  outputs.commit();
}

}  // namespace cli
