#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/geometry/detail/half_edges.hpp"
#include "sinew/mesh/mesh.hpp"

namespace sinew::detail::icosahedral {

/// Two faces of the icosahedron, as a grid of n + 1 by n + 1 vertices.
struct Rhombus {
  std::vector<std::vector<Index>> grid;

  [[nodiscard]] std::size_t cells() const { return grid.size() - 1; }

  /// Seen from a corner: `along` its side anticlockwise, and `inward` from that side, in a grid
  /// whose last index is `last`.
  static std::array<std::size_t, 2> place(std::size_t corner, std::size_t along, std::size_t inward,
                                          std::size_t last) {
    const std::array<std::size_t, 4> turns = {along, last - inward, last - along, inward};
    return {turns[corner], turns[(corner + 3) % 4]};
  }

  [[nodiscard]] Index at(std::size_t corner, std::size_t along, std::size_t inward) const {
    const auto [i, j] = place(corner, along, inward, cells());
    return grid[i][j];
  }
};

/// Recognises a subdivided icosahedron by its connectivity alone.
class Icosahedron {
 public:
  HalfEdges edges;
  std::vector<Index> corners;  ///< The twelve vertices of valence 5.

  /// The mesh must be closed and manifold. Throws InputError with the reason if it is another.
  explicit Icosahedron(const Mesh& mesh)
      : edges(mesh.vertices.size(), mesh.triangles),
        cells_(static_cast<std::size_t>(
            std::lround(std::sqrt(static_cast<double>(mesh.triangles.size()) / 20)))) {
    for (Index vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
      const std::size_t valence = edges.has_vertex(vertex) ? spokes(vertex).size() : 6;
      if (valence != 5 && valence != 6) {
        refuse("the vertex at " + to_text(mesh.vertices[vertex]) + " has " +
               std::to_string(valence) + " neighbours, not 5 or 6");
      }
      corners.insert(corners.end(), valence == 5 ? 1 : 0, vertex);
    }
    if (corners.size() != 12 || cells_ < 2 || mesh.triangles.size() != 20 * cells_ * cells_) {
      refuse("it has " + std::to_string(mesh.triangles.size()) + " triangles and " +
             std::to_string(corners.size()) +
             " vertices with 5 neighbours, not 80, 180, 320 or so on, and 12");
    }
    static_cast<void>(cut(corners[0]));
  }

  /// Anticlockwise.
  [[nodiscard]] std::vector<Index> spokes(Index vertex) const {
    std::vector<Index> all;
    edges.for_each_around(vertex, [&](Index h) { all.push_back(h); });
    return all;
  }

  /// Five rhombi around a corner, and five around the opposite one.
  [[nodiscard]] std::vector<Rhombus> cut(Index pole) const {
    std::vector<Rhombus> rhombi;
    std::vector<Index> left = corners;
    std::vector<bool> is_covered(edges.face_count());
    for (int half = 0; half < 2; ++half, pole = left.empty() ? pole : left[0]) {
      for (const Index spoke : spokes(pole)) {
        const Rhombus& rhombus = rhombi.emplace_back(rhombus_at(spoke, is_covered));
        for (std::size_t k = 0; k < 4; ++k) {
          std::erase(left, rhombus.at(k, 0, 0));
        }
      }
    }
    if (!left.empty() || std::ranges::count(is_covered, false) > 0) {
      refuse("its vertices with 5 neighbours are not joined by straight rows of equal length");
    }
    return rhombi;
  }

 private:
  [[noreturn]] static void refuse(const std::string& reason) {
    throw InputError("the mesh is not a subdivided icosahedron: " + reason);
  }

  /// Each cell is the triangle on the left of a half-edge, and that across its next.
  Rhombus rhombus_at(Index first, std::vector<bool>& is_covered) const {
    Rhombus rhombus{std::vector(cells_ + 1, std::vector<Index>(cells_ + 1))};
    const auto diagonal = [&](Index h) { return edges.twin(HalfEdges::next(h)); };
    for (std::size_t i = 0; i < cells_; ++i) {
      Index h = first;
      for (std::size_t j = 0; j < cells_; ++j) {
        rhombus.grid[i][j] = edges.origin(h);
        rhombus.grid[i + 1][j] = edges.head(h);
        rhombus.grid[i][j + 1] = edges.apex(h);
        rhombus.grid[i + 1][j + 1] = edges.apex(diagonal(h));
        is_covered[h / 3] = is_covered[diagonal(h) / 3] = true;
        h = edges.twin(HalfEdges::previous(diagonal(h)));
      }
      first = HalfEdges::next(edges.twin(HalfEdges::next(diagonal(first))));
    }
    return rhombus;
  }

  std::size_t cells_;
};

}  // namespace sinew::detail::icosahedral
