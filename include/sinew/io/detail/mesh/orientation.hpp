#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/detail/box_tree.hpp"
#include "sinew/core/detail/disjoint_sets.hpp"
#include "sinew/core/error.hpp"
#include "sinew/mesh/detail/facet.hpp"
#include "sinew/mesh/detail/sides.hpp"

namespace sinew::detail::mending {

inline void turn_over(Mesh& mesh, std::size_t triangle) {
  std::swap(mesh.triangles[triangle][1], mesh.triangles[triangle][2]);
}

inline std::string place_of(const Mesh& mesh, const TriangleSide& side) {
  return "the edge from " + to_text(mesh.vertices[side.from]) + " to " +
         to_text(mesh.vertices[side.to]);
}

/// Turns triangles until neighbours agree. Throws InputError if more than two share an edge, or if
/// the surface has only one side.
inline void orient_alike(Mesh& mesh) {
  // The front of triangle t is 2t and its back 2t + 1. A set is one side of a shell.
  DisjointSets faces(2 * mesh.triangles.size());
  for_each_mesh_edge(mesh, [&](SidesOfEdge sides) {
    if (sides.size() > 2) {
      throw InputError(std::to_string(sides.size()) + " triangles share " +
                       place_of(mesh, sides[0]) + "; expected two");
    }
    if (sides.size() == 2) {
      const std::size_t one = 2 * std::size_t{sides[0].triangle};
      const std::size_t other = 2 * std::size_t{sides[1].triangle};
      const std::size_t twist = sides[0].from == sides[1].from ? 1 : 0;
      faces.unite(one, other + twist);
      faces.unite(one + 1, other + 1 - twist);
      if (faces.find(one) == faces.find(one + 1)) {
        throw InputError("the surface has only one side, and twists at " +
                         place_of(mesh, sides[0]) + "; expected an inside and an outside");
      }
    }
  });
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    if (faces.find(2 * t) % 2 == 1) {
      turn_over(mesh, t);
    }
  }
}

/// The closed, consistently oriented shells of a mesh, and how they nest.
class Nest {
 public:
  /// The mesh must outlive this.
  explicit Nest(const Mesh& mesh) : mesh_(&mesh), shell_of_(mesh.triangles.size()) {
    DisjointSets parts(mesh.vertices.size());
    for (const auto& [a, b, c] : mesh.triangles) {
      parts.unite(a, b);
      parts.unite(a, c);
    }
    std::vector<Box> boxes;
    for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
      const Facet facet = facet_of(mesh, t);
      shell_of_[t] = parts.find(mesh.triangles[t][0]);
      Part& shell = shells_[shell_of_[t]];
      shell.triangles.push_back(t);
      shell.bounds.extend(boxes.emplace_back(facet.bounds()));
      shell.volume -= facet.area() * facet.height_of(mesh.vertices[shell_of_[t]]) / 3;
    }
    if (shells_.size() > 1) {
      tree_ = BoxTree(std::move(boxes));
    }
  }

  /// The triangles that face the solid, which is what lies within an odd number of shells. Throws
  /// InputError for a shell that encloses nothing.
  [[nodiscard]] std::vector<std::size_t> inward_triangles() const {
    std::vector<std::size_t> inward;
    for (const auto& [vertex, shell] : shells_) {
      if (std::abs(shell.volume) <= 1e-14 * std::pow(shell.bounds.diagonal().norm(), 3)) {
        throw InputError("the shell through " + to_text(mesh_->vertices[vertex]) +
                         " encloses no volume; expected the surface of a solid");
      }
      if ((shell.volume < 0) != is_void(vertex, shell)) {
        inward.insert(inward.end(), shell.triangles.begin(), shell.triangles.end());
      }
    }
    return inward;
  }

 private:
  struct Part {
    std::vector<std::size_t> triangles;
    Box bounds;
    double volume = 0;
  };

  /// Three rays vote, since one may graze an edge.
  [[nodiscard]] bool is_void(std::size_t name, const Part& shell) const {
    int votes = 0;
    for (std::size_t k = 0; k < 3; ++k) {
      const Facet facet = facet_of(*mesh_, shell.triangles[k * shell.triangles.size() / 3]);
      const Vector3 start = facet.corners[0] + 0.271828 * facet.side(0) - 0.314159 * facet.side(2);
      votes += crossings(name, start, static_cast<Eigen::Index>(k)) % 2;
    }
    return votes >= 2;
  }

  /// How often a ray along an axis passes through the shells that could hold the named one.
  [[nodiscard]] int crossings(std::size_t name, const Vector3& start, Eigen::Index axis) const {
    Box ray(start);
    ray.max()[axis] = infinity;
    int count = 0;
    tree_.for_each_overlap(ray, [&](std::size_t t) {
      const Facet facet = facet_of(*mesh_, t);
      if (shell_of_[t] == name || facet.normal[axis] == 0 ||
          !shells_.at(shell_of_[t]).bounds.contains(shells_.at(name).bounds)) {
        return;
      }
      const double distance = -facet.height_of(start) / facet.normal[axis];
      count += distance > 0 && facet.covers(start + distance * Vector3::Unit(axis)) ? 1 : 0;
    });
    return count;
  }

  const Mesh* mesh_;
  std::vector<std::size_t> shell_of_;  ///< A shell is named by its first vertex.
  std::map<std::size_t, Part> shells_;
  BoxTree tree_;
};

}  // namespace sinew::detail::mending
