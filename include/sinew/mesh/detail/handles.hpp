#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/geometry/detail/half_edges.hpp"
#include "sinew/mesh/detail/march.hpp"
#include "sinew/mesh/mesh.hpp"

namespace sinew::detail {

/// Cycles of vertices that generate the loops of a closed mesh, two for each handle. They come from
/// the edges that are in neither a spanning tree of the vertices nor one of the faces (Eppstein).
///
/// Each vertex has a rank, and a cycle has the least of its vertices'. The cycles' ranks are as
/// high as they can be, and the highest come first.
class Handles {
 public:
  using Cycle = std::vector<Index>;  ///< Its last vertex repeats its first.

  Handles(const Mesh& mesh, std::span<const std::uint8_t> ranks)
      : links_(mesh.vertices.size(), mesh.triangles),
        ranks_(ranks),
        parents_(mesh.vertices.size(), no_index),
        depths_(mesh.vertices.size()) {
    for (Index root = 0; root < parents_.size(); ++root) {
      if (parents_[root] == no_index) {
        grow_tree(root);
      }
    }
    find_closing_edges();
  }

  [[nodiscard]] std::size_t size() const { return closing_.size(); }

  [[nodiscard]] Cycle cycle(std::size_t k) const {
    Cycle up = {links_.origin(closing_[k])};
    Cycle down = {links_.head(closing_[k])};
    while (up.back() != down.back()) {
      Cycle& deeper = depths_[up.back()] > depths_[down.back()] ? up : down;
      deeper.push_back(parents_[deeper.back()]);
    }
    up.insert(up.end(), down.rbegin() + 1, down.rend());
    up.push_back(up.front());
    return up;
  }

 private:
  static constexpr std::size_t rank_count = 256;

  [[nodiscard]] std::size_t rank_of(Index h) const {
    return std::min(ranks_[links_.origin(h)], ranks_[links_.head(h)]);
  }

  /// Prim's method, which is breadth first within a rank.
  void grow_tree(Index root) {
    std::vector<std::deque<Index>> waiting(1);
    const auto reach = [&](Index vertex, Index parent) {
      parents_[vertex] = parent;
      depths_[vertex] = depths_[parent] + 1;
      links_.for_each_around(vertex, [&](Index h) {
        if (parents_[links_.head(h)] == no_index) {
          waiting.resize(std::max(waiting.size(), rank_of(h) + 1));
          waiting[rank_of(h)].push_back(h);
        }
      });
    };
    for (reach(root, root); !waiting.empty();) {
      if (waiting.back().empty()) {
        waiting.pop_back();
        continue;
      }
      const Index h = waiting.back().front();
      waiting.back().pop_front();
      if (parents_[links_.head(h)] == no_index) {
        reach(links_.head(h), links_.origin(h));
      }
    }
  }

  void find_closing_edges() {
    std::vector<std::vector<Index>> by_rank(rank_count);
    for (Index h = 0; h < 3 * links_.face_count(); ++h) {
      const Index a = links_.origin(h);
      const Index b = links_.head(h);
      if (a < b && parents_[a] != b && parents_[b] != a) {
        by_rank[rank_of(h)].push_back(h);
      }
    }
    DisjointSets faces(links_.face_count());
    for (const std::vector<Index>& edges : by_rank) {
      for (const Index h : edges) {
        if (!faces.unite(h / 3, links_.twin(h) / 3)) {
          closing_.push_back(h);
        }
      }
    }
    std::reverse(closing_.begin(), closing_.end());
  }

  HalfEdges links_;
  std::span<const std::uint8_t> ranks_;  ///< Used only during construction.
  std::vector<Index> parents_;
  std::vector<Index> depths_;
  std::vector<Index> closing_;
};

inline Path path_of(const Mesh& mesh, const Handles::Cycle& cycle) {
  Path path;
  path.reserve(cycle.size());
  for (const Index vertex : cycle) {
    path.push_back(mesh.vertices[vertex]);
  }
  return path;
}

inline std::vector<Path> handle_loops(const RoughMesh& rough) {
  Mesh mesh{{}, {}, rough.faces};
  for (const Ball& vertex : rough.vertices) {
    mesh.vertices.push_back(vertex.centre);
  }
  const Handles handles(mesh, std::vector<std::uint8_t>(mesh.vertices.size()));
  std::vector<Path> loops;
  loops.reserve(handles.size());
  for (std::size_t k = 0; k < handles.size(); ++k) {
    loops.push_back(path_of(mesh, handles.cycle(k)));
  }
  return loops;
}

}  // namespace sinew::detail
