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

#include "sinew/core/error.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/geometry/detail/indices.hpp"
#include "sinew/geometry/mesh.hpp"

// How the faces of any mesh meet, manifold or not.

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

/// A side of a face, which starts at its corner `k`.
struct FaceSide {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  std::uint32_t face = 0;
  std::uint32_t k = 0;

  [[nodiscard]] std::uint64_t edge() const {
    return (std::uint64_t{std::min(from, to)} << 32U) | std::max(from, to);
  }

  /// The number, among all corners of a triangle mesh, of that at one of its ends.
  [[nodiscard]] std::size_t corner_at(std::uint32_t end) const {
    return 3 * std::size_t{face} + (end == from ? k : (k + 1) % 3);
  }
};

using SidesOfEdge = std::span<const FaceSide>;

/// Calls `visit` with the sides that lie along each edge.
template <std::regular Corners, std::invocable<SidesOfEdge> Visit>
void for_each_edge_of(const std::vector<Corners>& faces, const Visit& visit) {
  std::vector<FaceSide> sides;
  sides.reserve(3 * faces.size());
  for (Index face = 0; face < faces.size(); ++face) {
    const Corners& corners = faces[face];
    for (Index k = 0; k < corners.size(); ++k) {
      sides.push_back({corners[k], corners[(k + 1) % corners.size()], face, k});
    }
  }
  std::ranges::stable_sort(sides, {}, &FaceSide::edge);
  for (std::size_t begin = 0, end = 0; begin < sides.size(); begin = end) {
    while (end < sides.size() && sides[end].edge() == sides[begin].edge()) {
      ++end;
    }
    visit(SidesOfEdge(sides).subspan(begin, end - begin));
  }
}

inline std::string vertex_text(const Path& vertices, std::size_t vertex) {
  return "vertex " + std::to_string(vertex) + " at " + to_text(vertices[vertex]);
}

inline std::string edge_text(const Path& vertices, const FaceSide& side) {
  return "the edge from " + vertex_text(vertices, side.from) + " to " +
         vertex_text(vertices, side.to);
}

/// The faces to turn over, so that each agrees with the first of its shell. Throws InputError if
/// more than two share an edge, or if the surface has only one side.
template <std::regular Corners>
Indices faces_to_turn(const Path& vertices, const std::vector<Corners>& faces) {
  // The front of face t is 2t and its back 2t + 1. A set is one side of a shell.
  DisjointSets sets(2 * faces.size());
  for_each_edge_of(faces, [&](SidesOfEdge sides) {
    if (sides.size() > 2) {
      throw InputError("the mesh is not manifold: " + std::to_string(sides.size()) +
                       " faces share " + edge_text(vertices, sides[2]) + "; expected two");
    }
    if (sides.size() == 2) {
      const std::size_t one = 2 * std::size_t{sides[0].face};
      const std::size_t other = 2 * std::size_t{sides[1].face};
      const std::size_t twist = sides[0].from == sides[1].from ? 1 : 0;
      sets.unite(one, other + twist);
      sets.unite(one + 1, other + 1 - twist);
      if (sets.find(one) == sets.find(one + 1)) {
        throw InputError("the surface has only one side, and twists at " +
                         edge_text(vertices, sides[0]) + "; expected an inside and an outside");
      }
    }
  });
  Indices turned;
  for (std::size_t face = 0; face < faces.size(); ++face) {
    if (sets.find(2 * face) % 2 == 1) {
      turned.push_back(face);
    }
  }
  return turned;
}

/// Unites the vertices of each shell.
inline DisjointSets vertex_components(const Mesh& mesh) {
  DisjointSets sets(mesh.vertices.size());
  for (const auto& [a, b, c] : mesh.triangles) {
    sets.unite(a, b, c);
  }
  return sets;
}

/// The sides that have no neighbour.
inline std::vector<FaceSide> open_sides(const Mesh& mesh) {
  std::vector<FaceSide> open;
  for_each_edge_of(mesh.triangles, [&](SidesOfEdge sides) {
    if (sides.size() == 1) {
      open.push_back(sides[0]);
    }
  });
  return open;
}

/// Between the normals of neighbours that stand for one smooth surface: 35 degrees.
inline constexpr double smooth_cosine = 0.82;

/// Gives each fan of triangles around a vertex a vertex of its own. A fan crosses the edges whose
/// two triangles `are_joined`, and from each side at an even place in `pairs` to the next. Copies
/// go to the end of the list; returns how many there are.
template <std::predicate<std::size_t, std::size_t> Test>
std::size_t split_fans(Mesh& mesh, const Test& are_joined, SidesOfEdge pairs = {}) {
  DisjointSets fans(3 * mesh.triangles.size());
  const auto join = [&](SidesOfEdge sides) {
    if (sides.size() == 2 && are_joined(sides[0].face, sides[1].face)) {
      for (const std::uint32_t end : {sides[0].from, sides[0].to}) {
        fans.unite(sides[0].corner_at(end), sides[1].corner_at(end));
      }
    }
  };
  for_each_edge_of(mesh.triangles, join);
  for (; !pairs.empty(); pairs = pairs.subspan(2)) {
    join(pairs.first(2));
  }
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
