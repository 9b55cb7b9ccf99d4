#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/polygon.hpp"
#include "sinew/mould/detail/level_mesh.hpp"
#include "sinew/mould/detail/loop_fit.hpp"
#include "sinew/mould/detail/parting_line.hpp"
#include "sinew/mould/parting.hpp"

// The parting line and surface as splines, in the pull's frame.

namespace sinew::detail::mould {

inline NurbsCurve closed_polyline(Path corners) {
  corners.push_back(corners.front());
  NurbsCurve curve{{1, {0}}, std::move(corners)};
  for (std::size_t k = 0; k < curve.points.size(); ++k) {
    curve.basis.knots.push_back(static_cast<double>(k));
  }
  curve.basis.knots.push_back(curve.basis.knots.back());
  return curve;
}

/// For each polygon of the plan, how many of the others surround it.
inline std::vector<std::size_t> depths_of(const std::vector<Path>& loops) {
  std::vector<std::size_t> depths(loops.size());
  for (std::size_t k = 0; k < loops.size(); ++k) {
    const Vector3 point = (loops[k][0] + loops[k][1]) / 2;
    for (const Path& loop : loops) {
      bool is_within = false;
      for (std::size_t side = 0; side < loop.size() && &loop != &loops[k]; ++side) {
        const Vector3 a = loop[side] - point;
        const Vector3 b = loop[(side + 1) % loop.size()] - point;
        is_within = is_within != ((a.y() > 0) != (b.y() > 0) && (turn(a, b) > 0) == (b.y() > 0));
      }
      depths[k] += is_within ? 1 : 0;
    }
  }
  return depths;
}

/// A flat convex polygon as bilinear patches: one for four corners, else one at each corner.
inline void add_patches(const Path& polygon, std::vector<NurbsSurface>& patches) {
  const auto add = [&](const Vector3& a, const Vector3& b, const Vector3& c, const Vector3& d) {
    const SplineBasis linear{1, {0, 0, 1, 1}};
    patches.push_back({{linear, linear}, {a, d, b, c}});
  };
  const std::size_t size = polygon.size();
  if (size == 4) {
    add(polygon[0], polygon[1], polygon[2], polygon[3]);
    return;
  }
  for (std::size_t k = 0; k < size; ++k) {
    add(polygon[k], (polygon[k] + polygon[(k + 1) % size]) / 2, mean_point(polygon),
        (polygon[k] + polygon[(k + size - 1) % size]) / 2);
  }
}

/// The upright faces on which the halves slide along each other: where one cell's floor is above
/// its neighbour's ceiling, by more than `least`.
inline void add_steps(const Relief& relief, double least, std::vector<NurbsSurface>& patches) {
  for (Index h = 0; h < relief.edges.size(); ++h) {
    const auto [start, end] = relief.across(h);
    if (relief.cell(h).kind == PlanCell::beyond || relief.cell(start).kind == PlanCell::beyond) {
      continue;
    }
    const Range first{relief.span(start).upper, relief.span(h).lower};
    const Range second{relief.span(end).upper, relief.span(HalfEdges::next(h)).lower};
    if (std::max(first.width(), second.width()) > least &&
        (relief.point(h) - relief.point(end)).norm() > least) {
      Path polygon = {raised(relief.point(h), first.lower),
                      raised(relief.point(end), second.lower)};
      polygon.insert(polygon.end(), second.width() > least / 8 ? 1 : 0,
                     raised(relief.point(end), second.upper));
      polygon.insert(polygon.end(), first.width() > least / 8 ? 1 : 0,
                     raised(relief.point(h), first.upper));
      add_patches(polygon, patches);
    }
  }
}

/// A number for each flat face of the parting surface, and one more for all other cells.
inline std::vector<Index> flat_faces(const Relief& relief, double snap) {
  const auto corner = [&](Index h) { return raised(relief.point(h), relief.span(h).lower); };
  std::vector<double> keys(relief.cells.size());
  for (Index face = 0; face < keys.size(); ++face) {
    keys[face] = -relief.area(face);
  }
  std::vector<Index> labels(keys.size(), no_index);
  for (const std::size_t number : ascending_order(keys)) {
    const auto seed = static_cast<Index>(number);
    const Vector3 normal =
        area_normal(Path{corner(3 * seed), corner(3 * seed + 1), corner(3 * seed + 2)})
            .normalized();
    const auto is_in_plane = [&](Index h) {
      return std::abs(normal.dot(corner(h) - corner(3 * seed))) < snap * normal.z();
    };
    for (std::vector<Index> open = {seed}; !open.empty();) {
      const Index h = 3 * open.back();
      open.pop_back();
      if (relief.cell(h).kind == PlanCell::parting && labels[h / 3] == no_index &&
          (h == 3 * seed || (is_in_plane(h) && is_in_plane(h + 1) && is_in_plane(h + 2)))) {
        labels[h / 3] = seed;
        for (Index k = 0; k < 3; ++k) {
          open.push_back(relief.edges.twin(h + k) / 3);
        }
      }
    }
  }
  return labels;
}

/// The parting surface in few triangles: of its outline, only the corners of `loops` need stay.
inline LevelMesh coarse_parting(const Relief& relief, const std::vector<Path>& loops, double snap) {
  std::set<std::pair<double, double>> corners;
  for (const Path& loop : loops) {
    std::ranges::for_each(loop,
                          [&](const Vector3& point) { corners.emplace(point.x(), point.y()); });
  }
  std::vector<bool> is_free(relief.points.size());
  for (Index vertex = 0; vertex < is_free.size(); ++vertex) {
    std::optional<double> height;
    is_free[vertex] = !corners.contains({relief.points[vertex].x(), relief.points[vertex].y()}) &&
                      relief.edges.all_around(vertex, [&](Index h) {
                        if (relief.cell(h).kind != PlanCell::parting) {
                          return relief.cell(h).kind == PlanCell::cavity;
                        }
                        const double own = relief.span(h).lower;
                        return std::exchange(height, own).value_or(own) == own;
                      });
  }
  return {relief, floor_level, flat_faces(relief, snap), is_free, snap};
}

/// The cells of the parting surface. None folds, as each is anticlockwise in the plan.
inline void add_cells(const Relief& relief, const LevelMesh& coarse, Parting& parting) {
  const HalfEdges& edges = coarse.edges();
  const auto corners_of = [&](Index face) {
    Path corners(3);
    for (Index k = 0; k < 3; ++k) {
      corners[k] = raised(relief.points[edges.origin(3 * face + k)], coarse.height(3 * face + k));
    }
    return corners;
  };
  for (Index h = 0; h < edges.size(); ++h) {
    if (!edges.has_face(h / 3) || relief.cell(h).kind != PlanCell::parting) {
      continue;
    }
    if (h % 3 == 0) {
      add_patches(corners_of(h / 3), parting.patches);
    }
    if (const Index twin = edges.twin(h); relief.cell(twin).kind == PlanCell::parting) {
      const Vector3 a = area_normal(corners_of(h / 3));
      const Vector3 b = area_normal(corners_of(twin / 3));
      parting.worst_angle = std::max(
          parting.worst_angle, std::atan2(a.cross(b).norm(), a.dot(b)) * 180 / std::numbers::pi);
    }
  }
}

/// The thesis's surface from a smooth line to the rim of the block, which lies level, midway
/// between the line's highest and lowest points.
struct SmoothParting {
  std::vector<NurbsCurve> silhouettes;
  Parting parting;
  Path rim;

