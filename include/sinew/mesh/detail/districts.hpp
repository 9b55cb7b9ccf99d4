#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/mesh/detail/half_edges.hpp"

namespace sinew::detail {

/// Shares a mesh's vertices among compact districts, so that threads can edit it without locks: a
/// district's task makes the edits whose ring lies wholly within it, and those on the borders
/// follow in order. The districts depend on the mesh alone, so the result is the same on any
/// executor.
class Districts {
 public:
  explicit Districts(std::span<const Ball> vertices) : district_of_(vertices.size()) {
    std::vector<Index> order(vertices.size());
    std::iota(order.begin(), order.end(), Index{0});
    divide(vertices, order);
  }

  /// Adds a vertex to the district of another.
  void add_beside(Index vertex) { district_of_.push_back(district_of_[vertex]); }

  /// Calls `edit(k)` for each k whose `centres[k]` is still in the mesh. An edit may change only
  /// the ring of that vertex.
  template <std::invocable<std::size_t> Edit>
  void edit_all(const HalfEdges& links, std::span<const Index> centres,
                const ExecutorView& executor, const Edit& edit) const {
    std::vector<std::vector<Index>> work(count_);
    for (Index k = 0; k < centres.size(); ++k) {
      work[district_of_[centres[k]]].push_back(k);
    }
    executor.for_each(count_, [&](std::size_t district) {
      std::erase_if(work[district], [&](Index k) {
        const auto is_here = [&](Index h) { return district_of_[links.head(h)] == district; };
        if (!links.has_vertex(centres[k])) {
          return true;
        }
        const bool within = links.all_around(centres[k], is_here);
        if (within) {
          edit(k);
        }
        return within;
      });
    });
    for (const std::vector<Index>& border : work) {
      for (const Index k : border) {
        if (links.has_vertex(centres[k])) {
          edit(k);
        }
      }
    }
  }

 private:
  void divide(std::span<const Ball> vertices, std::span<Index> members) {
    const std::size_t most_members = std::clamp<std::size_t>(district_of_.size() / 8, 256, 4096);
    if (members.size() <= most_members) {
      for (const Index vertex : members) {
        district_of_[vertex] = count_;
      }
      ++count_;
      return;
    }
    Box bounds;
    for (const Index vertex : members) {
      bounds.extend(vertices[vertex].centre);
    }
    Eigen::Index axis = 0;
    bounds.sizes().maxCoeff(&axis);
    const std::size_t half = members.size() / 2;
    std::nth_element(
        members.data(), members.data() + half, members.data() + members.size(),
        [&](Index a, Index b) { return vertices[a].centre[axis] < vertices[b].centre[axis]; });
    divide(vertices, members.first(half));
    divide(vertices, members.subspan(half));
  }

  std::vector<Index> district_of_;
  Index count_ = 0;
};

}  // namespace sinew::detail
