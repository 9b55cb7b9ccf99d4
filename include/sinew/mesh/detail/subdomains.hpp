#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/geometry/detail/bounding_tree.hpp"
#include "sinew/geometry/detail/half_edges.hpp"

namespace sinew::detail {

/// Shares a mesh's vertices among compact subdomains, so that threads can edit it without locks: a
/// subdomain's task makes the edits whose ring lies wholly within it, and those on the borders
/// follow in order. The subdomains depend on the mesh alone, so the result is the same on any
/// executor.
class Subdomains {
 public:
  explicit Subdomains(std::span<const Ball> vertices) : subdomain_of_(vertices.size()) {
    Path centres(vertices.size());
    std::ranges::transform(vertices, centres.begin(), &Ball::centre);
    Indices order(vertices.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::vector<double> keys(vertices.size());
    divide(order, centres, keys);
  }

  /// For vertices that are numbered so that neighbours are mostly near each other.
  explicit Subdomains(Index vertex_count)
      : count_(std::min(vertex_count / 8192 + 1, 12 + vertex_count / 100'000)) {
    subdomain_of_.reserve(count_ > 1 ? vertex_count : 0);
    for (Index vertex = 0; count_ > 1 && vertex < vertex_count; ++vertex) {
      subdomain_of_.push_back(static_cast<Index>(std::size_t{vertex} * count_ / vertex_count));
    }
  }

  /// Adds a vertex to the subdomain of another.
  void add_beside(Index vertex) { subdomain_of_.push_back(subdomain_of_[vertex]); }

  /// Calls `edit(k)` for each k whose `centres[k]` is still in the mesh. An edit may change only
  /// the ring of that vertex.
  template <std::invocable<std::size_t> Edit>
  void edit_all(const HalfEdges& links, std::span<const Index> centres,
                const ExecutorView& executor, const Edit& edit) const {
    if (count_ == 1) {
      for (std::size_t k = 0; k < centres.size(); ++k) {
        if (links.has_vertex(centres[k])) {
          edit(k);
        }
      }
      return;
    }
    std::vector<std::vector<Index>> work(count_);
    for (Index k = 0; k < centres.size(); ++k) {
      work[subdomain_of_[centres[k]]].push_back(k);
    }
    executor.for_each(count_, [&](std::size_t subdomain) {
      std::erase_if(work[subdomain], [&](Index k) {
        const auto is_here = [&](Index h) { return subdomain_of_[links.head(h)] == subdomain; };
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
  void divide(std::span<std::size_t> members, const Path& centres, std::vector<double>& keys) {
    const std::size_t most_members = std::clamp<std::size_t>(subdomain_of_.size() / 8, 256, 4096);
    if (members.size() <= most_members) {
      for (const std::size_t vertex : members) {
        subdomain_of_[vertex] = count_;
      }
      ++count_;
      return;
    }
    const std::size_t half = members.size() / 2;
    split_widest(members, half, centres, nullptr, keys);
    divide(members.first(half), centres, keys);
    divide(members.subspan(half), centres, keys);
  }

  std::vector<Index> subdomain_of_;
  Index count_ = 0;
};

}  // namespace sinew::detail
