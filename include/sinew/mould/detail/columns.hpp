#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/sides.hpp"
#include "sinew/mould/detail/level_mesh.hpp"

namespace sinew::detail::mould {

/// The mesh of a solid that fills one range of heights over each of some cells of a relief.
class Columns {
 public:
  /// The range at the origin of a half-edge, if its cell is filled.
  using Spans = std::function<std::optional<Range>(Index)>;

  /// The bottom or the top: the triangles of a level, with its heights or all at one.
  struct End {
    const LevelMesh* triangles = nullptr;
    std::optional<double> height{};
  };

  static Mesh mesh(const Relief& relief, const Spans& spans, const End& bottom, const End& top) {
    Columns self(relief, spans);
    for (Index h = 0; h < relief.edges.size(); ++h) {
      self.add_walls(h);
    }
    self.add_end(bottom, false);
    self.add_end(top, true);
    drop_unused_vertices(self.mesh_);
    return std::move(self.mesh_);
  }

 private:
  /// Each point of the plan gets a vertex at each height that a cell has there, from below.
  Columns(const Relief& relief, const Spans& spans) : relief_(&relief), spans_(&spans), firsts_(1) {
    std::vector<double> heights;
    for (Index point = 0; point < relief.points.size(); ++point) {
      heights.clear();
      relief.edges.for_each_around(point, [&](Index h) {
        if (const std::optional<Range> span = spans(h)) {
          heights.insert(heights.end(), {span->lower, span->upper});
        }
      });
      sort_unique(heights);
      for (const double height : heights) {
        mesh_.vertices.emplace_back(relief.points[point].x(), relief.points[point].y(), height);
      }
      firsts_.push_back(static_cast<Index>(mesh_.vertices.size()));
    }
  }

  [[nodiscard]] Index vertex(Index point, double height) const {
    Index found = firsts_[point];
    while (found + 1 < firsts_[point + 1] && mesh_.vertices[found].z() < height) {
      ++found;
    }
    return found;
  }

  /// A wall along a half-edge, with a range of heights at each end, and every vertex between.
  void add_wall(Index h, const Range& start, const Range& end) {
    const auto [from, to] = std::pair(relief_->edges.origin(h), relief_->edges.head(h));
    Index a = vertex(from, start.lower);
    Index b = vertex(to, end.lower);
    const Index last_a = vertex(from, start.upper);
    const Index last_b = vertex(to, end.upper);
    while (a < last_a || b < last_b) {
      const bool climbs_start =
          b == last_b || (a < last_a && mesh_.vertices[a + 1].z() < mesh_.vertices[b + 1].z());
      mesh_.triangles.push_back({a, b, climbs_start ? a + 1 : b + 1});
      ++(climbs_start ? a : b);
    }
  }

  /// What the cell of a half-edge has below its neighbour, and above it.
  void add_walls(Index h) {
    const std::optional<Range> start = (*spans_)(h);
    const std::optional<Range> end = (*spans_)(HalfEdges::next(h));
    if (!start || !end) {
      return;
    }
    const auto hidden = [&](const Range& own, Index far) {
      const Range other = (*spans_)(far).value_or(Range{infinity, infinity});
      return Range{std::clamp(other.lower, own.lower, own.upper),
                   std::clamp(other.upper, own.lower, own.upper)};
    };
    const Range first = hidden(*start, relief_->across(h)[0]);
    const Range second = hidden(*end, relief_->across(h)[1]);
    add_wall(h, {start->lower, first.lower}, {end->lower, second.lower});
    add_wall(h, {first.upper, start->upper}, {second.upper, end->upper});
  }

  void add_end(const End& end, bool is_top) {
    const HalfEdges& edges = end.triangles->edges();
    for (Index face = 0; face < edges.face_count(); ++face) {
      if (edges.has_face(face) && (*spans_)(3 * face)) {
        const auto corner = [&](Index k) {
          return vertex(edges.origin(3 * face + k),
                        end.height.value_or(end.triangles->height(3 * face + k)));
        };
        mesh_.triangles.push_back({corner(0), corner(is_top ? 1 : 2), corner(is_top ? 2 : 1)});
      }
    }
  }

  const Relief* relief_;
  const Spans* spans_;
  std::vector<Index> firsts_;  ///< For each point of the plan, its lowest vertex.
  Mesh mesh_;
};

}  // namespace sinew::detail::mould
