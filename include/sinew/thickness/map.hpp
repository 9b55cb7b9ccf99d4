#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/thickness/boundary.hpp"

namespace sinew {

/// A maximal sphere, and whether it measures a wall.
struct Thickness : MaximalSphere {
  /// Between the contacts, seen from the centre, in degrees: 180 between parallel faces, and 90
  /// beside a square edge. In a round rod, where the sphere all but touches the far side too, it is
  /// the angle to that.
  double angle = 0;

  bool is_wall = false;  ///< Otherwise a convex edge or a rounding limits it.

  [[nodiscard]] double thickness() const { return 2 * radius; }
};

struct ThicknessOptions {
  /// About the longest edge of a map; by default a hundredth of the diagonal of the box.
  std::optional<double> spacing{};

  /// The least angle between contacts that makes a wall. So a wedge is one if it is sharper than
  /// 180 degrees less this.
  double wall_angle = 140;

  Monitor monitor{};
};

struct ThicknessMap {
  Mesh mesh;
  std::vector<Thickness> spheres;  ///< One for each vertex, taken within a spacing of it.
  double spacing = 0;
  bool stopped = false;  ///< The monitor asked to stop, so it is empty.
};

namespace detail {

inline double degrees_between(const Vector3& a, const Vector3& b) {
  return std::atan2(a.cross(b).norm(), a.dot(b)) * 180 / std::numbers::pi;
}

/// The angle to the far side, if the boundary follows the sphere from one contact to the other and
/// all but touches it there; else 0. Beside an edge it does not follow.
template <Boundary B>
double angle_across_rod(const B& boundary, const MaximalSphere& sphere) {
  const auto hugs = [&](const Vector3& direction, double slack) -> std::optional<BoundaryPoint> {
    const Vector3 place = sphere.centre + sphere.radius * direction;
    const BoundaryPoint near = boundary.nearest(place);
    return (near.position - place).norm() < slack * sphere.radius ? std::optional(near)
                                                                  : std::nullopt;
  };
  const Vector3& normal = sphere.first.normal;
  const std::optional<BoundaryPoint> far_side = hugs(-normal, 0.02);
  const Vector3 between = normal + (sphere.second.position - sphere.centre) / sphere.radius;
  return far_side && hugs(between.normalized(), 0.08) ? degrees_between(normal, far_side->normal)
                                                      : 0;
}

template <Boundary B>
Thickness measure_at(const B& boundary, const BoundaryPoint& point, double wall_angle) {
  Thickness result{boundary.sphere_at(point)};
  if (result.radius == 0) {
    result.angle = degrees_between(result.first.normal, result.second.normal);
  } else if (result.radius < infinity) {
    result.angle = degrees_between(result.first.normal, result.second.position - result.centre);
    if (result.angle < wall_angle) {
      result.angle = std::max(result.angle, angle_across_rod(boundary, result));
    }
  }
  result.is_wall = result.angle >= wall_angle;
  return result;
}

/// Slides a wall's sphere to where the wall is thinnest, by at most `reach`. It narrows towards the
/// side to which the second contact leans.
template <Boundary B>
Thickness narrowed(const B& boundary, Thickness best, double reach, double wall_angle) {
  double step = reach / 2;
  for (int trial = 0; trial < 24; ++trial, step /= 2) {
    const Vector3 chord = best.second.position - best.first.position;
    const Vector3 lean = chord - chord.dot(best.first.normal) * best.first.normal;
    if (!(lean.norm() > 1e-6 * best.radius)) {
      break;
    }
    const Vector3 place = best.first.position + step * lean.normalized();
    const Thickness next = measure_at(boundary, boundary.nearest(place), wall_angle);
    best = next.is_wall && next.radius < best.radius ? next : best;
  }
  return best;
}

/// The walls that no neighbouring wall is thinner than, and whose sides are not parallel; the
/// thinnest first.
std::vector<std::size_t> narrowest_vertices(const ThicknessMap& map, std::size_t most);

void require_wall_angle(double angle);

}  // namespace detail

/// The maximal sphere at the point of a boundary that is nearest to a given one, after Brujic,
/// Ristic, Lambourne and Djuric, "Direct computation of skeleton points for 3D CAD models".
template <Boundary B>
Thickness thickness_at(const B& boundary, const Vector3& point,
                       const ThicknessOptions& options = {}) {
  detail::require_wall_angle(options.wall_angle);
  return detail::measure_at(boundary, boundary.nearest(point), options.wall_angle);
}

/// The same all over a boundary. The 256 thinnest local minima are then followed between the
/// vertices. It is a sampling, not a proof.
template <Boundary B, Executor E = ThreadExecutor>
ThicknessMap thickness_map(const B& boundary, const ThicknessOptions& options = {},
                           const E& executor = {}) {
  detail::require_wall_angle(options.wall_angle);
  const double spacing = options.spacing.value_or(Box(boundary.bounds()).diagonal().norm() / 100);
  BoundaryMesh samples = boundary.triangulate(spacing);
  const std::size_t count = samples.points.size();
  ThicknessMap map{std::move(samples.mesh), std::vector<Thickness>(count), spacing};
  const detail::ExecutorView tasks(executor, options.monitor.stop);
  try {
    constexpr std::size_t batch = 1U << 15U;
    for (std::size_t start = 0; start < count; start += batch) {
      detail::report(options.monitor, "thickness",
                     static_cast<double>(start) / static_cast<double>(count));
      tasks.for_chunks(std::min(batch, count - start), 64, [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = start + begin; k < start + end; ++k) {
          map.spheres[k] = detail::measure_at(boundary, samples.points[k], options.wall_angle);
        }
      });
    }
    const std::vector<std::size_t> narrowest = detail::narrowest_vertices(map, 256);
    tasks.for_each(narrowest.size(), [&](std::size_t k) {
      Thickness& sphere = map.spheres[narrowest[k]];
      sphere = detail::narrowed(boundary, sphere, spacing, options.wall_angle);
    });
  } catch (const detail::Stopped&) {
    return {{}, {}, spacing, true};
  }
  return map;
}

/// The map's mesh with each vertex moved to its sphere's centre. It covers the medial surface
/// twice, once from each side.
Mesh medial_surface(const ThicknessMap& map);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/thickness/detail/map.ipp"
#endif
