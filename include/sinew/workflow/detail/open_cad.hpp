#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "sinew/io/detail/source_file.hpp"
#include "sinew/io/output_set.hpp"
#include "sinew/workflow/detail/common.hpp"
#include "sinew/workflow/detail/temporary_folder.hpp"

namespace sinew::detail::workflow {

/// The reader takes only a path, so what was packed goes through a temporary folder.
inline CadModel read_unpacked_cad(const SourceFile& source, const InputOptions& options) {
  const TemporaryFolder folder;
  const std::filesystem::path copy = folder.path / "part";
  write_text(copy, {source.bytes});
  try {
    return options.read_cad(copy);
  } catch (const InputError& error) {
    const std::string message = error.what();
    const std::string name = path_text(copy);
    throw InputError(message.starts_with(name) ? source.name + message.substr(name.size())
                                               : message);
  }
}

/// A NURBS surface follows its control points through any affine map.
inline void scale_cad(CadModel& model, const Vector3& scale) {
  for (NurbsSolid& solid : model.solids) {
    solid.tolerance *= scale.maxCoeff();
    if (solid.tessellate) {
      solid.tessellate = [scale, plain = std::move(solid.tessellate)](double deflection) {
        Mesh mesh = plain(deflection / scale.maxCoeff());
        for (Vector3& vertex : mesh.vertices) {
          vertex.array() *= scale.array();
        }
        return mesh;
      };
    }
    for (TrimmedFace& face : solid.faces) {
      for (Vector3& point : face.surface.points) {
        point.array() *= scale.array();
      }
    }
  }
}

inline void open_cad(Input& input, const std::filesystem::path& path, const SourceFile& source) {
  const InputOptions& options = input.options;
  if (!options.read_cad) {
    throw InputError(input.name +
                     ": there is no reader for STEP or IGES here; expected a model or a mesh");
  }
  input.kind = InputKind::cad;
  input.cad = source.was_packed ? read_unpacked_cad(source, options) : options.read_cad(path);
  if (std::vector<NurbsSolid>& solids = input.cad.solids; options.solid) {
    if (*options.solid >= solids.size()) {
      throw InputError(input.name + ": --solid is " + std::to_string(*options.solid) +
                       "; expected a number below " + std::to_string(solids.size()));
    }
    solids = std::vector{std::move(solids[*options.solid])};
  }
  scale_cad(input.cad, options.scale.value_or(Vector3::Ones()));
  input.unit = input.cad.unit;
  input.warnings = source.warnings;
  input.warnings.insert(input.warnings.end(), input.cad.warnings.begin(), input.cad.warnings.end());
  warn_unused(input.warnings, {{"--weld", options.weld.has_value()}},
              "a CAD file declares its own tolerance");
}

}  // namespace sinew::detail::workflow
