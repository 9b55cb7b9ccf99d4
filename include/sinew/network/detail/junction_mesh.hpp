#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/mesh/detail/proposal/proposer.hpp"
#include "sinew/network/detail/inspection.hpp"
#include "sinew/network/detail/splice.hpp"
#include "sinew/network/detail/working_network.hpp"

namespace sinew::detail {

/// Flaws name struts by their order in the junction.
struct JunctionMesh {
  Part surface;  ///< With a hole for each port.
  std::vector<Flaw> flaws;
  Indices unjoined;  ///< The ports at which it could not be joined. If any, there is no more.
};

/// Some of a working network's pieces, as a network whose `struts_of` are those in the same order.
inline Network extract(const WorkingNetwork& working, std::span<const std::size_t> pieces) {
  const Network& whole = working.division().network;
  Indices nodes;
  for (const std::size_t piece : pieces) {
    nodes.insert(nodes.end(), working.ends(piece).begin(), working.ends(piece).end());
  }
  sort_unique(nodes);
  const auto number = [&](std::size_t node) {
    return static_cast<std::size_t>(std::lower_bound(nodes.begin(), nodes.end(), node) -
                                    nodes.begin());
  };
  Network part{{}, {}, whole.faces};  // A network with faces is one junction.
  for (const std::size_t node : nodes) {
    part.nodes.push_back(whole.nodes[node]);
  }
  for (const std::size_t piece : pieces) {
    if (piece < whole.links.size()) {
      const Network::Link& link = whole.links[piece];
      part.links.push_back(
          {{number(link.nodes[0]), number(link.nodes[1])}, link.radii, link.boost});
    }
  }
  return part;
}

/// Those beside some troubles, or else all.
inline Indices ports_to_blame(std::span<const Port* const> ports, std::span<const Ball> troubles) {
  Indices blamed;
  for (std::size_t k = 0; k < ports.size(); ++k) {
    const Ball around{ports[k]->cut.centre, 3 * ports[k]->cut.radius};
    const auto is_near = [&](const Ball& trouble) { return around.contains(trouble.centre); };
    if (std::ranges::any_of(troubles, is_near)) {
      blamed.push_back(k);
    }
  }
  if (blamed.empty()) {
    blamed.resize(ports.size());
    std::iota(blamed.begin(), blamed.end(), std::size_t{0});
  }
  return blamed;
}

/// Meshes a junction up to the rings of its ports, and compares it with its links. `size` is about
/// its number of triangles.
inline JunctionMesh mesh_junction(const WorkingNetwork& working,
                                  std::span<const std::size_t> pieces,
                                  std::span<const Port* const> ports, const LevelSet& level,
                                  const MeshOptions& options, double size,
                                  const ExecutorView& executor) {
  JunctionMesh junction;
  const auto trim = [&](RoughMesh rough) {
    return ports.empty() ? whole_draft(std::move(rough))
                         : Splice(std::move(rough), ports).draft(junction.unjoined);
  };
  Proposer proposer(level, options, size, executor);
  std::optional<Surface> surface = proposer.mesh(trim);
  if (!surface) {
    if (junction.unjoined.empty()) {
      junction.unjoined = ports_to_blame(ports, proposer.troubles());
    }
    return junction;
  }
  const Network network = extract(working, pieces);
  if (surface->status == MeshStatus::unproven || surface->status == MeshStatus::rough) {
    junction.flaws = Inspection(network, working.fillings(), *surface, executor).flaws(level);
  } else if (surface->status == MeshStatus::critical_threshold && surface->trouble) {
    const std::vector<std::size_t> near = struts_near(struts_of(network), *surface->trouble);
    junction.flaws.push_back({DefectKind::bridge, *surface->trouble, near, near});
  }
  junction.surface = Part(std::move(*surface), static_cast<Index>(ports.size()));
  return junction;
}

}  // namespace sinew::detail
