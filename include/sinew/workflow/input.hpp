#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sinew/field/enclosure.hpp"
#include "sinew/io/model.hpp"
#include "sinew/io/network_file.hpp"
#include "sinew/mesh/mesh.hpp"
#include "sinew/spline/trimmed.hpp"

// The workflow stage makes the choices of the `sinew` command. Its options are the command's flags,
// and its messages spell them so: `min_radius` is --min-radius. An option that has no meaning for
// an input gives a warning.

namespace sinew {

struct InputOptions {
  /// By default a model's own; compact for links, or Cauchy with `s`; and Gaussian for a molecule.
  std::optional<std::string> kernel{};

  std::optional<double> s{};           ///< For every primitive, in place of radii.
  std::optional<double> radius{};      ///< For every primitive. It drops a model's threshold.
  std::optional<double> min_radius{};  ///< Smaller radii are raised to it, and repair stops at it.
  std::optional<double> blend{};       ///< As in Style, for every primitive with a radius.
  std::optional<Box> box{};            ///< Every plane is cut to it.

  /// A model's primitives that are this near are joined, and a mesh's cracks this wide are closed.
  std::optional<double> weld{};

  /// Whether the file may be a solid's mesh or CAD model. An OBJ or PLY file is then a mesh if it
  /// has faces, unless `s` or `radius` is given.
  bool accept_solids = false;

  /// The readers that need other libraries: pass those of the same names in `sinew/interop/`.
  std::function<NetworkFile(const std::filesystem::path&)> read_3mf{};
  std::function<CadModel(const std::filesystem::path&)> read_cad{};
};

enum class InputKind { model, links, molecule, mesh, cad };

/// What a file holds, with the options applied. Links or atoms that were given `s` are a model.
struct Input {
  InputKind kind = InputKind::model;
  std::string name;  ///< The path, for messages.
  InputOptions options;

  Model model{};                 ///< For links or a molecule, only its kernel is set.
  Network network{};             ///< The links or atoms, each with a radius.
  double blend = default_blend;  ///< Theirs.
  Mesh mesh{};                   ///< Closed and outward.
  CadModel cad{};

  std::vector<std::string> warnings{};  ///< What was changed or not used.

  [[nodiscard]] bool is_network() const {
    return kind == InputKind::links || kind == InputKind::molecule;
  }
  [[nodiscard]] bool has_skeleton() const { return kind == InputKind::model || is_network(); }
};

/// Reads a file in the format that its extension names, or else as a model. Throws InputError.
Input open_input(const std::filesystem::path& path, const InputOptions& options = {});

/// The field's value, gradient and Hessian at a point. Throws InputError.
Jet probe_input(const Input& input, const Vector3& point);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/workflow/detail/input.ipp"
#endif
