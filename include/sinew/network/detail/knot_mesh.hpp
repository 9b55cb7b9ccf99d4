#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "sinew/mesh/detail/mesher.hpp"
#include "sinew/network/detail/draft.hpp"
#include "sinew/network/detail/inspection.hpp"
#include "sinew/network/detail/precision.hpp"

namespace sinew::detail {

/// The closed surface of a knot with its stubs. Flaws name struts by their order in the knot.
struct KnotMesh {
  Surface surface;
  std::vector<Flaw> flaws;
  bool finished = false;  ///< If not, only its flaws are known.
};

/// Some of a draft's pieces, as a network whose `struts_of` are those in the same order.
inline Network extract(const Draft& draft, std::span<const std::size_t> pieces) {
  const Network& whole = draft.division().network;
  nerve::Indices nodes;
  for (const std::size_t piece : pieces) {
    nodes.insert(nodes.end(), draft.ends(piece).begin(), draft.ends(piece).end());
  }
  nerve::sort_unique(nodes);
  const auto number = [&](std::size_t node) {
    return static_cast<std::size_t>(std::lower_bound(nodes.begin(), nodes.end(), node) -
                                    nodes.begin());
  };
  Network part{{}, {}, whole.faces};  // A network with faces is one knot.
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

/// Proves a knot's topology, and then shapes its mesh unless `will_change` says that is no use.
inline KnotMesh mesh_knot(const Draft& draft, std::span<const std::size_t> pieces,
                          const FieldView& field, const Precision& precision, MeshOptions options,
                          const ExecutorView& executor,
                          const std::function<bool(const KnotMesh&)>& will_change) {
  const std::vector<Strut> struts = draft.division().joined(draft.struts(), pieces);
  const Owners owners(struts);
  options.local_tolerance = [&](const Vector3& point) {
    return precision.tolerance(owners.of(point).radius);
  };
  const Mesher mesher(field, precision.threshold, options, executor);
  const Network network = extract(draft, pieces);
  KnotMesh knot;
  const std::optional<RoughMesh> rough = mesher.rough(knot.surface);
  if (rough) {
    const std::vector<LinkList> fillings = draft.fillings();
    knot.flaws = Inspection(network, fillings, *rough).flaws(field, precision.threshold);
  } else if (knot.surface.status == MeshStatus::critical_threshold && knot.surface.trouble) {
    const std::vector<std::size_t> near = struts_near(struts_of(network), *knot.surface.trouble);
    knot.flaws.push_back({DefectKind::bridge, *knot.surface.trouble, near, near});
  }
  knot.finished = !will_change(knot);
  if (rough && knot.finished) {
    mesher.finish(*rough, knot.surface);
  }
  return knot;
}

}  // namespace sinew::detail
