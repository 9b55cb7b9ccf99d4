#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/linking.hpp"
#include "sinew/geometry/detail/reduction.hpp"
#include "sinew/mesh/detail/handles.hpp"
#include "sinew/skeleton/detail/graph.hpp"

namespace sinew::detail {

/// Tells which cycles of a network are loops of the solid that it lies in.
///
/// By Alexander duality, a cycle in a solid bounds there exactly if it links no loop of the solid's
/// surface. Linking numbers are counted modulo 2, from the crossings in one projection.
class OpenLoops {
 public:
  OpenLoops(const Network& network, const Mesh& mesh, const Handles& handles)
      : under_(network.links.size()), known_(handles.size()) {
    std::vector<Path> links;
    links.reserve(network.links.size());
    for (const Network::Link& link : network.links) {
      links.push_back({network.end(link, 0), network.end(link, 1)});
    }
    const CurveDiagram diagram(links);
    for (std::size_t k = 0; k < handles.size(); ++k) {
      diagram.for_each_crossing(path_of(mesh, handles.cycle(k)),
                                [&](std::size_t link, int /*sign*/) { under_[link].push_back(k); });
    }
  }

  /// Whether, in the solid, a cycle is no sum of those that were added before.
  bool add(const LinkList& cycle) {
    Indices linked;
    for (const std::size_t link : cycle) {
      linked.insert(linked.end(), under_[link].begin(), under_[link].end());
    }
    return known_.append(odd_members(std::move(linked)));
  }

 private:
  std::vector<Indices> under_;  ///< For each link, the handles' cycles that pass under it.
  Reduction known_;
};

}  // namespace sinew::detail
