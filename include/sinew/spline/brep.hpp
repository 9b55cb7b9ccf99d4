#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "sinew/spline/nurbs.hpp"

// A boundary representation, as CAD systems hold a solid: faces on whole surfaces, which are
// bounded by the edges that they share.

namespace sinew {

enum class SurfaceKind { plane, cylinder, cone, sphere, torus, spline };

inline std::string_view to_string(SurfaceKind kind) {
  constexpr std::array<std::string_view, 6> names = {"plane",  "cylinder", "cone",
                                                     "sphere", "torus",    "spline"};
  return names.at(static_cast<std::size_t>(kind));
}

/// A plane's normal is its axis. The others' point away from the axis, the centre, or the middle of
/// the tube.
struct BrepSurface {
  SurfaceKind kind = SurfaceKind::plane;
  Vector3 origin = Vector3::Zero();
  Vector3 axis = Vector3::UnitZ();
  Vector3 across = Vector3::UnitX();  ///< Square to the axis. Angles are counted from it.
  double radius = 0;                  ///< A cone's at the origin; for a torus, that of its middle.
  double angle = 0;                   ///< By which a cone widens along the axis, in radians.
  double tube = 0;                    ///< The smaller radius of a torus.
  NurbsSurface spline{};
};

struct BrepCircle {
  Vector3 centre = Vector3::Zero();
  Vector3 axis = Vector3::UnitZ();  ///< It runs anticlockwise about this.
  double radius = 0;
};

/// A straight line, unless it has a circle or a spline. It is closed if its two ends are one.
struct BrepEdge {
  std::array<std::size_t, 2> ends{};
  std::optional<BrepCircle> circle{};
  std::optional<NurbsCurve> spline{};
};

struct BrepFace {
  struct Side {
    std::size_t edge = 0;
    bool is_forward = true;
  };

  BrepSurface surface;
  bool is_reversed = false;  ///< Whether the surface's normal points into the material.

  /// Seen from outside, each has the face on its left. A whole sphere or torus has none.
  std::vector<std::vector<Side>> loops{};
};

struct Brep {
  /// The faces of its outer shell, then those of each void.
  using Body = std::vector<std::vector<std::size_t>>;

  Path vertices;
  std::vector<BrepEdge> edges;
  std::vector<BrepFace> faces;
  std::vector<Body> bodies;
  double gap = 0;  ///< The furthest that an edge is from one of its faces.
};

}  // namespace sinew
