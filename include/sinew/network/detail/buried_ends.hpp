#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/skeleton/detail/graph.hpp"

namespace sinew::detail {

/// The free end of a twig that lies deep in much thicker links, so that the twig cannot be seen.
struct BuriedEnd {
  Vector3 position;
  LinkList covers;  ///< The links that hold it deeper than two of its radii.
};

/// `swell` is how far the solid reaches, in radii. Balls do not count: a soma is meant to hold the
/// roots of its branches.
inline std::vector<BuriedEnd> buried_ends(const Graph& graph, std::span<const Strut> struts,
                                          double swell) {
  const Network& network = graph.network();
  std::vector<BuriedEnd> ends;
  std::vector<double> radii;
  for (std::size_t node = 0; node < network.nodes.size(); ++node) {
    if (graph.links_at(node).size() == 1 && network.nodes[node].ball == 0) {
      const std::size_t link = graph.links_at(node).front();
      ends.push_back({network.nodes[node].position, {}});
      radii.push_back(network.links[link].radii[graph.side(link, node)]);
    }
  }
  const BoxTree tree(ends, [](const BuriedEnd& end) { return end.position; });
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    const Strut& strut = struts[link];
    tree.for_each_overlap(strut.bounds(swell), [&](std::size_t k) {
      const Vector3& end = ends[k].position;
      if (strut.distance(end) + 2 * radii[k] < swell * strut.radius(strut.nearest(end))) {
        ends[k].covers.push_back(link);
      }
    });
  }
  std::erase_if(ends, [](const BuriedEnd& end) { return end.covers.empty(); });
  return ends;
}

}  // namespace sinew::detail
