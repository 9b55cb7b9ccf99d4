#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <set>
#include <utility>
#include <vector>

#include "sinew/critical/detail/guided/plane_geometry.hpp"

namespace sinew::detail::guided {

/// Straight edges that meet only at vertices. Each edge is two half-edges, (a, b) and (b, a), and
/// each vertex lists its neighbours anticlockwise, which gives every half-edge its successor.
class PlaneGraph {
 public:
  explicit PlaneGraph(std::vector<Point2> vertices)
      : vertices_(std::move(vertices)), neighbours_(vertices_.size()) {}

  [[nodiscard]] const std::vector<Point2>& vertices() const { return vertices_; }
  [[nodiscard]] const Point2& operator[](std::size_t vertex) const { return vertices_[vertex]; }

  /// Returns false if there is nothing to add.
  bool connect(std::size_t a, std::size_t b) {
    if (a == b || std::ranges::count(neighbours_[a], b) > 0) {
      return false;
    }
    add_half_edge(a, b);
    add_half_edge(b, a);
    return true;
  }

  void disconnect(std::size_t a, std::size_t b) {
    std::erase(neighbours_[a], b);
    std::erase(neighbours_[b], a);
  }

  /// The neighbours of `a` just clockwise and just anticlockwise of its neighbour `b`.
  [[nodiscard]] std::pair<std::size_t, std::size_t> beside(std::size_t a, std::size_t b) const {
    const std::vector<std::size_t>& ring = neighbours_[a];
    const auto k = static_cast<std::size_t>(std::ranges::find(ring, b) - ring.begin());
    return {ring[(k + ring.size() - 1) % ring.size()], ring[(k + 1) % ring.size()]};
  }

  [[nodiscard]] std::vector<Edge> edges() const {
    std::vector<Edge> all;
    for (std::size_t a = 0; a < vertices_.size(); ++a) {
      for (const std::size_t b : neighbours_[a]) {
        if (a < b) {
          all.emplace_back(a, b);
        }
      }
    }
    return all;
  }

  /// The loops of half-edges around the bounded faces. A loose end is walked out and back.
  [[nodiscard]] std::vector<Loop> loops() const {
    std::vector<Loop> faces;
    std::set<Edge> walked;
    for (const auto& [a, b] : edges()) {
      for (Edge half : {Edge{a, b}, Edge{b, a}}) {
        Loop loop;
        Ring2 outline;
        for (; walked.insert(half).second; half = next(half)) {
          loop.push_back(half.first);
          outline.push_back(vertices_[half.first]);
        }
        if (bg::area(outline) > weld * weld) {
          faces.push_back(std::move(loop));
        }
      }
    }
    return faces;
  }

 private:
  [[nodiscard]] Edge next(const Edge& half) const {
    return {half.second, beside(half.second, half.first).first};
  }

  void add_half_edge(std::size_t from, std::size_t to) {
    const auto angle = [&](std::size_t k) {
      return std::atan2(vertices_[k].y() - vertices_[from].y(),
                        vertices_[k].x() - vertices_[from].x());
    };
    std::vector<std::size_t>& ring = neighbours_[from];
    ring.insert(std::ranges::upper_bound(ring, angle(to), {}, angle), to);
  }

  std::vector<Point2> vertices_;
  std::vector<std::vector<std::size_t>> neighbours_;
};

}  // namespace sinew::detail::guided
