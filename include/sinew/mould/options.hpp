#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/monitor.hpp"
#include "sinew/mesh/mesh.hpp"
#include "sinew/mould/parting.hpp"

namespace sinew {

struct MouldOptions {
  std::optional<Vector3> pull{};  ///< By default, it is searched for.

  /// An undercut no deeper than this is pared away; by default 0.1% of the diagonal of the part.
  std::optional<double> tolerance{};

  /// Of the block around the part; by default 10% of that diagonal.
  std::optional<double> margin{};

  double least_draft = 1;  ///< In degrees. Less is only reported.
  Monitor monitor{};

  /// The diameter of a pouring hole through the upper half, to the top of the cavity. Its other
  /// high points then get vents.
  std::optional<double> gate{};

  bool keys = false;     ///< Whether the halves get pegs and sockets that align them.
  double shrinkage = 0;  ///< In percent. The cavity is scaled by 1 / (1 - shrinkage / 100).
};

/// A connected piece of the part's surface.
struct MouldPlace {
  Vector3 position = Vector3::Zero();
  double area = 0;
  double draft = 0;  ///< About the mean angle with the pull, in degrees.

  /// Of an undercut, whose position is its deepest point: how far that is from air that a half
  /// reaches.
  double depth = 0;

  /// A direction in which a side core could leave an undercut, if one was found.
  std::optional<Vector3> side_core{};
};

/// A gate or a vent, which runs along the pull; or a key, which is a cone on the lower half.
struct MouldFitting {
  Vector3 position = Vector3::Zero();  ///< The middle of its lower end.
  double diameter = 0;                 ///< There.
};

enum class PartingKind { plane, stepped, smooth };

inline std::string_view to_string(PartingKind kind) {
  constexpr std::array<std::string_view, 3> names = {"plane", "stepped", "smooth"};
  return names.at(static_cast<std::size_t>(kind));
}

enum class MouldStatus {
  done,
  has_void,
  has_undercut,
  no_parting,  ///< Unused: every part without a void or an undercut has a parting.
  stopped,     ///< There is no result: the monitor asked to stop.
};

inline std::string_view to_string(MouldStatus status) {
  constexpr std::array<std::string_view, 5> names = {"done", "has_void", "has_undercut",
                                                     "no_parting", "stopped"};
  return names.at(static_cast<std::size_t>(status));
}

struct Mould {
  MouldStatus status = MouldStatus::stopped;
  std::string reason;  ///< Unused.
  Vector3 pull = Vector3::UnitZ();
  double tolerance = 0;

  // The largest first.
  std::vector<MouldPlace> voids;
  std::vector<MouldPlace> undercuts;
  std::vector<MouldPlace> low_draft;

  // The rest is set only if it is done.
  std::vector<NurbsCurve> silhouettes;
  Parting parting;  ///< Where the halves meet, without the keys. A plane spans the whole block.
  OrientedBox block;
  Mesh upper;  ///< It leaves along the pull.
  Mesh lower;
  Mesh casting;  ///< The cavity between them: the part, pared so that no triangle overhangs.

  double pared = 0;             ///< The depth of the deepest overhang that this took away.
  double silhouette_error = 0;  ///< The furthest that a sample of the silhouettes is from the part.
  double fill_error = 0;  ///< The share of the block that the halves and the part miss or exceed.

  PartingKind parting_kind = PartingKind::plane;
  std::vector<MouldFitting> gates;  ///< One for each separate cavity.
  std::vector<MouldFitting> vents;
  std::vector<MouldFitting> keys;
  std::vector<std::string> warnings;
};

}  // namespace sinew
