#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <set>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/delaunay.hpp"
#include "sinew/mould/detail/frame.hpp"
#include "sinew/mould/detail/silhouette.hpp"
#include "sinew/spline/seams.hpp"

namespace sinew::detail::mould {

/// The two halves in the pull's frame. They share one triangulation of the parting surface, between
/// the part's own loops and the block, which is made in the plane and so cannot overhang. The
/// arguments must outlive it.
class Halves {
 public:
  /// `rim` is the block's four corners, anticlockwise. Throws InputError if the loops cross.
  Halves(const Silhouette& part, const Path& rim, const std::vector<NurbsSurface>& patches,
         double tolerance)
      : part_(&part),
        corner_(rim[0]),
        extent_((rim[2] - rim[0]).maxCoeff()),
        vertices_(part.mesh.vertices),
        delaunay_(extent_) {
    std::vector<std::vector<Index>> loops = part.loops;
    std::ranges::for_each(loops, [](std::vector<Index>& loop) { std::ranges::reverse(loop); });
    loops.push_back(add_rim(rim));
    add_samples(patches, loops, 2 * tolerance);
    fill(add_borders(loops));
  }

  [[nodiscard]] Range heights() const {
    const auto [lowest, highest] =
        std::ranges::minmax(vertices_, {}, [](const Vector3& vertex) { return vertex.z(); });
    return {lowest.z(), highest.z()};
  }

  /// `height` is that of its outer face.
  [[nodiscard]] Mesh half(bool is_upper, double height) const {
    Mesh mesh{vertices_, {}, {}};
    const auto add = [&](Index a, Index b, Index c) {
      mesh.triangles.push_back(is_upper ? Face{a, b, c} : Face{a, c, b});
    };
    const auto lid = static_cast<Index>(vertices_.size());
    for (Index side = 0; side < 4; ++side) {
      const std::vector<Index>& row = sides_[side];
      mesh.vertices.emplace_back(flat(vertices_[row[0]]) + Vector3(0, 0, height));
      for (std::size_t k = 0; k < row.size(); ++k) {
        add(row[k], k + 1 < row.size() ? row[k + 1] : sides_[(side + 1) % 4][0], lid + side);
      }
      add(sides_[(side + 1) % 4][0], lid + (side + 1) % 4, lid + side);
    }
    add(lid, lid + 1, lid + 2);
    add(lid, lid + 2, lid + 3);
    for (const auto& [a, b, c] : sheet_) {
      add(a, c, b);
    }
    for (std::size_t k = 0; k < part_->is_upper.size(); ++k) {
      if (const auto [a, b, c] = part_->mesh.triangles[k]; part_->is_upper[k] == is_upper) {
        mesh.triangles.push_back({a, c, b});
      }
    }
    drop_unused_vertices(mesh);
    return mesh;
  }

 private:
  using Border = std::set<std::pair<Index, Index>>;

  [[noreturn]] static void refuse() {
    throw InputError("seen along the pull, the silhouette crosses itself");
  }

  [[nodiscard]] int parts_of(double length) const {
    return 1 + static_cast<int>(std::fmin(100 * length / extent_, 200));
  }

  std::vector<Index> add_rim(const Path& rim) {
    std::vector<Index> loop;
    for (std::size_t side = 0; side < 4; ++side) {
      const Vector3 along = rim[(side + 1) % 4] - rim[side];
      for (int k = 0; k < parts_of(along.norm()); ++k) {
        loop.push_back(sides_[side].emplace_back(static_cast<Index>(vertices_.size())));
        vertices_.emplace_back(rim[side] + 1.0 * k / parts_of(along.norm()) * along);
      }
    }
    return loop;
  }

  /// Returns its number in the triangulation, which is an old one if another is in the same place.
  Index insert(Index vertex) {
    const Vector3 offset = vertices_[vertex] - corner_;
    const Index number = delaunay_.insert({offset.x(), offset.y()});
    numbers_.resize(std::max<std::size_t>(numbers_.size(), number + 1), vertex);
    return number;
  }

  /// Points of the patches that keep clear of the loops.
  void add_samples(const std::vector<NurbsSurface>& patches,
                   const std::vector<std::vector<Index>>& loops, double clearance) {
    std::vector<std::array<Vector3, 2>> sides;
    std::vector<Box> boxes;
    for (const std::vector<Index>& loop : loops) {
      for (std::size_t k = 0; k < loop.size(); ++k) {
        const auto& [from, to] = sides.emplace_back(
            std::array{flat(vertices_[loop[k]]), flat(vertices_[loop[(k + 1) % loop.size()]])});
        boxes.push_back(Box(from).extend(to));
      }
    }
    const BoxTree tree(std::move(boxes));
    for (const NurbsSurface& patch : patches) {
      const int along = parts_of((patch.at(1, 0.5) - patch.at(0, 0.5)).norm());
      const int across = parts_of((patch.at(0.5, 1) - patch.at(0.5, 0)).norm());
      for (int k = 0; k < along * across; ++k) {
        const auto [i, j] = std::div(k, across);
        const Vector3 point = patch.at((i + 0.5) / along, (j + 0.5) / across);
        bool is_clear = true;
        tree.for_each_overlap(Ball{flat(point), clearance}.bounds(), [&](std::size_t side) {
          is_clear = is_clear && flat_distance(sides[side][0], sides[side][1], point) > clearance;
        });
        if (is_clear) {
          vertices_.push_back(point);
          insert(static_cast<Index>(vertices_.size() - 1));
        }
      }
    }
  }

  /// The sheet is on the left of each loop.
  Border add_borders(const std::vector<std::vector<Index>>& loops) {
    Border border;
    for (const std::vector<Index>& loop : loops) {
      for (std::size_t k = 0; k < loop.size(); ++k) {
        const Index from = insert(loop[k]);
        if (numbers_[from] != loop[k]) {
          refuse();
        }
        border.emplace(from, insert(loop[(k + 1) % loop.size()]));
      }
    }
    for (const auto& [from, to] : border) {
      if (delaunay_.edges().find(from, to) == no_index) {
        delaunay_.constrain(from, to);  // `fill` sees whether all are there.
      }
    }
    return border;
  }

  void fill(const Border& border) {
    const HalfEdges& edges = delaunay_.edges();
    const auto is_border = [&](Index h) {
      return border.contains({edges.origin(h), edges.head(h)});
    };
    std::vector<Index> open;
    for (Index h = 0; h < edges.size(); ++h) {
      open.insert(open.end(), is_border(h) ? 1 : 0, h / 3);
    }
    if (open.size() != border.size()) {
      refuse();
    }
    for (std::vector<bool> is_taken(edges.face_count()); !open.empty();) {
      const Index face = open.back();
      open.pop_back();
      if (is_taken[face]) {
        continue;
      }
      is_taken[face] = true;
      const auto [a, b, c] = edges.corners(face);
      sheet_.push_back({numbers_[a], numbers_[b], numbers_[c]});
      for (Index h = 3 * face; h < 3 * face + 3; ++h) {
        if (is_border(edges.twin(h))) {
          refuse();
        }
        open.insert(open.end(), is_border(h) ? 0 : 1, edges.twin(h) / 3);
      }
    }
  }

  const Silhouette* part_;
  Vector3 corner_;
  double extent_;
  Path vertices_;
  Delaunay delaunay_;
  std::vector<Index> numbers_;  ///< The vertex of each point of the triangulation.
  std::array<std::vector<Index>, 4> sides_;
  std::vector<Face> sheet_;
};

}  // namespace sinew::detail::mould
