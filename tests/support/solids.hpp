#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <numbers>
#include <utility>
#include <vector>

#include "sinew/spline/detail/icosahedral/star.hpp"
#include "sinew/spline/trimmed.hpp"

// Solids whose thickness is known, as meshes and as NURBS.

namespace support {

inline sinew::Mesh box_mesh(const sinew::Vector3& lower, const sinew::Vector3& upper) {
  sinew::Mesh mesh;
  for (int k = 0; k < 8; ++k) {
    mesh.vertices.push_back(
        sinew::Box(lower, upper).corner(static_cast<sinew::Box::CornerType>(k)));
  }
  mesh.triangles = {{0, 2, 3}, {0, 3, 1}, {4, 5, 7}, {4, 7, 6}, {0, 1, 5}, {0, 5, 4},
                    {2, 6, 7}, {2, 7, 3}, {0, 4, 6}, {0, 6, 2}, {1, 3, 7}, {1, 7, 5}};
  return mesh;
}

/// A ring of radius 3 about z. `radius` is the tube's, by the angles along it and around it.
inline sinew::Mesh ring_mesh(std::uint32_t along, std::uint32_t around,
                             const std::function<double(double, double)>& radius) {
  sinew::Mesh mesh;
  const auto number = [&](std::uint32_t i, std::uint32_t j) {
    return i % along * around + j % around;
  };
  for (std::uint32_t i = 0; i < along; ++i) {
    for (std::uint32_t j = 0; j < around; ++j) {
      const double u = 2 * std::numbers::pi * i / along;
      const double v = 2 * std::numbers::pi * j / around;
      const double reach = 3 + radius(u, v) * std::cos(v);
      mesh.vertices.emplace_back(reach * std::cos(u), reach * std::sin(u),
                                 radius(u, v) * std::sin(v));
      mesh.triangles.push_back({number(i, j), number(i + 1, j), number(i + 1, j + 1)});
      mesh.triangles.push_back({number(i, j), number(i + 1, j + 1), number(i, j + 1)});
    }
  }
  return mesh;
}

inline double bumpy(double along, double around) {
  return 1 + 0.25 * std::sin(3 * along) + 0.15 * std::cos(2 * around + along);
}

/// A ball with waves of the given height on it. Its connectivity is a subdivided icosahedron's.
inline sinew::Mesh blob_mesh(std::size_t level, double waves, double frequency = 3) {
  sinew::Mesh mesh = sinew::detail::icosahedral::icosphere(level);
  for (sinew::Vector3& p : mesh.vertices) {
    p *= 1 + waves * std::sin(frequency * p.x() + 1) * std::cos((frequency - 1) * p.y()) +
         0.1 * p.z() * p.z();
  }
  return mesh;
}

inline sinew::Mesh inside_out(sinew::Mesh mesh) {
  for (auto& corners : mesh.triangles) {
    std::swap(corners[0], corners[1]);
  }
  return mesh;
}

inline sinew::Mesh mapped(sinew::Mesh mesh,
                          const std::function<sinew::Vector3(const sinew::Vector3&)>& map) {
  std::ranges::transform(mesh.vertices, mesh.vertices.begin(), map);
  return mesh;
}

using sinew::detail::append;

/// Quarters of a circle in the xy plane, anticlockwise from the direction -y.
inline sinew::NurbsCurve quarters(const sinew::Vector3& centre, double radius, std::size_t count) {
  sinew::NurbsCurve curve{{2, {0}}, {}};
  for (std::size_t k = 0; k <= 2 * count; ++k) {
    const double angle = std::numbers::pi / 4 * static_cast<double>(k);
    curve.weights.push_back(k % 2 == 0 ? 1 : std::sqrt(0.5));
    curve.points.emplace_back(centre + radius / curve.weights.back() *
                                           sinew::Vector3(std::sin(angle), -std::cos(angle), 0));
    curve.basis.knots.insert(curve.basis.knots.end(), k % 2 == 0 ? 2 : 0,
                             static_cast<double>(k) / 2);
  }
  curve.basis.knots.push_back(static_cast<double>(count));
  return curve;
}

/// Turns a profile of points (radius, height) about z. The solid is on the profile's left.
inline sinew::NurbsSurface revolved(const sinew::NurbsCurve& profile) {
  const sinew::NurbsCurve circle = quarters({0, 0, 0}, 1, 4);
  sinew::NurbsSurface surface{{circle.basis, profile.basis}, {}};
  for (std::size_t i = 0; i < circle.points.size(); ++i) {
    for (std::size_t j = 0; j < profile.points.size(); ++j) {
      surface.points.emplace_back(profile.points[j].x() * circle.points[i] +
                                  sinew::Vector3(0, 0, profile.points[j].y()));
      surface.weights.push_back(circle.weights[i] *
                                (profile.weights.empty() ? 1 : profile.weights[j]));
    }
  }
  return surface;
}

inline sinew::NurbsSurface parallelogram(const sinew::Vector3& corner, const sinew::Vector3& u,
                                         const sinew::Vector3& v) {
  return {{sinew::SplineBasis::bezier(1), sinew::SplineBasis::bezier(1)},
          {corner, corner + v, corner + u, corner + u + v}};
}

inline sinew::NurbsCurve polygon(const sinew::Path& points) {
  sinew::NurbsCurve curve{{1, {0}}, points};
  for (std::size_t k = 0; k < points.size(); ++k) {
    curve.basis.knots.push_back(static_cast<double>(k));
  }
  curve.basis.knots.push_back(curve.basis.knots.back());
  return curve;
}

/// From -half to half. Faces 0 and 1 are its top and bottom.
inline sinew::NurbsSolid slab(const sinew::Vector3& half) {
  sinew::NurbsSolid solid;
  for (int axis = 0; axis < 3; ++axis) {
    const sinew::Vector3 u = 2 * half[axis] * sinew::Vector3::Unit(axis);
    const sinew::Vector3 v = 2 * half[(axis + 1) % 3] * sinew::Vector3::Unit((axis + 1) % 3);
    solid.faces.push_back({parallelogram(half, -u, -v)});
    solid.faces.push_back({parallelogram(-half, v, u)});
  }
  return solid;
}

/// A slab of 10 by 10 by 4, with a hole of radius 2 along z, which is face 6.
inline sinew::NurbsSolid drilled_slab() {
  sinew::NurbsSolid solid = slab({5, 5, 2});
  for (const std::size_t face : {0U, 1U}) {
    solid.faces[face].loops = {{polygon({{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 0}})},
                               {quarters({0.5, 0.5, 0}, 0.2, 4)}};
  }
  solid.faces.push_back({revolved(polygon({{2, 2, 0}, {2, -2, 0}}))});
  return solid;
}

}  // namespace support
