#pragma once

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/geometry/detail/polygon.hpp"
#include "sinew/spline/detail/brep/part.hpp"

// Fits planes, cylinders, cones, spheres and tori to the corners of triangles.

namespace sinew::detail::brep {

inline constexpr std::array<SurfaceKind, 4> curved_kinds = {
    SurfaceKind::cylinder, SurfaceKind::cone, SurfaceKind::sphere, SurfaceKind::torus};

/// The directions in which some vectors spread least, more and most about a point.
inline Matrix3 spread_about(const Path& vectors, const Vector3& centre) {
  Matrix3 spread = Matrix3::Zero();
  for (const Vector3& vector : vectors) {
    spread.noalias() += (vector - centre) * (vector - centre).transpose();
  }
  return Eigen::SelfAdjointEigenSolver<Matrix3>().computeDirect(spread).eigenvectors();
}

/// The sphere that fits best by its equation. For points in a plane, it is centred there.
inline Ball ball_through(const Path& points) {
  const Vector3 mean = mean_point(points);
  Matrix3 matrix = Matrix3::Zero();
  Vector3 force = Vector3::Zero();
  for (const Vector3& point : points) {
    matrix.noalias() += (point - mean) * (point - mean).transpose();
    force += (point - mean).squaredNorm() / 2 * (point - mean);
  }
  matrix += 1e-12 * matrix.trace() * Matrix3::Identity();
  Ball ball{mean + matrix.ldlt().solve(force), 0};
  for (const Vector3& point : points) {
    ball.radius += (point - ball.centre).norm() / static_cast<double>(points.size());
  }
  return ball;
}

inline Path flattened(Path points, const Vector3& axis) {
  const Vector3 mean = mean_point(points);
  std::ranges::for_each(points, [&](Vector3& point) { point -= axis.dot(point - mean) * axis; });
  return points;
}

inline BrepSurface plane_of(const Part& part, const Indices& triangles) {
  Vector3 sum = Vector3::Zero();
  for (const std::size_t k : triangles) {
    sum += part.facets[k].area() * part.facets[k].normal;
  }
  const Vector3 axis = sum.isZero(0) ? Vector3::UnitZ() : sum.normalized();
  return {SurfaceKind::plane, mean_point(part.points(triangles)), axis, axis.unitOrthogonal()};
}

/// Gives a surface about a known axis the profile that suits some points.
inline void set_profile(BrepSurface& surface, const Path& points) {
  surface.origin += surface.axis.dot(mean_point(points) - surface.origin) * surface.axis;
  Path profile;
  for (const Vector3& point : points) {
    const Vector3 way = point - surface.origin;
    profile.emplace_back(way.cross(surface.axis).norm(), way.dot(surface.axis), 0);
  }
  if (surface.kind == SurfaceKind::torus) {
    const Ball tube = ball_through(profile);
    surface.origin += tube.centre.y() * surface.axis;
    surface.radius = tube.centre.x();
    surface.tube = tube.radius;
  } else {
    const Vector3 way = spread_about(profile, mean_point(profile)).col(2);
    surface.radius = mean_point(profile).x();
    surface.angle = std::atan(way.x() / way.y());
  }
}

/// The normals of a surface of revolution all meet its axis; after Pottmann and Randrup. A cone's
/// also make one angle with it. `choice` 1 takes the second best axis.
inline void set_axis(BrepSurface& surface, const Path& centres, const Path& normals,
                     Eigen::Index choice) {
  const Vector3 mean = mean_point(centres);
  Matrix3 nn = Matrix3::Zero();
  Matrix3 nm = Matrix3::Zero();
  Matrix3 mm = Matrix3::Zero();
  for (std::size_t k = 0; k < normals.size(); ++k) {
    const Vector3 moment = (centres[k] - mean).cross(normals[k]);
    nn.noalias() += normals[k] * normals[k].transpose();
    nm.noalias() += normals[k] * moment.transpose();
    mm.noalias() += moment * moment.transpose();
  }
  const Matrix3 solved = (nn + 1e-12 * nn.trace() * Matrix3::Identity()).ldlt().solve(nm);
  const Matrix3 form = mm - nm.transpose() * solved;
  surface.axis =
      surface.kind == SurfaceKind::cone
          ? Vector3(spread_about(normals, mean_point(normals)).col(0))
          : Vector3(Eigen::SelfAdjointEigenSolver<Matrix3>().computeDirect(form).eigenvectors().col(
                choice));
  Matrix3 matrix = surface.axis * surface.axis.transpose();
  Vector3 force = Vector3::Zero();
  for (std::size_t k = 0; k < normals.size(); ++k) {
    const Vector3 side = surface.axis.cross(normals[k]);
    matrix.noalias() += side * side.transpose();
    force += side.dot(centres[k] - mean) * side;
  }
  surface.origin = mean + matrix.ldlt().solve(force);
}

inline BrepSurface first_guess(SurfaceKind kind, const Part& part, const Indices& triangles,
                               Eigen::Index choice) {
  const Path points = part.points(triangles);
  Path centres;
  Path normals;
  for (const std::size_t k : triangles) {
    const Facet& facet = part.facets[k];
    centres.push_back(facet.centroid());
    normals.push_back(part.facets[part.flats[part.flat_of[k]][0]].normal);
  }
  BrepSurface surface{kind};
  if (kind == SurfaceKind::cone || kind == SurfaceKind::torus) {
    set_axis(surface, centres, normals, choice);
    set_profile(surface, points);
    return surface;
  }
  surface.axis = spread_about(normals, Vector3::Zero()).col(0);
  const Ball ball =
      ball_through(kind == SurfaceKind::sphere ? points : flattened(points, surface.axis));
  surface.origin = ball.centre;
  surface.radius = ball.radius;
  return surface;
}

inline double mean_miss(const BrepSurface& surface, const Path& points) {
  double sum = 0;
  for (const Vector3& point : points) {
    sum += square(offset_from(surface, point).distance);
  }
  return std::sqrt(sum / static_cast<double>(points.size()));
}

/// Levenberg and Marquardt's steps, in a shift, a turn, the radius, and the angle or the tube.
/// Turns and angles count as lengths, by the size of the points. Returns the root mean square
/// distance.
inline double refine(BrepSurface& surface, const Path& points, double enough) {
  using Row = Eigen::Matrix<double, 8, 1>;
  using Square = Eigen::Matrix<double, 8, 8>;
  const double size = diameter(points);
  const bool is_cone = surface.kind == SurfaceKind::cone;
  double miss = mean_miss(surface, points);
  double damping = 1e-6;
  for (int step = 0, slow = 0; step < 60 && slow < 5 && miss > enough; ++step) {
    Square matrix = damping * static_cast<double>(points.size()) * Square::Identity();
    Row force = Row::Zero();
    for (const Vector3& point : points) {
      const auto [distance, normal] = offset_from(surface, point);
      const Vector3 way = point - surface.origin;
      const Vector3 level = way - way.dot(surface.axis) * surface.axis;
      const double along_cone = (level.norm() - surface.radius) * std::sin(surface.angle) +
                                way.dot(surface.axis) * std::cos(surface.angle);
      Row row;
      row << normal, way.cross(normal) / size,
          surface.kind == SurfaceKind::sphere ? 1 : normal.dot(level.normalized()),
          is_cone ? along_cone / size : static_cast<double>(surface.kind == SurfaceKind::torus);
      matrix.noalias() += row * row.transpose();
      force += distance * row;
    }
    const Row change = matrix.ldlt().solve(force);
    BrepSurface next = surface;
    next.origin += change.head<3>();
    next.axis = (next.axis + change.segment<3>(3).cross(next.axis) / size).normalized();
    next.radius += change[6];
    (is_cone ? next.angle : next.tube) += change[7] / (is_cone ? size : 1);
    const double own = mean_miss(next, points);
    slow = own < 0.97 * miss ? 0 : slow + 1;
    damping = own < miss ? std::max(damping / 30, 1e-14) : damping * 30;
    if (own < miss) {
      surface = next;
      miss = own;
    }
  }
  return miss;
}

/// Whether CAD systems take it, and it is not so large as to be a simpler kind in disguise.
inline bool is_proper(const BrepSurface& surface, double size) {
  const bool is_cone = surface.kind == SurfaceKind::cone;
  return surface.radius > 0 && surface.radius < 300 * size &&
         (!is_cone || Range{1e-4, 1.56}.contains(std::abs(surface.angle))) &&
         (surface.kind != SurfaceKind::torus ||
          (surface.tube > 0 && surface.tube < 0.999 * surface.radius));
}

/// A curved surface of one kind on which some triangles lie, with their corners within `near`.
inline std::optional<BrepSurface> fit_analytic(SurfaceKind kind, const Part& part,
                                               const Indices& triangles, double near) {
  const Path all = part.points(triangles);
  Path points;
  for (std::size_t k = 0; k < all.size(); k += 1 + all.size() / 500) {
    points.push_back(all[k]);
  }
  for (Eigen::Index choice = 0; choice < (kind == SurfaceKind::torus ? 2 : 1); ++choice) {
    BrepSurface surface = first_guess(kind, part, triangles, choice);
    if (refine(surface, points, 1e-6 * part.exact) < near && is_proper(surface, diameter(points)) &&
        part.all_lie_on(surface, triangles, near)) {
      return surface;
    }
  }
  return std::nullopt;
}

}  // namespace sinew::detail::brep
