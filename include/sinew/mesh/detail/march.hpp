#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/mesh/detail/tet_grid.hpp"

namespace sinew::detail {

/// The level set of the grid's linear interpolant. Each vertex comes with its cell's radius.
struct RoughMesh {
  std::vector<Ball> vertices;
  std::vector<Face> faces;
  std::vector<Index>
      nodes;  ///< The nearer end of each vertex's grid edge, until they are gathered.
};

/// Marching tetrahedra.
class March {
 public:
  explicit March(const TetGrid& grid) : grid_(&grid) {}

  RoughMesh run() {
    grid_->for_each_cell([&](const Cell& cell) { add_cell(cell); });
    return std::move(mesh_);
  }

 private:
  [[nodiscard]] const Vector3& position(Index node) const { return grid_->nodes()[node].position; }

  void add_cell(const Cell& cell) {
    std::array<Index, 4> order = cell.corners;
    const auto inside = [&](Index node) { return grid_->nodes()[node].inside(); };
    const auto count = std::partition(order.begin(), order.end(), inside) - order.begin();
    if (count % 4 == 0) {
      return;
    }
    const Vector3& origin = position(order[0]);
    const Vector3 base = (position(order[1]) - origin).cross(position(order[2]) - origin);
    if (base.dot(position(order[3]) - origin) < 0) {
      std::swap(order[count == 3 ? 0 : 2], order[count == 3 ? 1 : 3]);
    }
    // Now the inside corners come first, and the four are right-handed.
    const auto [a, b, c, d] = order;
    radius_ = grid_->ball_of(cell).radius;
    if (count == 1) {
      mesh_.faces.push_back({crossing(a, b), crossing(a, c), crossing(a, d)});
    } else if (count == 3) {
      mesh_.faces.push_back({crossing(a, d), crossing(b, d), crossing(c, d)});
    } else {
      add_quad({crossing(a, c), crossing(a, d), crossing(b, d), crossing(b, c)});
    }
  }

  void add_quad(std::array<Index, 4> quad) {
    const auto diagonal = [&](std::size_t k) {
      return (mesh_.vertices[quad[k]].centre - mesh_.vertices[quad[k + 2]].centre).squaredNorm();
    };
    if (diagonal(1) < diagonal(0)) {
      std::rotate(quad.begin(), quad.begin() + 1, quad.end());
    }
    mesh_.faces.push_back({quad[0], quad[1], quad[2]});
    mesh_.faces.push_back({quad[0], quad[2], quad[3]});
  }

  Index crossing(Index inner, Index outer) {
    const auto [vertex, is_new] = numbers_.insert(inner, outer);
    if (is_new) {
      const GridNode& from = grid_->nodes()[inner];
      const GridNode& to = grid_->nodes()[outer];
      const double share = from.level / (from.level - to.level);
      mesh_.vertices.push_back({from.position + share * (to.position - from.position), radius_});
      mesh_.nodes.push_back(share < 0.5 ? inner : outer);
    }
    mesh_.vertices[vertex].radius = std::max(mesh_.vertices[vertex].radius, radius_);
    return vertex;
  }

  const TetGrid* grid_;
  EdgeLists numbers_;
  double radius_ = 0;
  RoughMesh mesh_;
};

}  // namespace sinew::detail