  /// Returns nothing if the curves touch each other, or the surface may fold.
  static std::optional<SmoothParting> of(const std::vector<Path>& loops, const Box& block,
                                         double tolerance) {
    SmoothParting smooth{{}, {}, rim_of(block)};
    Box bounds;
    try {
      for (const Path& loop : loops) {
        std::ranges::for_each(loop, [&](const Vector3& point) { bounds.extend(point); });
        smooth.silhouettes.push_back(LoopFit(loop, tolerance).curve());
      }
      std::ranges::for_each(smooth.rim, [&](Vector3& point) { point.z() = bounds.center().z(); });
      std::vector<NurbsCurve> curves = smooth.silhouettes;
      curves.push_back(closed_polyline(smooth.rim));
      smooth.parting = parting_surface(std::move(curves));
    } catch (const InputError&) {
      return std::nullopt;
    }
    return smooth.parting.certified ? std::optional(std::move(smooth)) : std::nullopt;
  }

  /// Points within the patches, about `spacing` apart.
  [[nodiscard]] Path samples(double spacing) const {
    const auto parts_of = [&](const Vector3& way) {
      return 1 + static_cast<int>(std::fmin(way.norm() / spacing, 200));
    };
    Path points;
    for (const NurbsSurface& patch : parting.patches) {
      const int along = parts_of(patch.at(1, 0.5) - patch.at(0, 0.5));
      const int across = parts_of(patch.at(0.5, 1) - patch.at(0.5, 0));
      for (int k = 0; k < along * across; ++k) {
        const auto [i, j] = std::div(k, across);
        points.push_back(patch.at((i + 0.5) / along, (j + 0.5) / across));
      }
    }
    return points;
  }
};

}  // namespace sinew::detail::mould
