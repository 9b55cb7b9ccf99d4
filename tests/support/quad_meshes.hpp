#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <numbers>
#include <utility>
#include <vector>

#include "sinew/mesh/polygon_mesh.hpp"

namespace support {

/// Adds faces by their corners' places, which are welded.
class QuadBuilder {
 public:
  void add(const std::array<sinew::Vector3, 4>& corners) {
    std::vector<std::uint32_t>& face = mesh.faces.emplace_back();
    for (const sinew::Vector3& corner : corners) {
      const auto key = [&](int k) { return std::lround(1e6 * corner[k]); };
      const auto [entry, is_new] =
          numbers_.try_emplace({key(0), key(1), key(2)}, mesh.vertices.size());
      mesh.vertices.insert(mesh.vertices.end(), is_new ? 1 : 0, corner);
      face.push_back(entry->second);
    }
  }

  /// The parallelogram on two steps, each taken `count` times.
  void add_grid(const sinew::Vector3& origin, const sinew::Vector3& u, const sinew::Vector3& v,
                std::array<int, 2> count) {
    for (int i = 0; i < count[0]; ++i) {
      for (int j = 0; j < count[1]; ++j) {
        const sinew::Vector3 corner = origin + i * u + j * v;
        add({corner, corner + u, corner + u + v, corner + v});
      }
    }
  }

  sinew::PolygonMesh mesh;

 private:
  std::map<std::array<long, 3>, std::uint32_t> numbers_;
};

inline sinew::Vector3 spoke(double turns) {
  return {std::cos(2 * std::numbers::pi * turns), std::sin(2 * std::numbers::pi * turns), 0};
}

/// A planar net about a vertex of the given valence, which is vertex 0.
inline sinew::PolygonMesh sabin_net(int valence, int radius) {
  QuadBuilder builder;
  for (int k = 0; k < valence; ++k) {
    builder.add_grid({0, 0, 0}, spoke(1.0 * k / valence), spoke((k + 1.0) / valence),
                     {radius, radius});
  }
  return builder.mesh;
}

inline sinew::PolygonMesh quad_cube() {
  QuadBuilder builder;
  for (int axis = 0; axis < 3; ++axis) {
    const sinew::Vector3 u = 2 * sinew::Vector3::Unit(axis);
    const sinew::Vector3 v = 2 * sinew::Vector3::Unit((axis + 1) % 3);
    builder.add_grid({1, 1, 1}, -u, -v, {1, 1});
    builder.add_grid({-1, -1, -1}, v, u, {1, 1});
  }
  return builder.mesh;
}

/// The outward sides of the unit cubes from -reach to reach whose middles pass a test. Each has
/// vertices of its own.
inline sinew::PolygonMesh voxel_sides(int reach,
                                      const std::function<bool(const sinew::Vector3&)>& is_filled) {
  sinew::PolygonMesh mesh;
  const int width = 2 * reach;
  for (int number = 0; number < 6 * width * width * width; ++number) {
    const int cell = number / 6;
    const Eigen::Vector3i place(cell % width, cell / width % width, cell / width / width);
    const sinew::Vector3 middle = place.cast<double>().array() - reach + 0.5;
    const sinew::Vector3 normal = sinew::Vector3::Unit(number % 3) * (number % 6 < 3 ? 1 : -1);
    if (is_filled(middle) && !is_filled(middle + normal)) {
      std::vector<std::uint32_t>& face = mesh.faces.emplace_back();
      const sinew::Vector3 u = sinew::Vector3::Unit((number + 1) % 3);
      const sinew::Vector3 v = normal.cross(u);
      for (const sinew::Vector3& corner : sinew::Path{u + v, v - u, -u - v, u - v}) {
        face.push_back(static_cast<std::uint32_t>(mesh.vertices.size()));
        mesh.vertices.emplace_back(middle + (normal + corner) / 2);
      }
    }
  }
  return mesh;
}

/// Open square tubes, of side 1 and `length` rings, on the sides of a prism.
inline sinew::PolygonMesh tube_junction(int tubes, int length) {
  const double radius = 0.5 / std::sin(std::numbers::pi / tubes);
  const sinew::Vector3 up(0, 0, 0.5);
  QuadBuilder builder;
  std::array<std::vector<std::uint32_t>, 2> caps;
  for (int k = 0; k < tubes; ++k) {
    const sinew::Vector3 a = radius * spoke(1.0 * k / tubes);
    const sinew::Vector3 b = radius * spoke((k + 1.0) / tubes);
    const std::array<sinew::Vector3, 4> ring = {a + up, a - up, b - up, b + up};
    for (std::size_t side = 0; side < 4; ++side) {
      builder.add_grid(ring[side], ring[(side + 1) % 4] - ring[side], 0.75 * (a + b).normalized(),
                       {1, length});
      if (side == 0) {
        const auto& face =
            builder.mesh.faces[builder.mesh.faces.size() - static_cast<std::size_t>(length)];
        caps[0].push_back(face[0]);
        caps[1].insert(caps[1].begin(), face[1]);
      }
    }
  }
  builder.mesh.faces.insert(builder.mesh.faces.end(), caps.begin(), caps.end());
  return builder.mesh;
}

}  // namespace support
