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
};

/// A connected piece of the part's surface.
struct MouldPlace {
  Vector3 position = Vector3::Zero();
  double area = 0;
  double draft = 0;  ///< About the mean angle with the pull, in degrees.
};

enum class MouldStatus {
  done,
  has_void,
  has_undercut,
  no_parting,  ///< The silhouette or the surface could not be built: see `reason`.
  stopped,     ///< There is no result: the monitor asked to stop.
};

inline std::string_view to_string(MouldStatus status) {
  constexpr std::array<std::string_view, 5> names = {"done", "has_void", "has_undercut",
                                                     "no_parting", "stopped"};
  return names.at(static_cast<std::size_t>(status));
}

struct Mould {
  MouldStatus status = MouldStatus::stopped;
  std::string reason;
  Vector3 pull = Vector3::UnitZ();
  double tolerance = 0;

  // The largest first.
  std::vector<MouldPlace> voids;
  std::vector<MouldPlace> undercuts;
  std::vector<MouldPlace> low_draft;

  // The rest is set only if it is done.
  std::vector<NurbsCurve> silhouettes;
  Parting parting;  ///< From the silhouettes out to the block, and across each through hole.
  OrientedBox block;
  Mesh upper;  ///< It leaves along the pull.
  Mesh lower;
  Mesh casting;  ///< The cavity between them: the part, pared so that no triangle overhangs.

  double pared = 0;             ///< The furthest that this moved a vertex.
  double silhouette_error = 0;  ///< The furthest that a sample of the silhouettes is from the part.
  double fill_error = 0;  ///< The share of the block that the halves and the part miss or exceed.
};

}  // namespace sinew
