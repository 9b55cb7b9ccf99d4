#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/convex_polygon.hpp"
#include "sinew/geometry/detail/polygon.hpp"
#include "sinew/geometry/detail/sides.hpp"
#include "sinew/geometry/detail/triangle_tree.hpp"

namespace sinew::detail {

/// What can be seen of closed shells that overlap or touch. Each triangle is cut along the others
/// that meet it, and keeps the parts that have air just outside them. Those parts have vertices of
/// their own, so the result covers the union's boundary but is no manifold.
class ShellUnion {
 public:
  struct Result {
    Mesh mesh;
    Indices parents;  ///< For each triangle, that of which it is a part.
  };

  /// Shells within `tolerance` of each other touch. Returns nothing if no two do.
  static std::optional<Result> of(const Mesh& mesh, double tolerance) {
    ShellUnion all(mesh, tolerance);
    if (std::ranges::count(all.shells_, all.shells_.front()) == std::ssize(all.shells_)) {
      return std::nullopt;
    }
    all.tree_ = TriangleTree(mesh);
    for (std::size_t face = 0; face < mesh.triangles.size(); ++face) {
      all.add_visible(facet_of(mesh, face));
    }
    return all.has_lost_any_ ? std::optional(std::move(all.result_)) : std::nullopt;
  }

 private:
  ShellUnion(const Mesh& mesh, double tolerance) : mesh_(&mesh), tolerance_(tolerance) {
    DisjointSets sets = vertex_components(mesh);
    for (const auto& triangle : mesh.triangles) {
      shells_.push_back(sets.find(triangle[0]));
    }
    result_.mesh.vertices = mesh.vertices;
  }

  /// The planes that bound what is within the tolerance of a facet.
  [[nodiscard]] std::array<HalfSpace, 5> slab_of(const Facet& facet) const {
    std::array<HalfSpace, 5> sides = {
        {{facet.corners[0], facet.normal}, {facet.corners[0], -facet.normal}}};
    for (std::size_t k = 0; k < 3; ++k) {
      sides.at(k + 2) = {facet.corners[k], facet.side(k).cross(facet.normal).normalized()};
    }
    for (HalfSpace& side : sides) {
      side.origin += tolerance_ * side.outward;
    }
    return sides;
  }

  void add_visible(const Facet& facet) {
    if (facet.normal.isZero(0)) {
      return;
    }
    std::vector<Path> parts = {{facet.corners.begin(), facet.corners.end()}};
    std::vector<const Facet*> flush;  // Of two shells with a face in common, the first keeps it.
    tree_.for_each_within(slab_of(facet), [&](const Facet& other) {
      if (shells_[other.number] != shells_[facet.number]) {
        cut(parts, other);
        if (shells_[other.number] < shells_[facet.number] &&
            other.normal.dot(facet.normal) > 0.9999) {
          flush.push_back(&other);
        }
      }
    });
    const auto is_hidden = [&](const Path& part) {
      const Vector3 point = mean_point(part);
      const auto covers = [&](const Facet* other) {
        return (other->nearest(point) - point).norm() <= tolerance_;
      };
      return std::ranges::any_of(flush, covers) || is_buried(point, facet);
    };
    if (std::erase_if(parts, is_hidden) == 0) {
      result_.mesh.triangles.push_back(mesh_->triangles[facet.number]);
      result_.parents.push_back(facet.number);
      return;
    }
    has_lost_any_ = true;
    for (const Path& part : parts) {
      const auto first = static_cast<Index>(result_.mesh.vertices.size());
      result_.mesh.vertices.insert(result_.mesh.vertices.end(), part.begin(), part.end());
      for (Index k = 2; k < part.size(); ++k) {
        if (TriangleForm(part[0], part[k - 1], part[k]).squared_sine > 1e-16) {
          result_.mesh.triangles.push_back({first, first + k - 1, first + k});
          result_.parents.push_back(facet.number);
        }
      }
    }
  }

  /// Halves each part that the blade touches, unless that would leave a mere sliver.
  void cut(std::vector<Path>& parts, const Facet& blade) {
    const std::array<HalfSpace, 5> slab = slab_of(blade);
    for (std::size_t k = 0, count = parts.size(); k < count; ++k) {
      const auto height = [&](const Vector3& point) { return blade.height_of(point); };
      if (height(std::ranges::min(parts[k], {}, height)) > -tolerance_ ||
          height(std::ranges::max(parts[k], {}, height)) < tolerance_) {
        continue;
      }
      Path other = parts[k];
      for (const HalfSpace& side : slab) {
        clip_polygon(other, side, spare_);
      }
      if (!other.empty()) {
        other = parts[k];
        clip_polygon(parts[k], {blade.corners[0], blade.normal}, spare_);
        clip_polygon(other, {blade.corners[0], -blade.normal}, spare_);
        parts.push_back(std::move(other));
      }
    }
  }

  /// By the winding number, along a ray that no drawing is likely to follow.
  [[nodiscard]] bool is_buried(const Vector3& point, const Facet& facet) const {
    const Vector3 way = (facet.normal + Vector3(0.2718, -0.1414, 0.1732)).normalized();
    int winding = 0;
    tree_.for_each_hit(point + tolerance_ * facet.normal, way, infinity,
                       [&](const Facet& other, double /*distance*/) {
                         winding += other.normal.dot(way) > 0 ? 1 : -1;
                       });
    return winding > 0;
  }

  const Mesh* mesh_;
  double tolerance_;
  Indices shells_;  ///< For each triangle.
  TriangleTree tree_;
  Result result_;
  Path spare_;
  bool has_lost_any_ = false;
};

}  // namespace sinew::detail
