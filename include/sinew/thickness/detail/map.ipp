#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/thickness/detail/angles.hpp"
#include "sinew/thickness/map.hpp"

namespace sinew {

namespace detail {

/// The angle to the far side, if the boundary follows the sphere from one contact to the other and
/// all but touches it there; else 0. Beside an edge it does not follow.
inline double angle_across_rod(const BoundaryView& boundary, const MaximalSphere& sphere) {
  const auto contact_towards = [&](const Vector3& direction,
                                   double slack) -> std::optional<BoundaryPoint> {
    const Vector3 place = sphere.centre + sphere.radius * direction;
    const BoundaryPoint near = boundary.nearest(place);
    return (near.position - place).norm() < slack * sphere.radius ? std::optional(near)
                                                                  : std::nullopt;
  };
  const Vector3& normal = sphere.first.normal;
  const std::optional<BoundaryPoint> far_side = contact_towards(-normal, 0.02);
  const Vector3 between = normal + (sphere.second.position - sphere.centre) / sphere.radius;
  return far_side && contact_towards(between.normalized(), 0.08)
             ? degrees_between(normal, far_side->normal)
             : 0;
}

inline Thickness measure_at(const BoundaryView& boundary, const BoundaryPoint& point,
                            double wall_angle) {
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
inline Thickness narrowed(const BoundaryView& boundary, Thickness best, double reach,
                          double wall_angle) {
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
inline std::vector<std::size_t> narrowest_vertices(const ThicknessMap& map, std::size_t most) {
  std::vector<bool> is_beaten(map.spheres.size());
  for (const auto& corners : map.mesh.triangles) {
    for (std::size_t k = 0; k < 3; ++k) {
      const Thickness& other = map.spheres[corners[(k + 1) % 3]];
      if (other.is_wall && other.radius < map.spheres[corners[k]].radius) {
        is_beaten[corners[k]] = true;
      }
    }
  }
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < is_beaten.size(); ++k) {
    if (!is_beaten[k] && map.spheres[k].is_wall && map.spheres[k].angle < 179.999) {
      found.push_back(k);
    }
  }
  std::ranges::stable_sort(found, {}, [&](std::size_t k) { return map.spheres[k].radius; });
  found.resize(std::min(found.size(), most));
  return found;
}

SINEW_INLINE Thickness thickness_at(const BoundaryView& boundary, const Vector3& point,
                                    const ThicknessOptions& options) {
  require_wall_angle(options.wall_angle);
  return measure_at(boundary, boundary.nearest(point), options.wall_angle);
}

SINEW_INLINE ThicknessMap thickness_map(const BoundaryView& boundary,
                                        const ThicknessOptions& options,
                                        const ExecutorView& executor) {
  require_wall_angle(options.wall_angle);
  const double spacing = spacing_for(boundary.bounds(), options);
  BoundaryMesh samples = boundary.triangulate(spacing);
  const std::size_t count = samples.points.size();
  ThicknessMap map{std::move(samples.mesh), std::vector<Thickness>(count), spacing};
  try {
    constexpr std::size_t batch = 1U << 15U;
    for (std::size_t start = 0; start < count; start += batch) {
      report(options.monitor, "thickness", static_cast<double>(start) / static_cast<double>(count));
      executor.for_chunks(
          std::min(batch, count - start), 64, [&](std::size_t begin, std::size_t end) {
            for (std::size_t k = start + begin; k < start + end; ++k) {
              map.spheres[k] = measure_at(boundary, samples.points[k], options.wall_angle);
            }
          });
    }
    const std::vector<std::size_t> narrowest = narrowest_vertices(map, 256);
    executor.for_each(narrowest.size(), [&](std::size_t k) {
      Thickness& sphere = map.spheres[narrowest[k]];
      sphere = narrowed(boundary, sphere, spacing, options.wall_angle);
    });
  } catch (const Stopped&) {
    return {{}, {}, spacing};
  }
  map.stopped = false;
  return map;
}

}  // namespace detail

SINEW_INLINE Mesh medial_surface(const ThicknessMap& map) {
  Mesh medial{{}, {}, map.mesh.triangles};
  for (const Thickness& sphere : map.spheres) {
    medial.vertices.push_back(sphere.centre);
  }
  return medial;
}

}  // namespace sinew
