#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/network/detail/owners.hpp"
#include "sinew/network/detail/preparation.hpp"
#include "sinew/network/label_faces.hpp"
#include "sinew/skeleton/detail/simplex_owners.hpp"

namespace sinew::detail {

template <std::invocable<const Vector3&> LabelAt>
std::vector<FaceLabel> label_centroids(const Mesh& mesh, const ExecutorView& executor,
                                       const LabelAt& label_at) {
  std::vector<FaceLabel> labels(mesh.triangles.size());
  executor.for_chunks(labels.size(), 4096, [&](std::size_t begin, std::size_t end) {
    LabelAt own = label_at;
    for (std::size_t k = begin; k < end; ++k) {
      const auto [a, b, c] = mesh.triangles[k];
      labels[k] = own((mesh.vertices[a] + mesh.vertices[b] + mesh.vertices[c]) / 3);
    }
  });
  return labels;
}

inline FaceLabel label_of(const Network::Node& node, std::int32_t link = -1) {
  return {node.id, link, node.type};
}

inline SimplexOwners sheet_owners(const Network& network) {
  std::vector<SimplexOwners::Part> parts;
  for (const auto& [nodes, radii] : network.faces) {
    const auto at = [&](std::size_t node) { return network.nodes[node].position; };
    const double least = std::ranges::min(radii);
    parts.push_back({{at(nodes[0]), at(nodes[1]), at(nodes[2])}, least, least, nodes[0]});
  }
  return SimplexOwners(std::move(parts));
}

SINEW_INLINE std::vector<FaceLabel> label_faces(const Mesh& mesh, const Network& given,
                                                const Network& meshed,
                                                const ExecutorView& executor) {
  validate(given);
  std::vector<Strut> struts;
  std::vector<FaceLabel> names;
  for (std::size_t piece = 0, link = 0; link < given.links.size(); ++piece) {
    const std::size_t child = given.links[link].nodes[1];
    struts.push_back(strut_of(meshed, meshed.links[piece]));
    names.push_back(label_of(given.nodes[child], static_cast<std::int32_t>(link)));
    link += meshed.links[piece].nodes[1] == child ? 1U : 0U;
  }
  for (std::size_t node = 0; node < given.nodes.size(); ++node) {
    if (given.nodes[node].ball > 0 && meshed.nodes[node].ball > 0) {
      struts.push_back(strut_of(meshed.nodes[node]));
      names.push_back(label_of(given.nodes[node]));
    }
  }
  const Owners owners(struts);
  const SimplexOwners sheets = sheet_owners(meshed);
  return label_centroids(
      mesh, executor, [&, near = Owners::Cursor(owners)](const Vector3& point) mutable {
        const Owners::Owner owner = struts.empty() ? Owners::Owner() : near.of(point);
        const SimplexOwners::Owner sheet = sheets.of(point);
        const bool is_sheet = sheet.distance < owner.distance;
        FaceLabel label = is_sheet ? label_of(given.nodes[sheet.name]) : names[owner.strut];
        label.radius = static_cast<float>(is_sheet ? sheet.radius : owner.radius);
        return label;
      });
}

SINEW_INLINE std::vector<FaceLabel> label_faces(const Mesh& mesh, const Skeleton& skeleton,
                                                const ExecutorView& executor) {
  const SimplexOwners owners(skeleton);
  return label_centroids(mesh, executor, [&](const Vector3& point) {
    const SimplexOwners::Owner owner = owners.of(point);
    return FaceLabel{.node = static_cast<std::int64_t>(owner.name),
                     .radius = static_cast<float>(owner.radius)};
  });
}

}  // namespace sinew::detail
