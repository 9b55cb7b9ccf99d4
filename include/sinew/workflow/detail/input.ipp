#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/io/detail/input_place.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/radii.hpp"
#include "sinew/io/read_mesh.hpp"
#include "sinew/io/read_model.hpp"
#include "sinew/io/read_network.hpp"
#include "sinew/network/join.hpp"
#include "sinew/network/molecule.hpp"
#include "sinew/skeleton/detail/stretch_map.hpp"
#include "sinew/workflow/detail/common.hpp"
#include "sinew/workflow/detail/open_cad.hpp"
#include "sinew/workflow/input.hpp"

namespace sinew {
namespace detail::workflow {

inline Style restyled(Style style, const InputOptions& options) {
  if (options.s) {
    return {.s = *options.s, .weight = style.weight, .stretch = style.stretch};
  }
  if (options.radius) {
    style = {.radius = *options.radius, .blend = style.blend, .stretch = style.stretch};
  }
  style.blend = style.radius.empty() ? style.blend : options.blend.value_or(style.blend);
  return style;
}

inline void restyle(Input& input) {
  const InputOptions& options = input.options;
  Skeleton& skeleton = input.model.skeleton;
  for (std::size_t k = 0; k < skeleton.size(); ++k) {
    try {
      skeleton.set_style(k, restyled(skeleton[k].style, options));
    } catch (const InputError& error) {
      const std::string other = options.radius ? "--radius" : "--blend";
      throw InputError(place_of_primitive(input, k) + ": with " + (options.s ? "--s" : other) +
                       ", " + error.what());
    }
  }
  if (options.radius) {
    input.model.threshold.reset();  // A radius holds at threshold 1.
  }
}

inline void raise_radii(Input& input, double least) {
  require_positive(input.name + ": the minimum radius", least);
  Skeleton& skeleton = input.model.skeleton;
  std::size_t count = 0;
  for (std::size_t k = 0; k < skeleton.size(); ++k) {
    Style style = skeleton[k].style;
    style.radius = style.radius.at_least(least / thinning_of(style));
    count += style == skeleton[k].style ? 0U : 1U;
    skeleton.set_style(k, style);
  }
  warn_count(input.warnings, "raised the radius of", count, "primitive", "to " + to_text(least));
}

inline void open_network(Input& input, NetworkFile file) {
  const InputOptions& options = input.options;
  input.kind = file.molecule ? InputKind::molecule : InputKind::links;
  input.network = std::move(file.network);
  input.warnings = std::move(file.warnings);
  input.unit = file.unit;
  input.radius_from = file.radius_from;
  input.blend = options.blend.value_or(file.molecule ? molecule_blend : default_blend);
  const std::string for_links = options.s ? "cauchy" : "compact";
  input.model.kernel = file.molecule ? "gaussian" : for_links;
  if (options.s) {
    complete_radii(input.network, {.radius = 1});  // Any will do, as `s` replaces it.
    return;
  }
  try {
    const auto note = [&](const std::vector<std::string>& lines) {
      input.warnings.insert(input.warnings.end(), lines.begin(), lines.end());
    };
    note(complete_radii(input.network, {options.radius, options.min_radius}));
    if (!file.molecule) {
      note(join_links(input.network, options.weld));
    }
  } catch (const InputError& error) {
    std::string message = input.name + ": " + error.what();
    for (const std::string& warning : input.warnings) {
      message += warning.find("--radius-from") != std::string::npos ? "; " + warning : "";
    }
    throw InputError(message);
  }
}

inline void apply_to_model(Input& input) {
  const InputOptions& options = input.options;
  restyle(input);
  if (!input.model.skeleton.has_radii()) {
    warn_unused(
        input.warnings,
        {{"--min-radius", options.min_radius.has_value()}, {"--blend", options.blend.has_value()}},
        "the primitives have s, not radii");
  } else if (options.min_radius && *options.min_radius != 0) {
    raise_radii(input, *options.min_radius);
  }
}

inline void open_skeleton(Input& input, const std::filesystem::path& path,
                          const SourceFile& source) {
  const InputOptions& options = input.options;
  if (source.format.kind == FileKind::model) {
    if (options.scale) {
      throw InputError(input.name + ": a model is not scaled; expected no --scale");
    }
    input.model = parse_model(source.bytes, input.name);
  } else if (source.format.kind == FileKind::three_mf && options.read_3mf &&
             options.packed == nullptr) {
    NetworkFile file = options.read_3mf(path);
    scale_network(file, options.scale.value_or(Vector3::Ones()));
    open_network(input, std::move(file));
  } else {
    open_network(input, network_of(source, options.reading()));
  }
  if (options.kernel) {
    input.model.kernel = kernel_name(*options.kernel);
  }
  if (input.is_network() && options.s) {
    input.model = model_of(input);
    input.kind = InputKind::model;
    input.network = {};
  }
  if (input.kind == InputKind::model) {
    apply_to_model(input);
  }
  const auto is_plane = [](const Skeleton::Element& element) {
    return std::holds_alternative<Plane>(element.shape);
  };
  Skeleton& skeleton = input.model.skeleton;
  if (options.box && std::any_of(skeleton.begin(), skeleton.end(), is_plane)) {
    skeleton.confine(*options.box);
  } else {
    warn_unused(input.warnings, {{"--box", options.box.has_value()}}, "there is no plane to cut");
  }
}

/// VTK's polygons are sheets if they have radii.
inline bool has_sheets(const SourceFile& source, const InputOptions& options) {
  return (source.format.kind == FileKind::vtk || source.format.kind == FileKind::vtk_xml) &&
         has_skeleton_radii(source, options.reading());
}

/// Returns false if the file is to be read as a skeleton.
inline bool open_solid(Input& input, const std::filesystem::path& path, const SourceFile& source) {
  const InputOptions& options = input.options;
  if (source.format.is_cad()) {
    open_cad(input, path, source);
    return true;
  }
  const bool may_be_links = !source.format.skeleton.empty();
  if (!source.format.may_be_mesh || (source.format.is_packed() && options.packed == nullptr) ||
      (may_be_links && (options.radius || options.s || !options.radius_from.empty()))) {
    return false;
  }
  PolygonFile file = polygons_of(source, options.reading());
  if (may_be_links && (file.mesh.faces.empty() || has_sheets(source, options))) {
    return false;
  }
  SolidMesh solid = detail::solid_of(std::move(file), input.name, {.weld = options.weld});
  input.kind = InputKind::mesh;
  input.mesh = std::move(solid.mesh);
  input.warnings = std::move(solid.warnings);
  input.unit = solid.unit;
  input.opening = solid.opening;
  return true;
}

}  // namespace detail::workflow

SINEW_INLINE Input open_input(const std::filesystem::path& path, const InputOptions& options) {
  namespace workflow = detail::workflow;
  workflow::require_one_of(
      {{"--s", options.s.has_value()}, {"--radius", options.radius.has_value()}});
  Input input{.name = detail::path_text(path), .options = options};
  const detail::SourceFile source = detail::open_source(path, options.reading());
  if (!options.accept_solids || !workflow::open_solid(input, path, source)) {
    workflow::open_skeleton(input, path, source);
  }
  workflow::warn_unused(
      input.warnings,
      {{"--radius-from", !options.radius_from.empty() && source.format.skeleton.empty()}},
      "this format has no arrays");
  workflow::warn_unused(input.warnings,
                        {{"--solid", options.solid && input.kind != InputKind::cad}},
                        "this is no CAD file");
  input.unit = options.unit.value_or(input.unit);
  return input;
}

SINEW_INLINE Jet probe_input(const Input& input, const Vector3& point) {
  detail::workflow::require_skeleton(input);
  if (!point.allFinite() || point.cwiseAbs().maxCoeff() > 1e15) {
    throw InputError("--at is " + detail::to_text(point) +
                     "; expected coordinates of at most 1e15");
  }
  return detail::workflow::field_of(detail::workflow::model_of(input)).jet(point);
}

}  // namespace sinew
