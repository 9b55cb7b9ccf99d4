#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/detail/disjoint_sets.hpp"
#include "sinew/core/error.hpp"
#include "sinew/mesh/mesh.hpp"

// How the triangles of any mesh meet, manifold or not.

namespace sinew::detail {

/// Throws InputError unless every vertex is finite and every triangle names three of them.
inline void require_well_formed(const Mesh& mesh) {
  for (std::size_t k = 0; k < mesh.vertices.size(); ++k) {
    if (!(mesh.vertices[k].norm() <= 1e60)) {
      throw InputError("vertex " + std::to_string(k) + " is at " + to_text(mesh.vertices[k]) +
                       "; expected finite coordinates of at most 1e60");
    }
  }
  for (std::size_t k = 0; k < mesh.triangles.size(); ++k) {
    if (const std::uint32_t highest = std::ranges::max(mesh.triangles[k]);
        highest >= mesh.vertices.size()) {
      throw InputError("triangle " + std::to_string(k) + " uses vertex " + std::to_string(highest) +
                       "; expected a number below " + std::to_string(mesh.vertices.size()));
    }
  }
}

/// A side of a triangle, which starts at its corner `k`.
struct TriangleSide {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  std::uint32_t triangle = 0;
  std::uint32_t k = 0;

  [[nodiscard]] std::uint64_t edge() const {
    return (std::uint64_t{std::min(from, to)} << 32U) | std::max(from, to);
  }

  /// The number, among all corners of the mesh, of that at one of its ends.
  [[nodiscard]] std::size_t corner_at(std::uint32_t end) const {
    return 3 * std::size_t{triangle} + (end == from ? k : (k + 1) % 3);
  }
};

using SidesOfEdge = std::span<const TriangleSide>;

/// Calls `visit` with the sides that lie along each edge.
template <std::invocable<SidesOfEdge> Visit>
void for_each_mesh_edge(const Mesh& mesh, const Visit& visit) {
  std::vector<TriangleSide> sides;
  sides.reserve(3 * mesh.triangles.size());
  for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) {
    for (std::uint32_t k = 0; k < 3; ++k) {
      sides.push_back({mesh.triangles[t][k], mesh.triangles[t][(k + 1) % 3], t, k});
    }
  }
  std::ranges::stable_sort(sides, {}, &TriangleSide::edge);
  for (std::size_t begin = 0, end = 0; begin < sides.size(); begin = end) {
    while (end < sides.size() && sides[end].edge() == sides[begin].edge()) {
      ++end;
    }
    visit(SidesOfEdge(sides).subspan(begin, end - begin));
  }
}

/// The sides that have no neighbour.
inline std::vector<TriangleSide> open_sides(const Mesh& mesh) {
  std::vector<TriangleSide> open;
  for_each_mesh_edge(mesh, [&](SidesOfEdge sides) {
    if (sides.size() == 1) {
      open.push_back(sides[0]);
    }
  });
  return open;
}

/// Between the normals of neighbours that stand for one smooth surface: 35 degrees.
inline constexpr double smooth_cosine = 0.82;

/// Gives each fan of triangles around a vertex a vertex of its own. A fan crosses the edges whose
/// two triangles `are_joined`. Copies go to the end of the list; returns how many there are.
template <std::predicate<std::size_t, std::size_t> Test>
std::size_t split_fans(Mesh& mesh, const Test& are_joined) {
  DisjointSets fans(3 * mesh.triangles.size());
  for_each_mesh_edge(mesh, [&](SidesOfEdge sides) {
    if (sides.size() == 2 && are_joined(sides[0].triangle, sides[1].triangle)) {
      for (const std::uint32_t end : {sides[0].from, sides[0].to}) {
        fans.unite(sides[0].corner_at(end), sides[1].corner_at(end));
      }
    }
  });
  const std::size_t before = mesh.vertices.size();
  std::vector<bool> is_taken(before);
  for (std::size_t corner = 0; corner < 3 * mesh.triangles.size(); ++corner) {
    std::uint32_t& vertex = mesh.triangles[corner / 3][corner % 3];
    if (const std::size_t first = fans.find(corner); first != corner) {
      vertex = mesh.triangles[first / 3][first % 3];
    } else if (is_taken[vertex]) {
      mesh.vertices.push_back(mesh.vertices[vertex]);
      vertex = static_cast<std::uint32_t>(mesh.vertices.size() - 1);
    } else {
      is_taken[vertex] = true;
    }
  }
  return mesh.vertices.size() - before;
}

/// Keeps the order of the others, and drops all normals.
inline void drop_unused_vertices(Mesh& mesh) {
  std::vector<std::uint32_t> numbers(mesh.vertices.size());
  for (const auto& [a, b, c] : mesh.triangles) {
    numbers[a] = numbers[b] = numbers[c] = 1;
  }
  std::uint32_t kept = 0;
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    if (std::exchange(numbers[k], kept) == 1) {
      mesh.vertices[kept++] = mesh.vertices[k];
    }
  }
  mesh.vertices.resize(kept);
  mesh.normals.clear();
  for (auto& [a, b, c] : mesh.triangles) {
    a = numbers[a];
    b = numbers[b];
    c = numbers[c];
  }
}

/// Unites the points of a list that are exactly equal.
inline DisjointSets equal_points(const std::vector<Vector3>& points) {
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::sort(order, {}, [&](std::size_t k) {
    return std::array{points[k].x(), points[k].y(), points[k].z()};
  });
  DisjointSets places(points.size());
  for (std::size_t k = 1; k < order.size(); ++k) {
    if (points[order[k - 1]] == points[order[k]]) {
      places.unite(order[k - 1], order[k]);
    }
  }
  return places;
}

}  // namespace sinew::detail
