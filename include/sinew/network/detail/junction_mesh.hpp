#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "sinew/mesh/detail/mesher.hpp"
#include "sinew/network/detail/inspection.hpp"
#include "sinew/network/detail/precision.hpp"
#include "sinew/network/detail/working_network.hpp"

namespace sinew::detail {

/// The closed surface of a junction with its stubs. Flaws name struts by their order in the
/// junction.
struct JunctionMesh {
  Surface surface;
  std::vector<Flaw> flaws;
  bool finished = false;  ///< If not, only its flaws are known.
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

/// Proves a junction's topology, and then shapes its mesh unless `will_change` says that is no use.
inline JunctionMesh mesh_junction(const WorkingNetwork& working,
                                  std::span<const std::size_t> pieces, const FieldView& field,
                                  const Precision& precision, MeshOptions options,
                                  const ExecutorView& executor,
                                  const std::function<bool(const JunctionMesh&)>& will_change) {
  const std::vector<Strut> struts = working.division().terms(working.struts(), pieces);
  const Owners owners(struts);
  options.local_tolerance = [&](const Vector3& point) {
    return precision.tolerance(owners.of(point).radius);
  };
  const Mesher mesher(field, precision.threshold, options, executor);
  const Network network = extract(working, pieces);
  JunctionMesh junction;
  const std::optional<RoughMesh> rough = mesher.rough(junction.surface);
  if (rough) {
    const std::vector<LinkList> fillings = working.fillings();
    junction.flaws = Inspection(network, fillings, *rough).flaws(field, precision.threshold);
  } else if (junction.surface.status == MeshStatus::critical_threshold &&
             junction.surface.trouble) {
    const std::vector<std::size_t> near =
        struts_near(struts_of(network), *junction.surface.trouble);
    junction.flaws.push_back({DefectKind::bridge, *junction.surface.trouble, near, near});
  }
  junction.finished = !will_change(junction);
  if (rough && junction.finished) {
    mesher.finish(*rough, junction.surface);
  }
  return junction;
}

}  // namespace sinew::detail
