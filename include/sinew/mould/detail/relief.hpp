#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "sinew/geometry/detail/half_edges.hpp"
#include "sinew/mould/detail/frame.hpp"

namespace sinew::detail::mould {

/// The floor of the cavity, which the lower half forms, and its ceiling.
enum Level : std::uint8_t { floor_level, ceiling_level };

inline constexpr std::array<Level, 2> both_levels = {floor_level, ceiling_level};

/// A triangle of the plan.
struct PlanCell {
  enum Kind : std::uint8_t {
    beyond,   ///< Outside the block.
    parting,  ///< The halves meet, so the floor is the ceiling.
    cavity,
  };

  Kind kind = beyond;
  bool is_pierced = false;                          ///< By a gate or a vent.
  std::array<Index, 2> panels{no_index, no_index};  ///< For each level, in the cavity.
  std::array<std::array<double, 2>, 3> heights{};   ///< For each corner and level.
};

/// A mould as two heights over a triangulated plan. They are linear in each cell, and may jump
/// between cells. The lower half is what lies below the floor, and the upper half what lies above
/// the ceiling; so neither can lock.
struct Relief {
  HalfEdges edges;
  Path points;  ///< In the plane z = 0.
  std::vector<PlanCell> cells;
  std::vector<bool> is_pinned;  ///< For each point: whether it may have left its panels.

  [[nodiscard]] const PlanCell& cell(Index h) const { return cells[h / 3]; }
  [[nodiscard]] const Vector3& point(Index h) const { return points[edges.origin(h)]; }

  /// At the origin of a half-edge, in its cell.
  [[nodiscard]] double height(Index h, Level level) const { return cell(h).heights[h % 3][level]; }
  [[nodiscard]] double& height(Index h, Level level) { return cells[h / 3].heights[h % 3][level]; }

  [[nodiscard]] Range span(Index h) const {
    return {height(h, floor_level), height(h, ceiling_level)};
  }

  /// The same in the cell across the half-edge, at its origin and its head.
  [[nodiscard]] std::array<Index, 2> across(Index h) const {
    return {HalfEdges::next(edges.twin(h)), edges.twin(h)};
  }

  [[nodiscard]] std::vector<Index> spokes(Index vertex) const {
    std::vector<Index> all;
    edges.for_each_around(vertex, [&](Index h) { all.push_back(h); });
    return all;
  }

  [[nodiscard]] double area(Index face) const {
    const auto [a, b, c] = edges.corners(face);
    return turn(points[b] - points[a], points[c] - points[a]) / 2;
  }

  /// Puts a vertex on an edge, a share of the way along, and returns it. No height changes.
  Index split(Index h, double share) {
    const Index middle = edges.vertex_count();
    const std::array<Index, 2> sides = {h, edges.twin(h)};
    const Index first_new = edges.face_count();
    const std::array<Index, 4> faces = {h / 3, sides[1] / 3, first_new, first_new + 1};
    std::array<PlanCell, 4> quarters = {cell(h), cell(sides[1]), cell(sides[1]), cell(h)};
    const std::array<Index, 2> far = across(h);
    for (const Level level : both_levels) {
      const auto at = [&](Index corner) { return height(corner, level); };
      const double own = std::lerp(at(h), at(HalfEdges::next(h)), share);
      const double other = std::lerp(at(far[0]), at(far[1]), share);
      const std::array<std::array<double, 3>, 4> heights = {
          {{own, at(HalfEdges::previous(h)), at(h)},
           {other, at(far[0]), at(HalfEdges::previous(sides[1]))},
           {other, at(HalfEdges::previous(sides[1])), at(far[1])},
           {own, at(HalfEdges::next(h)), at(HalfEdges::previous(h))}}};
      for (std::size_t k = 0; k < 12; ++k) {
        quarters[k / 3].heights[k % 3][level] = heights[k / 3][k % 3];
      }
    }
    const Vector3 place = point(h) + share * (point(sides[1]) - point(h));
    points.push_back(place);
    is_pinned.push_back(true);
    edges.reserve_splits(1);
    edges.split(h, middle, first_new);
    cells.resize(edges.face_count());
    for (std::size_t k = 0; k < 4; ++k) {
      cells[faces[k]] = quarters[k];
    }
    return middle;
  }
};

}  // namespace sinew::detail::mould
