#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "sinew/mesh/labels.hpp"

namespace sinew::detail {

struct LabelGroup {
  std::string name;
  std::vector<std::size_t> faces;
};

/// For the formats that can only name sets of triangles: the walls by node, and then the caps.
inline std::vector<LabelGroup> groups_of(std::span<const FaceLabel> labels) {
  std::map<std::array<std::int64_t, 3>, std::vector<std::size_t>> faces;
  for (std::size_t face = 0; face < labels.size(); ++face) {
    faces[{labels[face].end, labels[face].node, labels[face].type}].push_back(face);
  }
  std::vector<LabelGroup> groups;
  for (auto& [key, own] : faces) {
    const auto [end, node, type] = key;
    groups.push_back({(end < 0 ? "" : "end_" + std::to_string(end) + "_") + "node_" +
                          std::to_string(node) + "_type_" + std::to_string(type),
                      std::move(own)});
  }
  return groups;
}

}  // namespace sinew::detail
