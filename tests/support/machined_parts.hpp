#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <utility>
#include <vector>

#include "random.hpp"
#include "solids.hpp"

// Parts with flat faces and sharp edges, of bodies that touch or overlap. Each random one meets
// every line along z in one interval at most, so two halves free it.

namespace support {

inline sinew::Mesh boxes(const std::vector<sinew::Box>& all) {
  sinew::Mesh mesh;
  for (const sinew::Box& box : all) {
    append(mesh, box_mesh(box.min(), box.max()));
  }
  return mesh;
}

/// Between two convex polygons that run anticlockwise, seen from the second.
inline sinew::Mesh loft(const sinew::Path& bottom, const sinew::Path& top) {
  sinew::Mesh mesh{bottom, {}, {}};
  mesh.vertices.insert(mesh.vertices.end(), top.begin(), top.end());
  const auto n = static_cast<std::uint32_t>(bottom.size());
  for (std::uint32_t k = 0; k < n; ++k) {
    const std::uint32_t next = (k + 1) % n;
    mesh.triangles.insert(mesh.triangles.end(), {{k, next, n + next}, {k, n + next, n + k}});
    if (k > 0 && next > 0) {
      mesh.triangles.insert(mesh.triangles.end(), {{0, next, k}, {n, n + k, n + next}});
    }
  }
  return mesh;
}

inline sinew::Path ring(const sinew::Vector3& centre, double radius, std::size_t sides,
                        double phase = 0) {
  sinew::Path corners(sides);
  for (std::size_t k = 0; k < sides; ++k) {
    const double angle =
        phase + 2 * std::numbers::pi * static_cast<double>(k) / static_cast<double>(sides);
    corners[k] = centre + radius * sinew::Vector3(std::cos(angle), std::sin(angle), 0);
  }
  return corners;
}

/// Columns on an uneven grid, with gaps: steps, windows, hooks, and bodies that meet only along an
/// edge. Some have sloping tops.
inline sinew::Mesh random_columns(Random& random) {
  std::array<std::vector<double>, 2> lines = {{{0}, {0}}};
  for (std::vector<double>& along : lines) {
    for (std::size_t count = 2 + random.below(4); count > 0; --count) {
      along.push_back(along.back() + random.uniform(1, 8));
    }
  }
  sinew::Mesh mesh;
  for (std::size_t i = 1; i < lines[0].size(); ++i) {
    for (std::size_t j = 1; j < lines[1].size(); ++j) {
      const auto low = static_cast<double>(2 * random.below(4));
      const double high = low + static_cast<double>(2 + 2 * random.below(5));
      sinew::Mesh column =
          box_mesh({lines[0][i - 1], lines[1][j - 1], low}, {lines[0][i], lines[1][j], high});
      if (random.below(4) == 0) {
        const double rise = random.uniform(-1.5, 4);
        column.vertices[5].z() += rise;
        column.vertices[7].z() += rise;
      }
      if (mesh.triangles.empty() || random.below(5) > 0) {
        append(mesh, column);
      }
    }
  }
  return mesh;
}

/// Bosses with and without draft, which overlap, and stand on or hang from one sloping plane.
inline sinew::Mesh random_bosses(Random& random) {
  sinew::Mesh mesh;
  for (std::size_t count = 2 + random.below(6); count > 0; --count) {
    const sinew::Vector3 centre = random.in_cube(6).cwiseProduct(sinew::Vector3(1, 1, 0));
    const double radius = random.uniform(2, 7);
    const std::size_t sides = 3 + random.below(30);
    const double phase = random.uniform(0, 1);
    const double height = random.uniform(1, 12) * (random.below(3) == 0 ? -1 : 1);
    const double taper = random.below(3) == 0 ? 1 : 1 - random.log_uniform(1e-5, 0.9);
    const sinew::Path foot = ring(centre, radius, sides, phase);
    const sinew::Path end =
        ring(centre + sinew::Vector3(0, 0, height), taper * radius, sides, phase);
    append(mesh, height > 0 ? loft(foot, end) : loft(end, foot));
  }
  const double slope = random.below(2) == 0 ? 0 : random.uniform(0, 0.5);
  return mapped(mesh, [&](const sinew::Vector3& p) -> sinew::Vector3 {
    return {p.x(), p.y(), p.z() + slope * p.x()};
  });
}

/// One of those, turned about its pull, scaled and moved; and that pull, which may be tilted.
inline std::pair<sinew::Mesh, sinew::Vector3> random_machined(std::uint64_t seed) {
  Random random(seed);
  const sinew::Mesh plain = seed % 2 == 0 ? random_columns(random) : random_bosses(random);
  const sinew::Matrix3 tilt = seed % 3 == 0 ? random.rotation() : sinew::Matrix3::Identity();
  const sinew::Matrix3 turn =
      tilt * Eigen::AngleAxisd(random.uniform(0, 7), sinew::Vector3::UnitZ()).matrix();
  const double scale = random.log_uniform(1e-3, 1e3);
  const sinew::Vector3 shift = random.in_cube(100);
  sinew::Mesh part = mapped(plain, [&](const sinew::Vector3& p) -> sinew::Vector3 {
    const sinew::Vector3 moved = scale * (turn * p + shift);
    return seed % 5 < 3 ? sinew::Vector3(moved.cast<float>().cast<double>()) : moved;  // As in STL.
  });
  return {std::move(part), tilt.col(2)};
}

}  // namespace support
