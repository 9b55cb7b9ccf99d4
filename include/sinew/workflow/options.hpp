#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sinew/core/monitor.hpp"
#include "sinew/io/network_file.hpp"
#include "sinew/io/read_options.hpp"
#include "sinew/network/skin_options.hpp"
#include "sinew/spline/trimmed.hpp"

// The workflow stage makes the choices of the `sinew` command. Its options are the command's flags,
// and its messages spell them so: `min_radius` is --min-radius. An option that has no meaning for
// an input gives a warning.

namespace sinew {

/// As `check_step` of `sinew/interop/occt.hpp`.
using StepCheck = std::function<std::vector<std::size_t>(const std::filesystem::path&)>;

struct InputOptions {
  /// By default a model's own; compact for links, or Cauchy with `s`; and Gaussian for a molecule.
  std::optional<std::string> kernel{};

  std::optional<double> s{};           ///< For every primitive, in place of radii.
  std::optional<double> radius{};      ///< For every primitive. It drops a model's threshold.
  std::optional<double> min_radius{};  ///< Smaller radii are raised to it, and repair stops at it.
  std::optional<double> blend{};       ///< As in Style, for every primitive with a radius.
  std::optional<Box> box{};            ///< Every plane is cut to it.

  /// Primitives or links that are this near are joined, and a mesh's cracks this wide are closed.
  std::optional<double> weld{};

  /// Whether the file may be a solid's mesh or CAD model. An OBJ, PLY, VTK or 3MF file is then a
  /// mesh if it has faces and no beams, unless `s`, `radius` or `radius_from` is given, or VTK has
  /// radii.
  bool accept_solids = false;

  /// The readers that need other libraries: pass those of the same names in `sinew/interop/`.
  std::function<NetworkFile(const std::filesystem::path&)> read_3mf{};
  std::function<CadModel(const std::filesystem::path&)> read_cad{};

  /// As in ReadOptions. With `packed`, which also serves to write 3MF, `read_3mf` is not needed.
  const PackedFormats* packed = nullptr;
  std::string radius_from{};
  std::optional<Vector3> scale{};

  std::optional<std::string> unit{};   ///< As in StepOptions, in place of the file's own.
  std::optional<std::size_t> solid{};  ///< Only this solid of a CAD file, counted from 0.

  [[nodiscard]] ReadOptions reading() const { return {packed, radius_from, scale}; }
};

enum class Proof {
  automatic,  ///< One for links, molecules and large models, unless an option needs all.
  all,        ///< Find every critical point, and so the topology at every threshold.
  one,        ///< Prove the topology at one threshold, by meshing it.
};

struct StudyOptions {
  /// At most one of these three chooses the threshold. By default it is the model's own, else the
  /// recommended one, else the fallback.
  std::optional<double> threshold{};
  std::optional<double> least_radius{};  ///< As in `threshold_for_radius`.
  std::optional<double> volume{};        ///< As in `threshold_for_volume`.

  bool repair = false;  ///< Whether first to change widths until the topology matches.

  Proof proof = Proof::automatic;
  bool guided = false;                  ///< Whether to use GuidedFinder, which needs Boost.
  std::optional<std::size_t> budget{};  ///< As in CertifiedFinder, or for repair as in SkinOptions.

  /// The largest distance between the mesh and the true surface: as a length, or as a share of the
  /// local radius, up to 0.1. A primitive without a radius counts 1 / s.
  std::optional<double> tolerance{};
  std::optional<double> tolerance_share{};

  std::optional<std::size_t> max_triangles{};  ///< A larger mesh is refused.
  Monitor monitor{};

  /// Whether repair may bend branches apart before it thins them. It implies `repair`.
  bool move = false;

  /// At one threshold: repair leaves at least this share of each radius.
  std::optional<double> least_share{};

  std::optional<double> max_harm{};  ///< As in SkinOptions.

  /// For solvers, as in SkinOptions. Ends are cut only on links, or on a model of points and
  /// segments with radii and the compact kernel, and that proves one threshold.
  TriangleShape shape{};
  bool labels = false;
  EndStyle ends = EndStyle::round;
  std::vector<std::int64_t> end_nodes{};
};

/// At most one of these, in place of changing the widths near each defect.
struct RepairChoice {
  bool common = false;                ///< As RepairMode::common.
  std::optional<std::size_t> flip{};  ///< The critical point for `move_across`.
  bool fill = false;                  ///< As `fill_voids`.
};

}  // namespace sinew
