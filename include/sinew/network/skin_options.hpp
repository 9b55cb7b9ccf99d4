#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sinew/mesh/labels.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/surface.hpp"
#include "sinew/recommend/defect.hpp"
#include "sinew/skeleton/network.hpp"
#include "sinew/skeleton/style.hpp"

namespace sinew {

/// A larger `tolerance_share` is taken as this, since the proofs gain nothing from more.
inline constexpr double largest_tolerance_share = 0.1;

/// A free end is a node with one link.
enum class EndStyle {
  round,
  flat,  ///< It is cut square to its link at its node, and capped.
  open,  ///< It is cut so, and left as a hole.
};

struct SkinOptions {
  /// As in Style: the smaller it is, the less joints swell.
  double blend = default_blend;

  /// At 1 the surface lies at the radii.
  double threshold = 1;

  /// The largest distance between the mesh and the true surface, as a share of the local radius.
  double tolerance_share = 0.05;

  /// The same as a length. If it is given, the share is a tenth.
  std::optional<double> tolerance{};

  /// Whether to thin the network where its solid would not have its topology.
  bool repair = false;

  /// Repair takes no radius below this, nor below one of the shares of what it was that follow.
  double min_radius = 0;
  double least_share_for_contacts = 0.002;  ///< To part branches that touch.
  double least_share_for_twigs = 1;  ///< To uncover a twig that a trunk has swallowed; 1 is off.

  /// To open a loop. The default is 0.002; or 0.3 if there are more than a thousand loops, where
  /// opening every tiny one would multiply the triangles.
  std::optional<double> least_share_for_loops{};

  /// The most triangles. Most meshes that would have more are refused before any meshing.
  std::size_t triangle_budget = 20'000'000;

  /// About the most cells that repair may test to look at one junction again and again.
  std::size_t repair_budget = 200'000'000;

  Monitor monitor{};

  /// Whether repair first bends branches apart. It then thins only what that does not mend, and no
  /// further than the share that follows.
  bool move = false;
  double least_share_with_move = 0.5;

  /// With `move`, repair leaves defects, beyond the first twenty, whose mending it predicts to
  /// change the volume by more than this share in all.
  double max_harm = 0.1;

  /// Whether the field is fitted to the spheres swept along the links. If not, it is just that of
  /// `to_skeleton(network)`, which falls short at ends, bends and beads.
  bool calibrate = true;

  TriangleShape shape{};
  bool labels = false;  ///< Whether to fill in a skin's `labels` and `types`.

  EndStyle ends = EndStyle::round;
  std::vector<std::int64_t> end_nodes{};  ///< The ids of the ends to cut. If it is empty, all are.
};

struct CutEnd {
  std::int64_t node = 0;
  Vector3 position = Vector3::Zero();  ///< Of that node, which repair may have moved.
  Vector3 normal = Vector3::Zero();    ///< Outward.
  double area = 0;
};

/// An end that was to be cut, and could not be.
struct RoundEnd {
  std::int64_t node = 0;
  Vector3 position = Vector3::Zero();
  std::string reason{};
};

/// The largest distance from a vertex of a skin to the spheres swept along its links.
struct Departure {
  double share = 0;  ///< Of the local radius.
  Vector3 position = Vector3::Zero();
  bool is_outward = false;
};

/// What repair has done to a solid.
struct Harm {
  /// As shares of what they were. For a network, they are estimated from samples of both fields.
  double volume_change = 0;
  double area_change = 0;

  double least_share = 1;             ///< That is left of a radius.
  double largest_move = 0;            ///< As a length.
  double largest_move_share = 0;      ///< The largest in local radii.
  std::optional<Vector3> position{};  ///< Of the worst change, if there is any.

  /// If a network was changed, for each vertex of its skin: the share that is left of the radius
  /// there, and how far it has moved, in radii.
  std::vector<double> shares{};
  std::vector<double> moves{};
};

/// The surface of a network at one threshold, and how it stands to the network.
struct Skin {
  /// Its status is `certified` if its topology, its embedding and its tolerance are proven.
  Surface surface;
  Betti betti{};          ///< Of the solid.
  Betti network_betti{};  ///< Of the links and faces.

  /// Each way in which the two differ. `primitives` are positions in the given list of links.
  std::vector<Defect> defects;

  /// What was skinned: the given network after repair, with the balls and boosts that calibrate it,
  /// and with a short link beyond each cut end. The given nodes come first.
  Network network;
  double changed_share = 0;    ///< Of the length, on which repair changed the radius.
  double tolerance_share = 0;  ///< As it was kept to.
  double estimated_triangles = 0;

  std::optional<Departure> departure;  ///< From the repaired links, if calibrated, with no faces.
  std::optional<Harm> harm;            ///< If repair was asked for.

  /// The contacts that repair has parted, though they look like joints that the links have missed.
  std::vector<Defect> parted_joints;

  Measures measures{};  ///< Of the mesh. Open ends count as capped, except in the area.

  std::vector<CutEnd> ends{};
  std::vector<RoundEnd> round_ends{};

  std::vector<FaceLabel> labels{};  ///< For each triangle.
  std::vector<TypeMeasures> types{};

  /// Whether the network lies in the solid, and their pieces, loops and voids correspond.
  [[nodiscard]] bool matches() const { return !surface.triangles.empty() && defects.empty(); }
};

}  // namespace sinew
