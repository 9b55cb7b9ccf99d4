#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <deque>
#include <numeric>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/geometry/detail/edge_map.hpp"
#include "sinew/geometry/detail/half_edges.hpp"

namespace sinew::detail {

/// A Delaunay triangulation in the plane, by Lawson's insertion and flips. Points are rounded to
/// integers so small that the test for a left turn is exact in doubles.
class Delaunay {
 public:
  using Point = std::array<double, 2>;

  /// The first vertices are those of a frame far outside.
  static constexpr std::size_t frame_size = 3;

  /// How many steps the extent is divided into.
  static constexpr double unit = 1 << 22;

  /// For points with both coordinates from 0 to `extent`.
  explicit Delaunay(double extent) : extent_(extent) {}

  /// Returns the vertex, which is an old one if the point was there already.
  Index insert(const Point& given) {
    const auto snap = [&](double x) {
      return std::round(std::clamp(x / extent_, 0.0, 1.0) * unit);
    };
    const Point point = {snap(given[0]), snap(given[1])};
    last_ = locate(point);
    for (const Index corner : edges_.corners(last_)) {
      if (points_[corner] == point) {
        return corner;
      }
    }
    const Index vertex = edges_.vertex_count();
    points_.push_back(point);
    edges_.reserve_splits(1);
    const Face opposite = edges_.split_face(last_, vertex, edges_.face_count() - 2);
    for (doubtful_.assign(opposite.begin(), opposite.end()); !doubtful_.empty();) {
      const Index h = doubtful_.back();
      doubtful_.pop_back();
      flip_if_needed(h);
    }
    return vertex;
  }

  /// Makes the line from a to b a chain of edges that are never flipped again, and returns its
  /// vertices. No point may be inserted on it afterwards. Throws InputError if it crosses another.
  std::vector<Index> constrain(Index a, Index b) {
    std::vector<Index> chain = {a};
    while (chain.back() != b) {
      Crossed crossed;
      const Index end = walk(chain.back(), b, crossed);
      flip_away(chain.back(), end, crossed);
      fixed_.insert(chain.back(), end, 0);
      chain.push_back(end);
    }
    return chain;
  }

  /// After `constrain`, makes the other edges Delaunay's again.
  void relax() {
    doubtful_.resize(edges_.size() - 3);
    std::iota(doubtful_.begin(), doubtful_.end(), 3);
    while (!doubtful_.empty()) {
      const Index h = doubtful_.back();
      const Index first = edges_.twin(h) / 3 * 3;
      doubtful_.pop_back();
      if (flip_if_needed(h)) {
        doubtful_.insert(doubtful_.end(), {h / 3 * 3 + 1, first + 2});
      }
    }
  }

  /// As it was rounded, from 0 to `unit`.
  [[nodiscard]] const Point& point(Index vertex) const { return points_[vertex]; }

  /// The triangles are anticlockwise, but for face 0: the back of the frame, which closes the mesh.
  [[nodiscard]] const HalfEdges& edges() const { return edges_; }

  static double turn(const Point& a, const Point& b, const Point& c) {
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  }

 private:
  using Crossed = std::deque<std::array<Index, 2>>;

  /// Returns the first vertex on the way from a to b, and lists the edges before it.
  [[nodiscard]] Index walk(Index a, Index b, Crossed& crossed) const {
    const auto side = [&](Index vertex) { return turn(points_[a], points_[b], points_[vertex]); };
    Index h = no_index;
    static_cast<void>(edges_.all_around(a, [&](Index spoke) {
      h = HalfEdges::next(spoke);
      return side(edges_.origin(h)) > 0 || side(edges_.head(h)) <= 0;
    }));
    while (side(edges_.origin(h)) != 0) {
      if (fixed_.find(edges_.origin(h), edges_.head(h)) != no_index) {
        throw InputError("two lines cross; expected them to meet only at vertices");
      }
      crossed.push_back({edges_.origin(h), edges_.head(h)});
      const Index twin = edges_.twin(h);
      h = side(edges_.apex(twin)) > 0 ? HalfEdges::next(twin) : HalfEdges::previous(twin);
    }
    return edges_.origin(h);
  }

  /// Sloan's flips, until no edge crosses the line from a to b.
  void flip_away(Index a, Index b, Crossed& crossed) {
    for (; !crossed.empty(); crossed.pop_front()) {
      const auto [from, to] = crossed.front();
      const Index h = edges_.find(from, to);
      const Index apex = edges_.apex(h);
      const Index far = edges_.apex(edges_.twin(h));
      if (!cross(from, to, apex, far)) {
        crossed.push_back({from, to});
        continue;
      }
      edges_.flip(h);
      if (cross(a, b, apex, far)) {
        crossed.push_back({apex, far});
      }
    }
  }

  [[nodiscard]] bool cross(Index a, Index b, Index c, Index d) const {
    return turn(points_[a], points_[b], points_[c]) * turn(points_[a], points_[b], points_[d]) <
               0 &&
           turn(points_[c], points_[d], points_[a]) * turn(points_[c], points_[d], points_[b]) < 0;
  }

  /// Whether d is in the circle through a, b and c beyond doubt, so that flips never go round.
  static bool is_in_circle(const Point& a, const Point& b, const Point& c, const Point& d) {
    const auto lift = [&](const Point& p) { return square(p[0] - d[0]) + square(p[1] - d[1]); };
    const double x = lift(a) * turn(d, b, c);
    const double y = lift(b) * turn(d, c, a);
    const double z = lift(c) * turn(d, a, b);
    return x + y + z > 8 * epsilon * (std::abs(x) + std::abs(y) + std::abs(z));
  }

  /// A half-edge of a face that has the point on its outer side, or `no_index`.
  [[nodiscard]] Index exit_from(Index face, const Point& point) const {
    for (Index h = 3 * face; h < 3 * face + 3; ++h) {
      if (turn(points_[edges_.origin(h)], points_[edges_.head(h)], point) < 0) {
        return h;
      }
    }
    return no_index;
  }

  /// The face that holds a point: by walking, or else by trying all.
  [[nodiscard]] Index locate(const Point& point) const {
    Index face = last_;
    for (Index steps = 0; steps < edges_.size(); ++steps) {
      const Index exit = exit_from(face, point);
      if (exit == no_index) {
        return face;
      }
      face = edges_.twin(exit) / 3;
    }
    for (face = 1; exit_from(face, point) != no_index; ++face) {
    }
    return face;
  }

  /// The half-edge lies opposite the new vertex. If that is on it, their triangle is flat.
  bool flip_if_needed(Index h) {
    const Index twin = edges_.twin(h);
    const Point& a = points_[edges_.origin(h)];
    const Point& b = points_[edges_.head(h)];
    const Point& apex = points_[edges_.apex(h)];
    if (twin < 3 ||
        (turn(a, b, apex) > 0 && !is_in_circle(a, b, apex, points_[edges_.apex(twin)])) ||
        fixed_.find(edges_.origin(h), edges_.head(h)) != no_index) {
      return false;
    }
    edges_.flip(h);
    doubtful_.insert(doubtful_.end(), {h / 3 * 3 + 2, twin / 3 * 3 + 1});
    return true;
  }

  double extent_;
  std::vector<Point> points_ = {
      {-3 * unit, -3 * unit}, {9 * unit, -3 * unit}, {-3 * unit, 9 * unit}};
  HalfEdges edges_{frame_size, std::array{Face{0, 2, 1}, Face{0, 1, 2}}};
  EdgeMap fixed_;
  std::vector<Index> doubtful_;
  Index last_ = 1;
};

}  // namespace sinew::detail
