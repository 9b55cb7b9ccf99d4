#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "page.hpp"
#include "sinew/mesh/labels.hpp"

// The labels of triangles as colour maps.

namespace cli {

/// Colours are given at vertices, so one at which labels meet is repeated for each. `part` may have
/// maps already.
inline PageMesh with_labels(const PageMesh& part, std::span<const sinew::FaceLabel> labels,
                            const std::string& owner) {
  PageMesh result{{}, part.maps, part.level};
  std::vector<ScalarMap> maps = {{owner, {}, "", ColourScale::categorical},
                                 {"Type", {}, "", ColourScale::categorical},
                                 {"Radius", {}},
                                 {"End", {}, "", ColourScale::categorical}};
  for (ScalarMap& map : result.maps) {
    map.values.clear();
  }
  struct Copy {
    const sinew::FaceLabel* label = nullptr;
    std::uint32_t vertex = 0;
  };
  std::vector<Copy> copies(part.mesh.vertices.size());  // The latest of each vertex.
  bool has_ends = false;
  for (std::size_t face = 0; face < labels.size(); ++face) {
    const sinew::FaceLabel& label = labels[face];
    has_ends = has_ends || label.end >= 0;
    for (std::uint32_t& corner : result.mesh.triangles.emplace_back(part.mesh.triangles[face])) {
      Copy& copy = copies[corner];
      if (copy.label == nullptr || copy.label->node != label.node || copy.label->end != label.end) {
        copy = {&label, static_cast<std::uint32_t>(result.mesh.vertices.size())};
        result.mesh.vertices.push_back(part.mesh.vertices[corner]);
        result.mesh.normals.push_back(label.end < 0 ? part.mesh.normals[corner]
                                                    : sinew::Vector3::Zero());
        for (std::size_t k = 0; k < part.maps.size(); ++k) {
          result.maps[k].values.push_back(part.maps[k].values[corner]);
        }
        maps[0].values.push_back(static_cast<double>(label.node));
        maps[1].values.push_back(label.type);
        maps[2].values.push_back(label.radius);
        maps[3].values.push_back(label.end < 0 ? std::nan("") : label.end);
      }
      corner = copy.vertex;
    }
  }
  maps.resize(has_ends ? 4 : 3);
  result.maps.insert(result.maps.begin(), maps.begin(), maps.end());
  return result;
}

}  // namespace cli
