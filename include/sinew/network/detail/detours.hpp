#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "sinew/mesh/mesh.hpp"
#include "sinew/network/detail/near_pairs.hpp"
#include "sinew/network/detail/owners.hpp"
#include "sinew/skeleton/detail/graph.hpp"

namespace sinew::detail {

/// The places on a surface where it passes from one strut to another that is far away along the
/// links. That border ends at the joint on a web, and closes around the neck of a bridge.
class Detours {
 public:
  /// The first three must outlive this.
  Detours(const Graph& graph, std::span<const Strut> struts, const Mesh& mesh,
          const ExecutorView& executor)
      : graph_(&graph), struts_(struts), mesh_(&mesh), ends_(ends_of_struts(graph.network())) {
    const Owners owners(struts);
    owners_.resize(mesh.vertices.size());
    executor.for_chunks(owners_.size(), 2048, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        owners_[k] = owners.of(mesh.vertices[k]).strut;
      }
    });
  }

  [[nodiscard]] std::size_t owner(Index vertex) const { return owners_[vertex]; }
  [[nodiscard]] std::size_t node_of(std::size_t strut) const { return ends_[strut][0]; }

  /// How far apart two struts are along the links, in twentieths of their radii together.
  std::uint8_t detour(std::size_t i, std::size_t j) {
    constexpr double most = 255;
    if (i == j || ends_[i][1] == ends_[j][0] || ends_[i][0] == ends_[j][1]) {
      return 0;
    }
    const auto [entry, is_new] = detours_.try_emplace({std::min(i, j), std::max(i, j)});
    if (is_new) {
      const double unit = (struts_[i].thickest() + struts_[j].thickest()) / 20;
      const double length =
          graph_->search(node_of(i), node_of(j), most * unit).distance(node_of(j));
      entry->second = static_cast<std::uint8_t>(std::min(length / unit, most));
    }
    return entry->second;
  }

  /// For each vertex, the longest detour across a face at it.
  std::vector<std::uint8_t> ranks() {
    std::vector<std::uint8_t> result(owners_.size());
    for (const auto& [a, b, c] : mesh_->triangles) {
      const std::uint8_t rank = std::max(
          {detour(owner(a), owner(b)), detour(owner(b), owner(c)), detour(owner(c), owner(a))});
      for (const Index corner : {a, b, c}) {
        result[corner] = std::max(result[corner], rank);
      }
    }
    return result;
  }

  /// Of some struts, the two that come nearest in spite of a detour of at least `least`.
  Pair closest(std::span<const std::size_t> among, int least) {
    Pair best{among.front(), among.back()};
    double gap = infinity;
    for (const std::size_t i : among) {
      for (const std::size_t j : among) {
        const Approach near = approach(struts_[i], struts_[j]);
        if (i < j && near.distance < std::min(gap, 2.0) * near.radii &&
            std::cmp_greater_equal(detour(i, j), least)) {
          best = {i, j};
          gap = near.gap();
        }
      }
    }
    return best;
  }

 private:
  const Graph* graph_;
  std::span<const Strut> struts_;
  const Mesh* mesh_;
  std::vector<std::array<std::size_t, 2>> ends_;
  std::vector<std::size_t> owners_;
  std::map<Pair, std::uint8_t> detours_;
};

}  // namespace sinew::detail
