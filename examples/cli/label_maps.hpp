#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "page.hpp"
#include "sinew/mesh/labels.hpp"

// The labels of triangles as colour maps.

namespace cli {

/// `part` may have maps already.
inline PageMesh with_labels(const PageMesh& part, std::span<const sinew::FaceLabel> labels,
                            const std::string& owner) {
  PageMesh result = part;
  std::vector<ScalarMap> maps = {{owner, {}, "", ColourScale::categorical},
                                 {"Type", {}, "", ColourScale::categorical},
                                 {"Radius", {}},
                                 {"End", {}, "", ColourScale::categorical}};
  for (ScalarMap& map : result.maps) {
    map.values.clear();
  }
  bool has_ends = false;
  for (const auto& [vertex, face] : sinew::split_at_labels(result.mesh, labels)) {
    const sinew::FaceLabel& label = labels[face];
    has_ends = has_ends || label.end >= 0;
    for (std::size_t k = 0; k < part.maps.size(); ++k) {
      result.maps[k].values.push_back(part.maps[k].values[vertex]);
    }
    maps[0].values.push_back(static_cast<double>(label.node));
    maps[1].values.push_back(label.type);
    maps[2].values.push_back(label.radius);
    maps[3].values.push_back(label.end < 0 ? std::nan("") : label.end);
  }
  result.maps.insert(result.maps.begin(), maps.begin(), maps.end() - (has_ends ? 0 : 1));
  return result;
}

}  // namespace cli
