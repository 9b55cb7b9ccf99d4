#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/geometry/detail/facet.hpp"
#include "sinew/geometry/detail/self_crossing.hpp"
#include "sinew/geometry/detail/sides.hpp"

namespace sinew::detail::mending {

inline void turn_over(Mesh& mesh, std::size_t triangle) {
  std::swap(mesh.triangles[triangle][1], mesh.triangles[triangle][2]);
}

/// Turns triangles until neighbours agree. Throws as `faces_to_turn` does.
inline void orient_alike(Mesh& mesh) {
  for (const std::size_t triangle : faces_to_turn(mesh.vertices, mesh.triangles)) {
    turn_over(mesh, triangle);
  }
}

/// The closed, consistently oriented shells of a mesh, and how they nest.
class Nest {
 public:
  /// The mesh must outlive this.
  explicit Nest(const Mesh& mesh) : mesh_(&mesh), shell_of_(mesh.triangles.size()) {
    DisjointSets parts = vertex_components(mesh);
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
    return votes >= 2 && (shell.volume < 0 || !meets_others(name, shell));
  }

  /// A body that faces outward and reaches another's surface is sunk into it, and is no void.
  [[nodiscard]] bool meets_others(std::size_t name, const Part& shell) const {
    const double near = touching_distance(tree_.bounds());
    bool meets = false;
    for (const std::size_t own : shell.triangles) {
      const Facet facet = facet_of(*mesh_, own);
      tree_.for_each_overlap(padded(facet.bounds(), near), [&](std::size_t t) {
        meets =
            meets ||
            (shell_of_[t] != name &&
             (pierces(*mesh_, own, t) || pierces(*mesh_, t, own) ||
              (facet_of(*mesh_, t).nearest(facet.corners[0]) - facet.corners[0]).norm() < near));
      });
    }
    return meets;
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
