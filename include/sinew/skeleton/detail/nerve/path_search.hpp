#pragma once

#include <cstddef>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/skeleton/detail/nerve/cell_complex.hpp"
#include "sinew/skeleton/detail/nerve/indices.hpp"

namespace sinew::detail::nerve {

/// Dijkstra's search over those edges of a complex that have been opened. A search costs only what
/// it visits. The complex must outlive this object.
class PathSearch {
 public:
  explicit PathSearch(const CellComplex& complex)
      : complex_(&complex), vertices_(complex.points.size()) {}

  void open(std::size_t edge) {
    const Indices& ends = complex_->edges()[edge].boundary;
    const double length = complex_->length(ends[0], ends[1]);
    vertices_[ends[0]].links.push_back({edge, ends[1], length});
    vertices_[ends[1]].links.push_back({edge, ends[0], length});
  }

  /// The vertices that `source` reaches, nearest first.
  Indices spread_from(std::size_t source) { return search(source, no_index); }

  /// The edges of a shortest path between two connected vertices, in order.
  Indices path(std::size_t from, std::size_t to) {
    search(to, from);
    Indices edges;
    for (std::size_t at = from; at != to; at = complex_->other_end(edges.back(), at)) {
      edges.push_back(vertices_[at].arrival);
    }
    return edges;
  }

 private:
  struct Link {
    std::size_t edge = 0;
    std::size_t neighbour = 0;
    double length = 0;
  };

  struct Vertex {
    std::vector<Link> links;
    std::size_t search = 0;  ///< The search in which the next two were set.
    double distance = infinity;
    std::size_t arrival = no_index;
  };

  using Entry = std::pair<double, std::size_t>;

  Indices search(std::size_t source, std::size_t target) {
    ++searches_;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> frontier;
    const auto reach = [&](std::size_t index, double distance, std::size_t edge) {
      Vertex& vertex = vertices_[index];
      if (vertex.search != searches_ || distance < vertex.distance) {
        vertex.search = searches_;
        vertex.distance = distance;
        vertex.arrival = edge;
        frontier.emplace(distance, index);
      }
    };

    Indices settled;
    reach(source, 0, no_index);
    while (!frontier.empty() && frontier.top().second != target) {
      const auto [distance, index] = frontier.top();
      frontier.pop();
      if (distance > vertices_[index].distance) {
        continue;
      }
      settled.push_back(index);
      for (const Link& link : vertices_[index].links) {
        reach(link.neighbour, distance + link.length, link.edge);
      }
    }
    return settled;
  }

  const CellComplex* complex_;
  std::vector<Vertex> vertices_;
  std::size_t searches_ = 0;
};

}  // namespace sinew::detail::nerve
