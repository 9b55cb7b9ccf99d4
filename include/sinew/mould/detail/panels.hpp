#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/geometry/detail/facet.hpp"
#include "sinew/geometry/detail/sides.hpp"
#include "sinew/geometry/detail/snap_rounding.hpp"
#include "sinew/mould/detail/frame.hpp"

namespace sinew::detail::mould {

/// A triangle of the part, or several in one plane, as a height over the plan.
struct Panel {
  Facet facet;  ///< The largest.
  bool has_more = false;

  /// 1 if it is level, and 0 if it is upright.
  [[nodiscard]] double lean() const { return std::abs(facet.normal.z()); }

  /// How much higher or lower it may be where the plan is moved by up to twice `snap`.
  [[nodiscard]] double slack(double snap) const {
    return snap * (1 + 2 * flat(facet.normal).norm() / std::max(lean(), 1e-9));
  }

  /// Beside a single triangle, which may be upright, that of its nearest point in the plan.
  [[nodiscard]] double height(const Vector3& point) const {
    const auto& corners = facet.corners;
    const auto has_on_left = [&](std::size_t k) {
      return turn(facet.side(k), point - corners[k]) * facet.normal.z() > 0;
    };
    if (has_more || (lean() > 1e-9 && has_on_left(0) && has_on_left(1) && has_on_left(2))) {
      return height_at(facet, point);
    }
    std::pair<double, double> nearest(infinity, 0);
    for (std::size_t k = 0; k < 3; ++k) {
      const Vector3 foot =
          corners[k] + flat_share(corners[k], corners[(k + 1) % 3], point) * facet.side(k);
      nearest = std::min(nearest, {flat(foot - point).squaredNorm(), foot.z()});
    }
    return nearest.second;
  }
};

/// A closed mesh in the pull's frame, as panels and their borders in the plan.
struct Panels {
  std::vector<Panel> list;
  Drawing borders;  ///< Each label is a position in the list.

  /// Triangles that are not steep are joined while they keep well within `snap` of one plane.
  Panels(const Mesh& part, double snap) {
    std::vector<Indices> neighbours(part.triangles.size());
    for_each_edge_of(part.triangles, [&](SidesOfEdge sides) {
      if (sides.size() == 2) {
        neighbours[sides[0].face].push_back(sides[1].face);
        neighbours[sides[1].face].push_back(sides[0].face);
      }
    });
    std::vector<double> keys(part.triangles.size());
    for (std::size_t k = 0; k < keys.size(); ++k) {
      keys[k] = -facet_of(part, k).area();
    }
    std::vector<Index> labels(keys.size(), no_index);
    for (const std::size_t seed : ascending_order(keys)) {
      if (labels[seed] == no_index) {
        grow(part, seed, neighbours, snap, labels);
      }
    }
    borders.points = part.vertices;
    for (std::size_t k = 0; k < labels.size(); ++k) {
      const auto [a, b, c] = part.triangles[k];
      borders.lines.insert(borders.lines.end(),
                           {{a, b, labels[k]}, {b, c, labels[k]}, {c, a, labels[k]}});
    }
  }

 private:
  void grow(const Mesh& part, std::size_t seed, const std::vector<Indices>& neighbours, double snap,
            std::vector<Index>& labels) {
    labels[seed] = static_cast<Index>(list.size());
    Panel& panel = list.emplace_back(Panel{facet_of(part, seed)});
    const auto is_in_plane = [&](const Vector3& corner) {
      return std::abs(panel.facet.height_of(corner)) < snap * panel.lean() / 4;
    };
    for (Indices open(panel.lean() > 0.1 ? 1 : 0, seed); !open.empty();) {
      const std::size_t face = open.back();
      open.pop_back();
      for (const std::size_t other : neighbours[face]) {
        const Facet facet = facet_of(part, other);
        if (labels[other] == no_index && facet.normal.dot(panel.facet.normal) > 0.99 &&
            std::ranges::all_of(facet.corners, is_in_plane)) {
          labels[other] = labels[seed];
          panel.has_more = true;
          open.push_back(other);
        }
      }
    }
  }
};

}  // namespace sinew::detail::mould
